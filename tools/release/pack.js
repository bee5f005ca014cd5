// Builds every published package, and packs it into packs/ as a registry would get it.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pnpm, publishedPackages, root, run } from '../workspace.js';

run('node tools/setup.js --types');
rmSync(join(root, 'packs'), { recursive: true, force: true });
const filters = publishedPackages().map(({ name }) => `--filter ${name}`);
pnpm(`${filters.join(' ')} pack --pack-destination packs`);
