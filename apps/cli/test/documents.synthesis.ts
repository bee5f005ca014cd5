import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';
import { blocksIn } from './pages.js';

const root = new URL('../../../', import.meta.url);
const pages = [
  'README.md',
  'apps/cli/README.md',
  ...readdirSync(new URL('docs', root)).map((page) => `docs/${page}`),
  ...readdirSync(new URL('plugins', root)).map((plugin) => `plugins/${plugin}/README.md`),
];
// Blocks of other languages need an install or another tool, and have tests of their own.
const commandsIn = (page) =>
  blocksIn(page, 'sh')
    .join('')
    .replaceAll('\\\n', '')
    .match(/(?<=^npx tapwright ).*/gm) ?? [];

it.each(pages.filter((page) => commandsIn(page).length > 0))(
  'the commands in %s work',
  async (page) => {
    const [project] = blocksIn(page, 'json').filter((text) => text.includes('"cores"'));
    const [chain] = blocksIn(page, 'json').filter((text) => text.includes('"stages"'));
    const { run, folder } = workspace({
      ...(project && { 'tapwright.config.json': project }),
      ...(chain && { 'narrow.json': chain }),
    });
    cpSync(new URL('examples', root), join(folder, 'examples'), { recursive: true });
    for (const command of commandsIn(page)) {
      const { status, stderr } = await run(command.replace(/#.*/, ''));
      expect(status, `${command}\n${stderr}`).toBe(0);
    }
  },
);
