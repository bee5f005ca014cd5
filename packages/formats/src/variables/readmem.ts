import { at, chunks, InputError } from '@tapwright/core';
import { skipTitle } from '../text/titles.js';
import type { Token } from '../text/tokens.js';
import { bareWordReader, titleCount, wordLines } from '../text/word-lines.js';
import { unsignedWord } from '../text/words.js';
import { MemoryImage } from './addresses.js';
import { statedFormat } from './stated.js';
import type { Contents, Reading } from './types.js';

/** Behind each coefficient, Vivado lists in decimal where its simulation model keeps it. */
function isVivadoTable(lines: readonly (readonly Token[])[]): boolean {
  const isRow = ([word, ...places]: readonly Token[]): boolean =>
    places.length >= 2 &&
    places.every(({ text }) => /^\d+$/.test(text) && text.length < (word?.text.length ?? 0));
  return (
    lines.length > 0 && lines.every((line) => isRow(line) && line.length === at(lines, 0).length)
  );
}

/** A file for `$readmemh` or `$readmemb`, or a Xilinx `.mif`: bare words, without width or sign. */
export function readWordFile({ text, extension, words, wordRule, warn }: Reading): Contents {
  if (/^\s*:[\da-f]{10}/i.test(text)) {
    throw new InputError('The file is Intel HEX, which cannot be read. Save it as .mif instead.');
  }
  const all = [...wordLines(text.split('\n'))];
  const start = titleCount(all);
  for (const title of all.slice(0, start)) {
    skipTitle({ text: title.map((run) => run.text).join(' '), line: at(title, 0).line }, warn);
  }
  const lines = all.slice(start);
  if (extension === 'mif' && isVivadoTable(lines)) {
    throw new InputError(
      "The file has several columns, as Vivado writes them for a FIR Compiler's simulation, with padding and " +
        'in its own order. Use the .coe file of that core, or the Coefficient Vector in its .xci.',
    );
  }

  const image = new MemoryImage(warn);
  let address = 0n;
  for (const token of lines.flat()) {
    if (token.text.startsWith('@'))
      address = unsignedWord({ ...token, text: token.text.slice(1) }, 16);
    else image.set(address++, token);
  }
  const tokens = image.words();
  if (tokens.length === 0) return { format: 'words', variables: [] };
  const { stated, words: format } = statedFormat(text);
  const saysHex = stated && /, in hex\b/.test(text) ? 'hex' : undefined;
  const { kind, read } = bareWordReader(
    tokens,
    { kind: words ?? saysHex, extension, stated: format },
    wordRule,
  );
  const values = tokens.map(read);
  const { length } = at(lines, 0);
  const isTable =
    length > 1 &&
    lines.length * length === values.length &&
    lines.every((line) => line.length === length);
  return {
    format: kind === 'float' ? 'IEEE 754 words' : `${kind} words`,
    variables: [isTable ? { rows: chunks(values, length), rowsAre: 'lines' } : { rows: [values] }],
    stated,
  };
}
