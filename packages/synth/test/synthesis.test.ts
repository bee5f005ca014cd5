import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { estimate, readBack } from '../src/index.js';
import { YosysPool } from '../src/node.js';
import { cached } from '../src/node/cache.js';

const pool = new YosysPool();
afterAll(() => pool.close());

const answering = (counts) => async () => {
  const cells = Object.entries(counts).flatMap(([type, count]) =>
    Array(count).fill({ type, connections: {} }),
  );
  return {
    'result.json': JSON.stringify({
      creator: 'Yosys 0.55 (git sha1 0)',
      modules: { top: { cells } },
    }),
  };
};
const SOURCE = { top: 'top', verilog: '' };

it('counts shift registers and LUT RAM as LUTs', async () => {
  const cells = {
    LUT6: 1,
    INV: 2,
    SRLC32E: 4,
    RAM32M: 2,
    MUXF7: 9,
    FDRE: 3,
    FDSE: 1,
    CARRY4: 5,
    RAMB36E1: 1,
    DSP48E1: 6,
  };
  expect(await estimate(answering(cells), SOURCE, 'xc7')).toMatchObject({
    luts: 15,
    flipFlops: 4,
    carries: 5,
    dsps: 6,
    blockRams: 2,
    yosysVersion: '0.55',
  });
});

it('never reports zero cells, or cells that were not mapped', async () => {
  await expect(estimate(answering({}), SOURCE, 'ecp5')).rejects.toThrow('Yosys left no cells');
  await expect(estimate(answering({ $_AND_: 3 }), SOURCE, 'ecp5')).rejects.toThrow(
    'cannot be counted',
  );
});

it("passes on Yosys's own error, and a run that ends early", async () => {
  await expect(readBack(pool.run, { top: 'top', verilog: 'module top(;' })).rejects.toThrow(
    /Yosys stopped: .*syntax error/,
  );
  await expect(pool.run({ script: 'log -n', inputs: {}, outputs: ['s.json'] })).rejects.toThrow(
    'before writing s.json',
  );
});

it('keeps names out of scripts', async () => {
  await expect(estimate(answering({}), { ...SOURCE, top: 'a; stat' }, 'xc7')).rejects.toThrow(
    'no module name',
  );
});

it('refuses to simulate a second clock', async () => {
  const verilog =
    'module top(input aclk, input d, output reg q); always @(negedge aclk) q <= d; endmodule';
  await expect(readBack(pool.run, { top: 'top', verilog })).rejects.toThrow(
    'not clocked by rising aclk',
  );
});

it('caches by content, and survives a damaged or unusable cache', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tapwright-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const yosys = vi.fn(async ({ inputs }) => ({ out: inputs.a }));
  const run = (text, where = folder) =>
    cached(yosys, where, '1')({ script: '', inputs: { a: text }, outputs: [] });

  expect([await run('one'), await run('one'), await run('two')]).toEqual([
    { out: 'one' },
    { out: 'one' },
    { out: 'two' },
  ]);
  expect(yosys).toHaveBeenCalledTimes(2);

  const entries = readdirSync(folder).map((name) => join(folder, name));
  for (const entry of entries) writeFileSync(entry, 'damaged');
  expect(await run('one')).toEqual({ out: 'one' });
  expect(await run('one', entries[0])).toEqual({ out: 'one' });
  expect(yosys).toHaveBeenCalledTimes(4);
});

it('finds the longest path between registers', async () => {
  const verilog = `module top(input aclk, input [15:0] a, b, output reg [15:0] y, output reg z);
    always @(posedge aclk) begin y <= a + b; z <= ^y[3:0]; end endmodule`;
  expect((await estimate(pool.run, { top: 'top', verilog }, 'xc7')).logicDepth).toEqual({
    luts: 1,
    carries: 4,
  });
});
