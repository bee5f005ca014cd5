import { readFileSync } from 'node:fs';

export const page = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');

/** The fenced blocks of a language in a Markdown page. */
export const blocksIn = (path, language) =>
  [...page(path).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(
    ([, text]) => text,
  );
