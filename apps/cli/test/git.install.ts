import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { freshFolder, ROOT } from './fresh-folder.js';

const SLOW = 900_000;

// A repository of the files as they are now, so that a change can be tried before it is committed.
const repository = freshFolder();
beforeAll(async () => {
  const files = execFileSync(
    'git',
    ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    { cwd: ROOT, encoding: 'utf8' },
  );
  for (const file of files.split('\0').filter((each) => each && existsSync(join(ROOT, each)))) {
    cpSync(join(ROOT, file), join(repository.folder, file));
  }
  await repository.sh(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test',
  );
}, SLOW);

describe('installed from git', () => {
  const { sh } = freshFolder();
  beforeAll(() => sh(`npm init -y && npm install git+file://${repository.folder}`), SLOW);

  it('builds, verifies and estimates a core', async () => {
    const { measurements } = JSON.parse(
      await sh('npx tapwright build reorder --order zigzag:4 --target ice40 --json'),
    );
    expect(measurements.checks).toMatchObject([
      { subject: 'ir', failures: [] },
      { subject: 'hdl', failures: [] },
    ]);
    expect(measurements.resources.luts).toBeGreaterThan(0);
  });

  it('makes a plugin that installs and builds', async () => {
    await sh('npx tapwright new from-git && cd from-git && npm install');
    expect(await sh('npx tapwright list --plugin from-git')).toContain('tapwright-plugin-from-git');
  });
});

it(
  'a plugin made inside the repository passes its tests, and the command carries it',
  { timeout: SLOW },
  async () => {
    const { sh } = repository;
    await sh('npm run setup');
    const steps = (await sh('npx tapwright new inside')).match(/(?<=^ {2})np[mx] .*/gm);
    await sh(`${steps[0]} && ${steps[1]} -t preset && ${steps[2]} --no-check`);
    expect(await sh('npx tapwright list')).toContain('@tapwright/inside');
    await sh(
      'npx prettier --check plugins/inside apps/cli/package.json && npx eslint plugins/inside',
    );
  },
);
