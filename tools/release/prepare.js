// Makes `npm install git+...` of this repository give a working command. npm runs this in its own
// clone, and keeps only the root package's "files": so the real packages are packed, and installed
// into bundle/. A checkout that pnpm manages needs none of that.
import console from 'node:console';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { publishedPackages, root, run, tarballOf } from '../workspace.js';

const isRunByNpm = process.env.npm_config_user_agent?.startsWith('npm/');
const isSetUp = existsSync(join(root, 'node_modules/.modules.yaml'));

if (isRunByNpm && !isSetUp) {
  if (process.env.npm_config_global === 'true') {
    console.error(
      'npm cannot build a package from git while it installs it globally. ' +
        'Run `npm pack git+URL`, and then `npm install --global` on the tarball.',
    );
    process.exit(1);
  }
  // The flags of the outer install must not reach the inner ones.
  for (const flag of ['prefix', 'force', 'omit', 'production', 'save', 'package_lock']) {
    delete process.env[`npm_config_${flag}`];
  }
  run('node tools/release/pack.js');
  const tarballs = publishedPackages()
    .filter(({ name }) => name !== '@tapwright/testkit')
    .map((each) => [each.name, `file:../${tarballOf(each)}`]);
  mkdirSync(join(root, 'bundle'), { recursive: true });
  writeFileSync(
    join(root, 'bundle/package.json'),
    JSON.stringify({ private: true, dependencies: Object.fromEntries(tarballs) }),
  );
  run('npm install --prefix bundle --no-package-lock --no-audit --no-fund');
}
