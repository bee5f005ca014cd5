import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const counting = (count) => Array.from({ length: count }, (_, index) => index).join('\n');

it('runs a permutation from MATLAB on several lanes, and keeps the shape of the input', async () => {
  const { run, read } = workspace({
    'p.csv': '4,1,3,2\r\n',
    'x.txt': counting(8),
    'm.csv': '1,2\n3,4\n',
  });
  const { stderr } = await run(
    'sim reorder --permutation p.csv --lanes 2 --input x.txt --output y.json',
  );
  expect(stderr).toContain('counting from 1');
  expect(JSON.parse(read('y.json'))).toEqual({ values: [3, 0, 2, 1, 7, 4, 6, 5] });
  await run('sim reorder --order transpose:2x2 --input m.csv --output t.csv');
  expect(read('t.csv')).toBe('1,3\n2,4\n');
});

it.each([
  ['build reorder --permutation 0,1,1,3', '1 is repeated; 2 is missing'],
  ['build reorder --permutation 0,1.5', '--permutation[1] is 1.5, but it must be a whole number'],
  ['sim reorder --order zigzag:2 --input x.txt --output y.txt', 'blocks of 4. Add 3, or remove 1'],
])('refuses %s', async (command, message) => {
  const { run, list } = workspace({ 'x.txt': counting(5) });
  expect(await run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(list()).toEqual(['x.txt']);
});

it('reports writes and toggles, and draws both charts', async () => {
  const { run, read } = workspace();
  const { stdout } = await run(
    'build reorder --preset transpose3-sra --target ice40 --out . --json',
  );
  const { writes, toggles } = JSON.parse(stdout).measurements.activity;
  expect(writes).toBe(8);
  // Random words differ in half their bits.
  expect(Math.abs(toggles - (8 * 8) / 2)).toBeLessThanOrEqual(2);
  expect(read('reorder.md')).toMatch(
    /Switching activity[^]*reorder_lifetimes\.svg[^]*reorder_allocation\.svg/,
  );
  expect(read('reorder_allocation.svg')).toContain('>r3</text>');
});

it("replaces a preset's order by a list, and removes a chart that the new core lacks", async () => {
  const { run, read, list } = workspace();
  await run('build reorder --preset transpose3-sra --permutation 1,0 --out . --no-check');
  expect(list()).toContain('reorder_allocation.svg');
  await run('build --config reorder.json --arch ram --order reverse:3 --no-check');
  expect(read('reorder.v')).toContain('3-word reversal');
  expect(list()).not.toContain('reorder_allocation.svg');
});

it.each(['transpose:64x64', 'bit-reverse:4096'])('picks one block of RAM for %s', async (order) => {
  const { stdout } = await workspace().run(`build reorder --order ${order} --no-check --json`);
  expect(JSON.parse(stdout)).toMatchObject({
    arch: 'ram',
    parameters: { inPlace: true },
    claims: { counts: { memoryWords: 4096 } },
  });
});
