// Fails if anything that a release had is gone: an export or one of its members, a flag, its default
// or one of its choices, a preset or a port. `--record [CHECKOUT]` adds all that a built checkout has.
import console from 'node:console';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { root } from '../workspace.js';
import { surfaceOf } from './surface.js';

const FILE = join(root, 'api/released.json');
const [flag, checkout = root] = process.argv.slice(2);
const released = JSON.parse(readFileSync(FILE, 'utf8'));
const current = await surfaceOf(resolve(checkout));

if (flag === '--record') {
  const lines = Object.keys({ ...released, ...current })
    .sort()
    .map((key) => {
      const items = new Set([...(released[key] ?? []), ...(current[key] ?? [])]);
      return `  ${JSON.stringify(key)}: ${JSON.stringify([...items].sort())}`;
    });
  writeFileSync(FILE, `{\n${lines.join(',\n')}\n}\n`);
} else {
  for (const [key, items] of Object.entries(released)) {
    const gone = items.filter((item) => !current[key]?.includes(item));
    if (gone.length === 0) continue;
    console.error(`Released, but gone from the ${key}: ${gone.join(', ')}. Bring it back.`);
    process.exitCode = 1;
  }
  if (!process.exitCode) console.log('Every released export, flag and port is there.');
}
