import { exec } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../../', import.meta.url));

/** A user's shell has none of what `npm run` and Vitest add, least of all the checkout's commands. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache|userconfig)$)|VITEST|NODE_(ENV|PATH)|INIT_CWD)/.test(
          name,
        ),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  // A clone need not build again what `npm run pack` has just built from the same sources.
  TURBO_CACHE_DIR: join(ROOT, '.turbo/cache'),
};

/** The tarballs of `npm run pack`, or only some of our libraries, as arguments. */
export function tarballs(...names) {
  const isWanted = (file) =>
    names.length === 0 || names.some((name) => new RegExp(`^tapwright-${name}-\\d`).test(file));
  return readdirSync(join(ROOT, 'packs'))
    .filter(isWanted)
    .map((file) => JSON.stringify(join(ROOT, 'packs', file)))
    .join(' ');
}

/** An empty folder outside the checkout, kept until its group of tests ends. */
export function freshFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tapwright-user-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }), 60_000);
  const attempt = (command) =>
    new Promise((resolve) => {
      exec(command, { cwd: folder, env, maxBuffer: 1 << 26 }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  return {
    folder,
    attempt,
    /** Gives what a command prints, and throws if it fails. */
    async sh(command) {
      const { status, stdout, stderr } = await attempt(command);
      if (status !== 0) throw new Error(`${command} ended with ${status}:\n${stdout}\n${stderr}`);
      return stdout;
    },
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    write(name, text) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    },
  };
}
