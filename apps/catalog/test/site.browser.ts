import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { freshFolder, ROOT } from '../../cli/test/fresh-folder.js';
import { openSite } from './site.js';
import { xmlXci } from '../../../packages/fir-compiler/test/layouts.js';

const TAPWRIGHT = `node ${JSON.stringify(join(ROOT, 'apps/cli/bin/tapwright.js'))}`;
const HOSTILE =
  '<script>window.ran = 1</script><img src=x onerror="window.ran = 1"> [a](//elsewhere.invalid)';
const taps = { coeffs: [3, -5, 17, -5, 3], width: 8 };
const project = {
  defaults: { target: 'ice40' },
  cores: {
    fast: { kernel: 'fir', arch: 'shift-add', parameters: { ...taps, description: HOSTILE } },
    compact: { kernel: 'fir', arch: 'da', parameters: { ...taps, clocksPerSample: 9 } },
    scan: {
      kernel: 'reorder',
      preset: 'transpose3-sra',
      parameters: { target: 'gowin', hdl: 'vhdl' },
    },
    broken: { kernel: 'cmul', parameters: { constant: 5 }, checks: { maxLuts: 1 } },
  },
};

const { folder, sh, attempt, read, write } = freshFolder();
let site;
beforeAll(async () => {
  write('tapwright.config.json', JSON.stringify(project));
  expect((await attempt(`${TAPWRIGHT} catalog tapwright.config.json --out site`)).status).toBe(1);
  site = await openSite(join(folder, 'site'));
}, 300_000);
afterAll(() => site?.close());

