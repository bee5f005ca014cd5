import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { freshFolder, ROOT, tarballs } from './fresh-folder.js';
import { blocksIn } from './pages.js';

const KERNEL_TUTORIAL = 'docs/writing-a-kernel.md';
const TUTORIAL = 'docs/writing-a-plugin.md';

function patched(source, diff) {
  const side = (mark) => diff.replace(new RegExp(`^[${mark}].*\\n`, 'gm'), '').replace(/^./gm, '');
  expect(source).toContain(side('+'));
  return source.replace(side('+'), side('-'));
}

describe('installed from tarballs', () => {
  const { sh, attempt, read, write } = freshFolder();
  beforeAll(() => sh(`npm init -y && npm install ${tarballs()}`), 300_000);

  it('builds, verifies and estimates a core', async () => {
    const { measurements } = JSON.parse(
      await sh('npx tapwright build fir --coeffs 1,2,1 --target ice40 --json'),
    );
    expect(measurements.checks).toMatchObject([
      { subject: 'ir', failures: [] },
      { subject: 'hdl', failures: [] },
    ]);
    expect(measurements.resources.luts).toBeGreaterThan(0);
  });

  it('builds a catalog', async () => {
    await sh('npx tapwright catalog ip/fir/fir.json --out site');
    expect(JSON.parse(read('site/catalog.json')).cores).toMatchObject([
      { id: 'fir', status: 'passed' },
    ]);
    expect(read(`site/${/src="\.\/(.*?\.js)"/.exec(read('site/index.html'))[1]}`)).toContain(
      'catalog.json',
    );
    expect(read('site/yosys/bundle.js')).toContain('runYosys');
  });

  it('has its schema and its FuseSoC generator', async () => {
    expect(read('node_modules/tapwright/project.schema.json')).toBe(
      await sh('npx tapwright schema'),
    );
    const command = /command: (.*)/.exec(read('node_modules/tapwright/tapwright.core'))[1];
    write(
      'input.yml',
      "{gapi: '1.0', files_root: ., vlnv: 'a:b:c-gain:1', parameters: {kernel: cmul, constant: 5, check: none}}",
    );
    await sh(`node node_modules/tapwright/${command} input.yml`);
    expect(read('gain.v')).toContain('module gain');
  });

  it("runs, builds and catalogs the two kernels of the kernel's tutorial", async () => {
    const [oscillator, calibrate] = blocksIn(KERNEL_TUTORIAL, 'ts');
    const files = { 'oscillator.ts': oscillator, 'calibrate.ts': calibrate };
    for (const [name, text] of Object.entries(files)) {
      expect(text.split('\n').length).toBeLessThan(80);
      write(name, text);
    }
    write('gains.csv', 'gain\n2\n-3\n');
    write('offsets.txt', '100 -100\n');
    write('x.txt', '1\n2\n3\n4\n');
    await sh('npm install typescript@5 @types/node@20');
    await sh(
      `npx tsc --strict --noEmit --skipLibCheck --module preserve --target es2022 ${Object.keys(files).join(' ')}`,
    );
    for (const command of blocksIn(KERNEL_TUTORIAL, 'text').join('').trim().split('\n'))
      await sh(command);

    expect(JSON.parse(read('tone.json')).values).toEqual([
      0, 1447, 2047, 1447, 0, -1447, -2047, -1447,
    ]);
    expect(JSON.parse(read('y.json')).values).toEqual([102, -106, 106, -112]);
    expect(read('ip/oscillator/oscillator.v')).not.toContain('s_axis_data');
    expect(read('ip/calibrate/calibrate.md')).toContain('b = 100, -100');
    const names = ['oscillator', 'calibrate'];
    expect(JSON.parse(read('site/catalog.json')).cores).toMatchObject(
      names.map((id) => ({ id, status: 'passed', isVerified: true })),
    );
    for (const name of names) {
      const { waveform, diagram } = JSON.parse(read(`site/views/${name}.json`));
      expect(waveform.signals.at(-1).values.some(Boolean)).toBe(true);
      expect(diagram.blocks.at(-1).title).toBe('m_axis_data');
    }
  });

  it('makes a plugin that passes its tests', async () => {
    await sh('npx tapwright new my-fir && cd my-fir && npm install');
    expect(await sh('cd my-fir && npm test')).toMatch(/Tests +\d\d passed \(\d\d\)/);
  });

  it('finds the plugin in its own folder, by its path, and as a dependency', async () => {
    const entry = {
      kernel: 'fir',
      arch: 'my-fir',
      package: 'tapwright-plugin-my-fir',
      presets: ['my-fir-smooth'],
    };
    const listed = async (command) => JSON.parse(await sh(`${command} --json`));
    expect(await listed('npx tapwright list')).not.toContainEqual(entry);
    expect(await listed('cd my-fir && npx tapwright list')).toContainEqual(entry);
    expect(await listed('npx tapwright list --plugin my-fir')).toContainEqual(entry);
    await sh('npm install ./my-fir');
    expect(await listed('npx tapwright list')).toContainEqual(entry);
  });

  it('explores with the plugin', async () => {
    const command = blocksIn(TUTORIAL, 'text').find((text) => text.includes('explore'));
    const { points } = JSON.parse(await sh(`${command.trim()} --json`));
    const own = points.filter(({ arch }) => arch === 'my-fir');
    expect(own.map(({ failures, area }) => [failures, area > 0])).toEqual([
      [[], true],
      [[], true],
    ]);
  });

  it("reports a refusal from the plugin's own copy of core as bad input", async () => {
    write(
      'my-fir/dist/refusing.js',
      `import { InputError } from '@tapwright/core';
      import plugin, { architecture } from './index.js';
      export default { ...plugin, architectures: [{ ...architecture, build() { throw new InputError('Not today.'); } }] };`,
    );
    const { status, stderr } = await attempt(
      'npx tapwright build fir --preset my-fir-smooth --plugin my-fir/dist/refusing.js',
    );
    expect([status, stderr.split('\n').at(-2)]).toEqual([2, 'error: Not today.']);
  });

  it('goes on as the tutorial says', async () => {
    const [sharing, claim] = blocksIn(TUTORIAL, 'diff');
    const test = 'cd my-fir && npm test -- -t "keeps to the model|impulse"';
    write('my-fir/src/index.ts', patched(read('my-fir/src/index.ts'), sharing));
    const { stdout, stderr } = await attempt(test);
    expect(stdout + stderr).toContain(
      blocksIn(TUTORIAL, 'text')
        .find((text) => text.includes('claimed'))
        .trim(),
    );

    write('my-fir/src/index.ts', patched(read('my-fir/src/index.ts'), claim));
    write('my-fir/test/structure.test.ts', blocksIn(TUTORIAL, 'ts').at(-1));
    expect(await sh(`${test} && npm run build`)).toMatch(/Test Files +2 passed/);
  });
});

