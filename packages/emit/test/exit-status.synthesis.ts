import { requireTool } from '@tapwright/testkit';
import { expect, it } from 'vitest';
import { runIn, waveletFiles } from './benches.js';

// Without optimisation, the C++ compiles in half the time.
const COMMAND =
  'verilator --binary -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0" --top-module dwt_tb dwt.v dwt_tb.v >log && obj_dir/Vdwt_tb';

it.for([
  [false, 'PASS'],
  [true, 'FAIL'],
])('Verilator fails: %s, when the bench prints %s', async ([isBroken, verdict], context) => {
  requireTool('verilator', context);
  expect(await runIn(waveletFiles(isBroken), COMMAND)).toMatchObject({
    hasFailed: isBroken,
    stdout: expect.stringContaining(verdict),
  });
});
