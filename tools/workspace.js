// What the repository's scripts share. They need nothing but Node: npx fetches the pinned pnpm.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Runs a command line in the root, and ends the process if it fails. */
export function run(command, env = {}) {
  const { status } = spawnSync(command, {
    cwd: root,
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  if (status !== 0) process.exit(status ?? 1);
}

export function pnpm(command, env) {
  run(`npx --yes --prefer-offline ${manifestOf(root).packageManager} ${command}`, env);
}

/** The packages that are published, each with its folder. */
export function publishedPackages(checkout = root) {
  return ['packages', 'plugins', 'apps']
    .flatMap((group) =>
      readdirSync(join(checkout, group)).map((name) => join(checkout, group, name)),
    )
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => ({ ...manifestOf(folder), folder }))
    .filter((each) => !each.private);
}

/** Where `npm run pack` puts a package, from the root. */
export function tarballOf({ name, version }) {
  return `packs/${name.replace('@', '').replace('/', '-')}-${version}.tgz`;
}