describe.concurrent.each(readdirSync(join(ROOT, 'plugins')))('%s as a library', (plugin) => {
  const { sh, attempt, read, write, folder } = freshFolder();
  // A chain has no stages of its own, and runs its circuit to size its FIFOs.
  const own = plugin === 'chain' ? [plugin, 'fir-da', 'sim'] : [plugin];
  const compile = 'npx tsc --strict --module nodenext --target es2022';
  beforeAll(async () => {
    write('package.json', '{ "type": "module" }');
    await sh(
      `npm install ${tarballs(...own, 'emit', 'core', 'kernels', 'blocks')} typescript@5 @types/node@20`,
    );
  }, 300_000);

  it('brings neither Yosys nor another plugin', () => {
    expect(readdirSync(join(folder, 'node_modules'))).not.toContain('@yowasp');
    expect(readdirSync(join(folder, 'node_modules/@tapwright')).sort()).toEqual(
      [...own, 'blocks', 'core', 'emit', 'kernels'].sort(),
    );
  });

  it("type-checks and runs its README's examples", async () => {
    const examples = blocksIn(`plugins/${plugin}/README.md`, 'ts');
    expect(examples[0].trimEnd().split('\n').length).toBeLessThanOrEqual(10);
    examples.forEach((text, index) => write(`example${index}.ts`, text));
    await sh(
      `${compile} example*.ts && ${examples.map((_, index) => `node example${index}.js`).join(' && ')}`,
    );
    const name = /name: '(\w+)'/.exec(examples[0])[1];
    expect(read(`ip/${name}.v`)).toContain(`module ${name} (`);
  });

  it('has types that catch a wrong parameter', async () => {
    write(
      'wrong.ts',
      blocksIn(`plugins/${plugin}/README.md`, 'ts')[0].replace(/width:|stages:/, 'widht:'),
    );
    expect((await attempt(`${compile} --noEmit --skipLibCheck wrong.ts`)).stdout).toContain(
      "'widht' does not exist",
    );
  });
});
