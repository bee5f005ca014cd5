import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BIN, workspace } from './cli.js';

const stored = JSON.parse(
  readFileSync(
    new URL('../../../packages/formats/test/sample-files.json', import.meta.url),
    'utf8',
  ),
);
const sound = (name) => Buffer.from(stored[name].base64, 'base64');

it('runs the circuit on text, and writes JSON and waveforms', async () => {
  const { run, read } = workspace({ 'x.txt': '1\n2\n3\n4\n5\n6\n' });
  const { status } = await run(
    'sim fir --coeffs 1,2,3 --clocks-per-sample 4 --input x.txt --output y.json --vcd w.vcd',
  );
  expect(status).toBe(0);
  expect(JSON.parse(read('y.json'))).toEqual({ values: [1, 4, 10, 16, 22, 28] });
  expect(read('w.vcd')).toMatch(/\$var wire 1 \S+ m_axis_data_tvalid \$end/);
});

it('keeps every digit of wide results', async () => {
  const { run, read } = workspace({ 'x.csv': '-9223372036854775808' });
  await run('sim fir --coeffs -9223372036854775808 --width 64 --input x.csv --output y.json');
  expect(read('y.json')).toContain(`${2n ** 126n}`);
});

it('filters each channel of a sound, or the one that is picked', async () => {
  const { run, read } = workspace({ 'x.wav': sound('stereo.wav') });
  await run('sim fir --coeffs 1,1 --input x.wav --output both.wav');
  await run('sim fir --coeffs 1 --width 17 --input both.wav --output both.csv');
  expect(read('both.csv')).toBe('1,-2\n301,-402\n33067,-33168\n');
  await run('sim fir --coeffs 1,1 --input x.wav --column 1 --output right.txt');
  expect(read('right.txt')).toBe('-2\n-402\n-33168\n');
});

it('scales float sound to the width, and other reals on request', async () => {
  const { run, read } = workspace({ 'x.wav': sound('float32.wav'), 'x.txt': '0.5\n1.0\n' });
  await run('sim fir --coeffs 1 --width 8 --input x.wav --output y.txt');
  expect(read('y.txt')).toBe('64\n-96\n');
  const { stderr } = await run(
    'sim fir --coeffs 1 --width 8 --input x.txt --input-frac 7 --output y.txt',
  );
  expect(read('y.txt')).toBe('64\n127\n');
  expect(stderr).toContain('1 sample clipped');
});

it('takes a row for each vector of dot', async () => {
  const { run, read } = workspace({ 'x.csv': '1,2\n3,4\n' });
  await run('sim dot --coeffs 1,1/1,-1/0,5 --input x.csv --output y.json');
  expect(JSON.parse(read('y.json')).values).toEqual([
    [3, -1, 10],
    [7, -1, 20],
  ]);
});

it('takes frames as rows, as one list, or cut to a length', async () => {
  const { run, read } = workspace({
    'rows.csv': '1,2,4\n10,20,40,80\n',
    'list.txt': '1\n2\n4\n8\n',
  });
  const filter = 'sim fir-frame --coeffs 1,0,1';
  await run(`${filter} --input rows.csv --output rows.json`);
  expect(JSON.parse(read('rows.json')).values).toEqual([
    [4, 5, 4],
    [40, 50, 100, 80],
  ]);
  await run(`${filter} --input list.txt --output whole.json`);
  expect(JSON.parse(read('whole.json')).values).toEqual([4, 5, 10, 8]);
  await run(`${filter} --input list.txt --frame-length 2 --output cut.json`);
  expect(JSON.parse(read('cut.json')).values).toEqual([4, 2, 16, 8]);
});

it('replaces its own results, but nothing else', async () => {
  const { run, read, write } = workspace({ 'x.txt': '1\n2\n' });
  const line = (gain) => `sim fir --coeffs ${gain} --input x.txt --output y.txt`;
  await run(line(1));
  await run(line(3));
  expect(read('y.txt')).toBe('3\n6\n');
  write('y.txt', 'my notes');
  expect((await run(line(5))).status).toBe(2);
  expect(read('y.txt')).toBe('my notes');
  await run(`${line(5)} --force`);
  expect(read('y.txt')).toBe('5\n10\n');
});

it.each([
  [
    'fir --coeffs 1 --width 8',
    '1\n300\n',
    'Sample 1 is 300, but the core takes -128 to 127 (8-bit signed). Raise --width to 10',
  ],
  ['fir --coeffs 1 --unsigned', '-1\n', 'leave out --unsigned'],
  ['fir --preset obc-par-rom', '64\n', 'the core takes -64 to 63'],
  ['fir --coeffs 1', '0.5\n', '--input-frac 15'],
  ['fir --coeffs 1', '0,5\n1,6\n', 'Pick one with --column'],
  ['fir --coeffs 1', `${'1\n'.repeat(50_000)}oops\n`, 'Line 50001 has "oops"'],
  ['fir-frame --coeffs 1,2,3,4,5', '1,2,3\n4,5\n', 'A frame had fewer than 3 samples'],
  ['fir --coeffs 1 --frame-length 4', '1\n', 'this kernel has no frames'],
  ['dot --coeffs 1,2', '1\n2\n3\n', 'ends with 1 over'],
  ['fir --coeffs 1 --vcd x.txt --force', '1\n', 'x.txt is named twice'],
])('leaves nothing behind when it refuses case %#', async (flags, samples, message) => {
  const { run, list } = workspace({ 'x.txt': samples });
  const { status, stderr } = await run(`sim ${flags} --input x.txt --output new/y.txt`);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(list()).toEqual(['x.txt']);
});

it('leaves nothing behind when it is interrupted', async () => {
  const { folder, list } = workspace({ 'x.txt': '1\n'.repeat(3_000_000) });
  const args = 'sim fir --preset da-part --input x.txt --output y.txt'.split(' ');
  const child = spawn(process.execPath, [BIN, ...args], { cwd: folder });
  child.stderr.on('data', (text) => String(text).includes('Simulating') && child.kill('SIGINT'));
  expect(await once(child, 'exit')).toEqual([130, null]);
  expect(list()).toEqual(['x.txt']);
});
