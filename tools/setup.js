// Installs and builds the workspace. Type declarations take most of a build and only publishing
// needs them, so they wait for --types. --update-lockfile follows a change of dependencies.
import process from 'node:process';
import { pnpm } from './workspace.js';

const has = (flag) => process.argv.includes(flag);

pnpm(`install ${has('--update-lockfile') ? '--no-frozen-lockfile' : '--frozen-lockfile'}`);
pnpm('run build', { TURBO_TELEMETRY_DISABLED: '1', SKIP_TYPES: has('--types') ? '' : '1' });
