import { testVectors, times } from '@tapwright/core';
import { render } from '@tapwright/emit';
import { failedChecks, measure } from '@tapwright/flow';
import { YosysPool } from '@tapwright/flow/node';
import { Specimen } from '@tapwright/testkit';
import { afterAll, expect, it } from 'vitest';
import { architectureNamed, design } from './helpers.js';

const pool = new YosysPool();
afterAll(() => pool.close());

it.concurrent.each([
  ['srl-tree', { extension: 'reflect' }],
  ['srl-chain', { extension: 'zero', placement: 'pre' }],
])('%s with %j maps to SRLs on xc7, which keep their enable', async (arch, parameters) => {
  const core = design(arch, { coeffs: [3, -7, 11, 5, 9], width: 4, ...parameters });
  const subject = {
    core,
    verilog: render(core).verilog,
    vectors: testVectors(core),
    checkNetlist: true,
  };
  const measurements = await measure(subject, { yosys: pool.run });
  expect(failedChecks(measurements)).toEqual([]);
  expect(measurements.resources.cells.SRL16E).toBeGreaterThanOrEqual(
    arch === 'srl-tree' ? 5 * 4 : 4,
  );
});

it("takes at most 0.85 of the router's LUTs at 32 taps and 12 bits", async () => {
  const parameters = { coeffs: times(32, (tap) => ((tap * tap * 977) % 4001) - 2000), width: 12 };
  const [tree, router] = await Promise.all(
    ['srl-tree', 'router'].map((arch) =>
      new Specimen(architectureNamed(arch), parameters).measure(pool.run),
    ),
  );
  expect(tree.luts).toBeLessThanOrEqual(0.85 * router.luts);
});
