// Checks the packed packages: publint for exports, types and files, and then what it leaves out.
import console from 'node:console';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { publishedPackages, root, tarballOf } from '../workspace.js';

/** Two copies of `core` would be wasteful, so a plugin takes that of the project around it. */
function rangeFaults({ keywords = [], dependencies = {}, peerDependencies = {} }, version) {
  const ranges = Object.entries({ ...dependencies, ...peerDependencies });
  const stale = ranges.filter(([name, range]) =>
    name.startsWith('@tapwright/') ? range !== `^${version}` : /^(workspace|catalog):/.test(range),
  );
  const lacksPeer =
    keywords.includes('tapwright-plugin') && !('@tapwright/core' in peerDependencies);
  return [
    ...stale.map(([name, range]) => `It asks for ${name} ${range}.`),
    ...(lacksPeer ? ['A plugin needs @tapwright/core as a peer.'] : []),
  ];
}

for (const each of publishedPackages()) {
  const tarball = new Uint8Array(readFileSync(join(root, tarballOf(each)))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true, level: 'warning' });
  const faults = [
    ...messages.map((message) => formatMessage(message, pkg)),
    ...rangeFaults(pkg, each.version),
  ];
  console.log(`${each.name}: ${faults.join(' ') || 'good'}`);
  if (faults.length > 0) process.exitCode = 1;
}
