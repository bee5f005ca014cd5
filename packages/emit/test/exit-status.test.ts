import { requireTool } from '@tapwright/testkit';
import { expect, it } from 'vitest';
import { runIn, waveletFiles } from './benches.js';

it.for([
  [false, 'PASS'],
  [true, 'FAIL'],
])('Icarus fails: %s, when the bench prints %s', async ([isBroken, verdict], context) => {
  requireTool('iverilog', context);
  const result = await runIn(
    waveletFiles(isBroken),
    'iverilog -g2005 -o bench dwt.v dwt_tb.v && vvp -n bench',
  );
  expect(result).toEqual({
    hasFailed: isBroken,
    stdout: expect.stringMatching(`${verdict}\n$`),
    stderr: '',
  });
});

it('uses only the system tasks of Verilog-2005 for any other simulator', () => {
  const portable = waveletFiles(false)['dwt_tb.v'].replace(/`ifdef __ICARUS__[^]*?`endif/, '');
  expect(new Set(portable.match(/\$\w+/g))).toEqual(new Set(['$display', '$random', '$finish']));
});
