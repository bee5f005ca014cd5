import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { papersPage } from '../src/papers.js';

const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

it('docs/papers.md has all 22 papers, as the presets and their budgets have them now', async () => {
  const plugins = await Promise.all(
    readdirSync(inRepository('plugins')).map(async (folder) => ({
      folder,
      plugin: (await import(inRepository(`plugins/${folder}/src/index.ts`))).default,
      budgets: JSON.parse(
        readFileSync(inRepository(`plugins/${folder}/test/budgets.json`), 'utf8'),
      ),
    })),
  );
  const page = inRepository('docs/papers.md');
  const style = { ...(await resolveConfig(page)), parser: 'markdown', proseWrap: 'always' };
  const text = await format(papersPage(plugins), style);
  expect(text.match(/^## /gm).length).toBeGreaterThanOrEqual(22);
  await expect(text).toMatchFileSnapshot(page);
});
