import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import lifting from '@tapwright/lifting';
import { onTestFinished } from 'vitest';
import { generate } from '../src/index.js';

/** A core on frames, whose bench has faulty ones too. If it is broken, its lowest output bit is inverted. */
export function waveletFiles(isBroken) {
  const dwt = lifting.architectures.find(({ name }) => name === 'lifting');
  const { files } = generate(dwt, { wavelet: '5/3', length: 8, width: 4 });
  const source = isBroken
    ? files['dwt.v'].replace('assign m_axis_data_tdata = ', "$&8'd1 ^ ")
    : files['dwt.v'];
  return { 'dwt.v': source, 'dwt_tb.v': files['dwt_tb.v'] };
}

/** The exit status and the output of a shell command in a folder with these files. */
export function runIn(files, command) {
  const cwd = mkdtempSync(join(tmpdir(), 'tapwright-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return new Promise((resolve) => {
    execFile('sh', ['-c', command], { cwd }, (error, stdout, stderr) =>
      resolve({ hasFailed: error !== null, stdout, stderr }),
    );
  });
}
