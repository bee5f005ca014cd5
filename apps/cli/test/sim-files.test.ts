import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { BIN, workspace } from './cli.js';

const IQ = Buffer.from(new Int16Array([100, -200, 300, -400]).buffer);
const COPY = 'sim fir --arch dsp --coeffs 1';

/** Runs a line of the shell, in which the folder is also the one for temporary files. */
async function shell(folder, line, input = '') {
  const script = `set -o pipefail; tapwright() { "$NODE" "$BIN" "$@"; }; ${line}`;
  const env = { ...process.env, TMPDIR: folder, NODE: process.execPath, BIN };
  const child = spawn('bash', ['-c', script], { cwd: folder, env });
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, stdout, stderr };
}

it('takes I/Q through floats, SigMF and .npy, and back', async () => {
  const { run, folder, read } = workspace({ 'x.iq': IQ });
  const copy = (flags) => run(`${COPY} --channels 2 ${flags}`);
  await copy('--input x.iq --input-format cs16 --output a.cf32');
  const { stdout } = await copy('--input a.cf32 --output b.sigmf-data --json');
  expect(JSON.parse(stdout).files).toEqual(['b.sigmf-data', 'b.sigmf-meta']);
  expect(read('b.sigmf-meta')).toContain('"ci16_le"');
  await copy('--input b.sigmf-meta --output c.npy');
  expect(read('c.npy')).toContain("'<c16'");
  await copy('--input c.npy --output y.iq --output-format cs16');
  expect(readFileSync(join(folder, 'y.iq'))).toEqual(IQ);
});

it('writes both files of a recording or neither', async () => {
  const { run, list, write } = workspace({ 'x.txt': '1\n0.5\n', 'y.sigmf-meta': 'mine' });
  expect((await run(`${COPY} --input x.txt --output new/z.sigmf-data`)).status).toBe(2);
  write('x.txt', '1\n');
  const { stderr } = await run(`${COPY} --input x.txt --output y.sigmf-data`);
  expect(stderr).toContain('y.sigmf-meta would be replaced');
  expect(list()).toEqual(['x.txt', 'y.sigmf-meta']);
  const same = await run(`${COPY} --input y.sigmf-meta --output y.sigmf-data --force`);
  expect(same.stderr).toContain('named twice');
});

it('knows a large result of its own until it is changed', async () => {
  const { run, folder } = workspace({ 'x.s8': Buffer.alloc(600_000) });
  const line = `${COPY} --input x.s8 --output y.npy`;
  await run(line);
  expect((await run(line)).status).toBe(0);
  utimesSync(join(folder, 'y.npy'), 1, 1);
  expect((await run(line)).stderr).toContain('would be replaced');
});

it('reads and writes pipes', async () => {
  const { folder, list } = workspace();
  const { stdout, stderr } = await shell(
    folder,
    `tapwright ${COPY} --input - --input-format s16 --output - --output-format npy |` +
      'tapwright sim fir --coeffs <(echo 1 1) --input - --output -',
    IQ,
  );
  expect(String(stdout)).toBe('100\n-100\n100\n-100\n');
  expect(stderr).toContain('4 inputs gave 4 outputs: standard output');
  expect(list()).toEqual([]);
});

it('takes coefficients from standard input', async () => {
  const { folder } = workspace({ 'x.txt': '1\n0\n' });
  const line = 'tapwright coeffs - --json';
  expect(JSON.parse((await shell(folder, line, '3\n4\n')).stdout).values).toEqual([3, 4]);
  const run = await shell(folder, 'tapwright sim fir --coeffs - --input x.txt --output -', '3\n4');
  expect(String(run.stdout)).toBe('3\n4\n');
});

it.each([
  [`${COPY} --input - --output -`, 'Sample 50000 is 0.5'],
  ['sim fir --coeffs - --input - --output -', 'standard input holds only one'],
  [`${COPY} --input - --output - --json`, 'leave --json out'],
])('prints nothing when it refuses %s', async (line, message) => {
  const { folder, list } = workspace();
  const run = await shell(folder, `tapwright ${line}`, `${'1\n'.repeat(50_000)}0.5\n`);
  expect(run).toEqual({
    status: 2,
    stdout: Buffer.alloc(0),
    stderr: expect.stringContaining(message),
  });
  expect(list()).toEqual([]);
});

it('waits for a slow reader, and ends quietly when it leaves', async () => {
  const { folder } = workspace();
  const line = `tapwright ${COPY} --input - --output - | (head -n 100000 | wc -l)`;
  const { status, stdout, stderr } = await shell(folder, line, '1000\n'.repeat(200_000));
  expect([status, Number(String(stdout))]).toEqual([0, 100_000]);
  expect(stderr).not.toMatch(/error|EPIPE/i);
});
