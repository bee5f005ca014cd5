import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const BIN = fileURLToPath(new URL('../bin/tapwright.js', import.meta.url));

/** An empty folder for one test, in which the built command runs as it does for a user. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tapwright-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    write,
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    list: (name = '.') => readdirSync(join(folder, name)).sort(),
    run: (line, ...more) =>
      new Promise((resolve) => {
        const args = [BIN, ...line.split(' ').filter(Boolean), ...more];
        execFile(
          process.execPath,
          args,
          { cwd: folder, maxBuffer: 1 << 26 },
          (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
        );
      }),
  };
}
