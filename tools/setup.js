// Installs and builds the workspace with nothing but Node: npx fetches the pinned pnpm.
// Type declarations take most of a build and only publishing needs them, so they wait for --types.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { URL } from 'node:url';

const root = new URL('..', import.meta.url);
const { packageManager } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

const skipTypes = process.argv.includes('--types') ? '' : '1';

for (const step of ['install --frozen-lockfile', 'run build']) {
  const { status } = spawnSync(`npx --yes --prefer-offline ${packageManager} ${step}`, {
    cwd: root,
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1', SKIP_TYPES: skipTypes },
  });
  if (status !== 0) process.exit(status ?? 1);
}