/** Every test also fails on an error in the page, and on any request but a plain GET within the site. */
async function visit(fragment, options) {
  const { page, requests, errors } = await site.visit(fragment, options);
  onTestFinished(async () => {
    await page.context().close();
    expect(errors).toEqual([]);
    const isPlain = (request) =>
      request.method() === 'GET' &&
      request.url().startsWith(site.base) &&
      !/^[^#]*\?/.test(request.url());
    expect(requests.filter((request) => !isPlain(request)).map((request) => request.url())).toEqual(
      [],
    );
  });
  return { page, loaded: () => requests.map((request) => request.url().slice(site.base.length)) };
}

const coresOn = (page) => page.locator('.cores tbody th a').allTextContents();
const verified = (page) => page.getByText('Verified, and ready').waitFor();

async function downloaded(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFileSync(await download.path());
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('.drop', 'drop', { dataTransfer });
}

it('loads its first page with under 300 kB of compressed script', async () => {
  const { page, loaded } = await visit();
  await page.getByText('4 of 4 cores').waitFor();
  await page.waitForLoadState('networkidle');
  const scripts = loaded().filter((path) => path.endsWith('.js'));
  expect(scripts.length).toBeGreaterThan(0);
  expect(
    scripts.reduce((sum, path) => sum + gzipSync(read(`site/${path}`)).length, 0),
  ).toBeLessThan(300_000);
});

it('searches and filters, and keeps that in the address', async () => {
  const { page } = await visit();
  await page.getByRole('searchbox').fill('symmetric FIR');
  await expect.poll(() => coresOn(page)).toEqual(['fast', 'compact']);
  await page.getByLabel('Clocks a sample, at most').fill('1');
  await page.reload();
  await expect.poll(() => coresOn(page)).toEqual(['fast']);
  await page.goto(`${site.base}#/cores`);
  await page.getByText('4 of 4 cores').waitFor();
  await page.getByLabel('Target').selectOption('gowin');
  await expect.poll(() => coresOn(page)).toEqual(['scan']);
  await page.getByLabel('Kernel').selectOption('fir');
  await page.getByText('No core matches').waitFor();
});

it("shows a core's figures, pictures, datasheet and HDL, and downloads it", async () => {
  const { page } = await visit();
  await page.getByRole('link', { name: 'compact' }).click();
  const { resources } = JSON.parse(read('site/cores/compact/compact.json')).measurements;
  expect(await page.locator('.headline dd').first().textContent()).toBe(String(resources.luts));
  for (const picture of [
    /^Frequency response/,
    /^Block diagram: s_axis_data/,
    /clocks of a simulation/,
  ]) {
    await page
      .getByRole('img', { name: picture })
      .locator('path')
      .first()
      .waitFor({ state: 'attached' });
  }
  await page.getByRole('link', { name: 'Datasheet' }).click();
  await expect
    .poll(() => page.locator('.datasheet img').evaluate((image) => image.naturalWidth))
    .toBeGreaterThan(0);
  await page.getByRole('link', { name: 'HDL' }).click();
  expect(await page.locator('.listing .hljs-keyword').first().textContent()).toBeTruthy();
  expect(await page.locator('.listing').textContent()).toBe(read('site/cores/compact/compact.v'));
  const files = unzipSync(await downloaded(page, 'Download .zip'));
  expect(strFromU8(files['compact/compact.v'])).toBe(read('site/cores/compact/compact.v'));
});

it("sets a paper's figures beside ours, and plots rivals", async () => {
  const { page } = await visit('#/cores/scan');
  expect(await page.locator('.versus').textContent()).toMatch(
    /Published.*8 for each block.*Ours.*8 for each block/,
  );
  await page
    .getByRole('navigation', { name: 'Site' })
    .getByRole('link', { name: 'Compare' })
    .click();
  await expect.poll(() => page.locator('.chart [aria-label=dot] path').count()).toBe(2);
});

it('shows a failing core as failing', async () => {
  const { page } = await visit();
  expect(await page.getByRole('row', { name: /broken/ }).textContent()).toContain('failing');
  await page.getByRole('link', { name: 'broken' }).click();
  await page.getByText('but --max-luts is 1').waitFor();
});

it.each(['#/cores', '#/cores/fast', '#/cores/fast/datasheet'])(
  'shows a description with <script> as text at %s',
  async (fragment) => {
    const { page } = await visit(fragment);
    await page
      .locator(fragment.endsWith('datasheet') ? '.datasheet' : 'main')
      .getByText(HOSTILE)
      .first()
      .waitFor();
    expect(
      await page
        .locator('main script, main img[src$=x], main a[href*=elsewhere]:not(.button)')
        .count(),
    ).toBe(0);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  },
);

it("makes the command line's bytes from a dropped .coe, and estimates only when asked", async () => {
  const { page, loaded } = await visit('#/configure?kernel=fir&coeffs=1,2,1');
  await verified(page);
  write('lowpass.coe', readFileSync(join(ROOT, 'examples/lowpass.coe'), 'utf8'));
  await drop(page, 'lowpass.coe', read('lowpass.coe'));
  await page.getByText('Read lowpass.coe').waitFor();
  await page.getByLabel('--width').fill('6');
  await page.getByLabel('--target').selectOption('ice40');
  await page.reload();
  await verified(page);
  expect(loaded().filter((path) => path.includes('yosys'))).toEqual([]);

  await page.getByRole('button', { name: 'Estimate with Yosys' }).click();
  await page.getByText('Verilog read back by Yosys').waitFor({ timeout: 200_000 });
  expect(loaded()).toContain('yosys/yosys.core.wasm');
  await sh(`${TAPWRIGHT} build fir --coeffs lowpass.coe --width 6 --target ice40 --out typed`);
  expect(
    (await downloaded(page, 'Download fir.v')).equals(readFileSync(join(folder, 'typed/fir.v'))),
  ).toBe(true);
  // The manifest has the estimate, and a fingerprint of every other file.
  expect(strFromU8(unzipSync(await downloaded(page, 'Download .zip'))['fir/fir.json'])).toBe(
    read('typed/fir.json'),
  );

  const command = await page.locator('.command code').textContent();
  await sh(`${command.replace('tapwright', TAPWRIGHT)} --no-check --out shown`);
  expect(read('shown/fir.v')).toBe(read('typed/fir.v'));
});

it('shows an error beside its field, and offers no download meanwhile', async () => {
  const { page } = await visit('#/cores/compact');
  await page.getByRole('link', { name: 'Change parameters' }).click();
  await verified(page);
  await page.getByLabel('--width').fill('99');
  expect(await page.locator('.field:has([aria-invalid=true]) .problem').textContent()).toContain(
    '--width is 99',
  );
  expect(await page.getByRole('button', { name: 'Download .zip' }).isDisabled()).toBe(true);
});

it('asks how to read a file that leaves that open', async () => {
  const { page } = await visit('#/configure');
  await verified(page);
  await drop(page, 'two.csv', '1,2,3,4\n5,6,7,8\n');
  await page.locator('.drop .problem', { hasText: '--set 1' }).waitFor();
  await page.getByText('still the core from before').waitFor();
  await page.getByLabel('--set', { exact: true }).fill('1');
  await expect.poll(() => page.getByLabel('--coeffs').inputValue()).toBe('5,6,7,8');
});

it('imports a FIR Compiler, once it has the coefficient file that it names', async () => {
  const { page } = await visit('#/configure?kernel=fir&coeffs=1,2,1');
  await verified(page);
  const settings = {
    CoefficientSource: 'COE_File',
    Coefficient_File: '../old/taps.coe',
    Data_Width: 7,
  };
  await drop(page, 'fir_0.xci', xmlXci('fir_0', settings));
  await page.locator('.drop .problem', { hasText: 'taps.coe' }).waitFor();
  await drop(page, 'taps.coe', 'radix=10; coefdata=3,-9,5;');
  await page.getByText('Read fir_0.').waitFor();
  await page.getByRole('button', { name: 'Download fir_0.v' }).waitFor();
  expect(page.url()).toMatch(/width=7.*interface=free.*coeffs=3,-9,5/);
});

it('reads hex words at the typed width, and forgets a width that an earlier file stated', async () => {
  const { page } = await visit('#/configure?kernel=fir&coeffs=1,2,1');
  await verified(page);
  const values = () =>
    Promise.all(['--coeffs', '--coeff-width'].map((flag) => page.getByLabel(flag).inputValue()));
  await drop(page, 'reals.coe', 'radix=10; coefficient_width=9; coefdata=0.25,0.5;');
  await expect.poll(values).toEqual(['0.25,0.5', '9']);
  await drop(page, 'words.hex', '1f\n02\n');
  await expect.poll(values).toEqual(['31,2', '']);
  await page.getByLabel('--coeff-width').fill('5');
  await expect.poll(values).toEqual(['-1,2', '5']);
});

it("drops the example's binary point with its taps, and keeps the target for a preset", async () => {
  const { page } = await visit('#/configure');
  await page.getByLabel('Kernel', { exact: true }).selectOption('fir-frame');
  await expect.poll(() => page.getByLabel('--coeff-frac').inputValue()).toBe('7');
  await drop(page, 'taps.csv', '0.001,0.002,0.001');
  await expect
    .poll(() => page.url())
    .toMatch(/configure\?kernel=fir-frame&coeffs=0.001,0.002,0.001$/);
  await page.getByLabel('--target').selectOption('ecp5');
  await page.getByLabel('Architecture', { exact: true }).selectOption('router');
  await page.getByLabel('Preset', { exact: true }).selectOption('db4-router');
  await expect.poll(() => page.url()).toMatch(/preset=db4-router&target=ecp5$/);
});

it('works by keyboard alone', async () => {
  const { page } = await visit();
  const tabTo = async (target) => {
    await target.waitFor();
    for (let press = 0; press < 60; press++) {
      await page.keyboard.press('Tab');
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab never reaches ${target}.`);
  };
  const press = async (role, name) => {
    await tabTo(page.getByRole(role, { name }));
    await page.keyboard.press('Enter');
  };
  await tabTo(page.getByRole('searchbox'));
  await page.keyboard.type('transposer');
  await press('link', 'scan');
  await press('link', 'Change parameters');
  await verified(page);
  await tabTo(page.getByLabel('--width'));
  await page.keyboard.type('5');
  await page.locator('.command', { hasText: '--width 5' }).waitFor();
  const download = page.waitForEvent('download');
  await press('button', 'Download scan.vhd');
  expect(readFileSync(await (await download).path(), 'utf8')).toContain('5-bit unsigned');
});

it.each([
  ['light', 1280],
  ['dark', 390],
])("passes axe's checks in %s, and fits %i pixels", async (colorScheme, width) => {
  const { page } = await visit('', { colorScheme, viewport: { width, height: 900 } });
  const pages = {
    cores: '.cores',
    'cores/scan': '.diagram',
    'cores/compact/datasheet': '.datasheet',
    'cores/compact/hdl': '.listing',
    compare: '.chart svg',
    configure: '.status.passed',
  };
  for (const [path, content] of Object.entries(pages)) {
    await page.goto(`${site.base}#/${path}`);
    await page.locator(content).first().waitFor();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      path,
    ).toEqual([]);
    expect(
      await page.evaluate(() => document.documentElement.scrollWidth),
      path,
    ).toBeLessThanOrEqual(width);
  }
});
