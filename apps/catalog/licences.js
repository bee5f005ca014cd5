// Vite's own list of licences leaves out what a worker bundles.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/;
const INTRODUCTION =
  'These pages are part of Tapwright, under the MIT licence. The folder yosys holds the YoWASP ' +
  'build of Yosys, under the ISC licence. The scripts include these packages.';

const folders = new Set();

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file ? readFileSync(join(folder, file), 'utf8').trim() : '';
  return `${name} ${version} (${license})\n\n${text}`;
}

/** Notes the packages in a bundle. */
export const collectLicences = () => ({
  name: 'collect-licences',
  renderChunk(_code, { moduleIds }) {
    for (const id of moduleIds) folders.add(PACKAGE_FOLDER.exec(id)?.[0]);
    folders.delete(undefined);
  },
});

/** For the main bundle, which is finished after those of the workers. */
export const writeLicences = () => ({
  name: 'write-licences',
  generateBundle() {
    const source = [INTRODUCTION, ...[...folders].map(noticeOf).sort()].join(
      `\n\n${'-'.repeat(80)}\n\n`,
    );
    this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `${source}\n` });
  },
});
