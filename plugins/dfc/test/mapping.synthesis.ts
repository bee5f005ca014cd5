import { testVectors } from '@tapwright/core';
import { render } from '@tapwright/emit';
import { failedChecks, measure } from '@tapwright/flow';
import { YosysPool } from '@tapwright/flow/node';
import { afterAll, expect, it } from 'vitest';
import { design, transposer } from './helpers.js';

const pool = new YosysPool();
afterAll(() => pool.close());

async function cellsOf(core, checkNetlist) {
  const subject = { core, verilog: render(core).verilog, vectors: testVectors(core), checkNetlist };
  const measurements = await measure(subject, { yosys: pool.run });
  expect(failedChecks(measurements)).toEqual([]);
  return measurements.resources.cells;
}

it.concurrent('the 4 x 4 zigzag is 12 SRLs, which keep their enable', async () => {
  const cells = await cellsOf(design('srl', { preset: 'zigzag4-srl' }), true);
  expect([cells.SRL16E, cells.SRLC32E]).toEqual([12, undefined]);
});

it.concurrent.each([
  ['srl', { order: 'zigzag:6', lanes: 3 }],
  ['fbra', transposer(5)],
  ['ra-2d', { order: 'reverse:24', lanes: 2 }],
  ['sra', { order: 'zigzag:8', storage: 'ram' }],
])('%s with %j survives mapping to xc7', async (arch, parameters) => {
  expect(await cellsOf(design(arch, { ...parameters, width: 3 }), true)).toHaveProperty('FDRE');
});

it.concurrent.each([
  ['zigzag:4', 'RAM32M'],
  ['transpose:32x32', 'RAMB36E1'],
])('ram puts %s into %s', async (order, cell) => {
  const cells = await cellsOf(design('ram', { order, width: 16 }), false);
  expect(Object.keys(cells).filter((type) => type.startsWith('RAM'))).toEqual([cell]);
});
