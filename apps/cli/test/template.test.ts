import { Specimen } from '@tapwright/testkit';
import { expect, it } from 'vitest';
import { architecture } from '../template/src/index.js';
import { workspace } from './cli.js';
import { blocksIn, page } from './pages.js';

it.each([{}, { inputRegister: false, coeffs: [0, 4, -7, 0], drop: 2 }])(
  'the template keeps to the model with %j',
  async (changes) => {
    expect(
      await new Specimen(architecture, { preset: 'my-fir-smooth', ...changes }).checkCircuit(),
    ).toEqual([]);
  },
);

it("the tutorial quotes the template's code", () => {
  const withoutIndents = (text) => text.replace(/^ +/gm, '');
  const quotations = blocksIn('docs/writing-a-plugin.md', 'ts').slice(0, -1);
  expect(quotations).toHaveLength(4);
  for (const text of quotations) {
    expect(withoutIndents(page('apps/cli/template/src/index.ts'))).toContain(withoutIndents(text));
  }
});

it('names the package, the architecture and the folder', async () => {
  const { run, read } = workspace();
  expect((await run('new @acme/tapwright-plugin-fast')).status).toBe(0);
  expect(JSON.parse(read('tapwright-plugin-fast/package.json')).name).toBe(
    '@acme/tapwright-plugin-fast',
  );
  expect(read('tapwright-plugin-fast/src/index.ts')).toContain("name: 'fast',");
});

it.each([
  ['new My_Fir', 'Try my-fir'],
  ['new da', '@tapwright/fir-da has fir by da already'],
  ['new mine', 'mine exists already'],
])('refuses `%s`', async (command, message) => {
  const { run, list } = workspace({ mine: 'kept' });
  expect(await run(command)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(list()).toEqual(['mine']);
});
