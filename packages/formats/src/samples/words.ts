import { at, InputError } from '@tapwright/core';
import { peek } from '../text/peek.js';
import { LINES_TO_SNIFF } from '../text/table.js';
import type { Row } from '../text/table.js';
import { skipTitle } from '../text/titles.js';
import { lineHas } from '../text/tokens.js';
import { bareWordReader, titleCount, WORD_EXTENSIONS, wordLines } from '../text/word-lines.js';
import { unsignedWord } from '../text/words.js';
import type { WordRule } from '../text/words.js';
import { columnNamed, tableSamples } from './table.js';
import type { SampleOptions, Samples } from './types.js';

/** Hex or binary words, as in a file for `$readmemh`, or in the columns of a table. */
export function readWordSamples(
  lines: Iterable<string>,
  extension: string,
  options: SampleOptions,
  rule: WordRule,
): Samples {
  const { head, all } = peek(wordLines(lines), LINES_TO_SNIFF);
  const start = titleCount(head);
  if (start === head.length)
    throw new InputError('The file holds no row of words. Check that it is the right one.');
  const titles = head.slice(0, start).map((title) => title.map(({ text }) => text));
  titles.forEach((title, index) =>
    skipTitle({ text: title.join(' '), line: at(at(head, index), 0).line }, rule.warn),
  );
  const heading = titles.findLast(({ length }) => length === at(head, start).length);
  const {
    column = options.variable === undefined ? undefined : columnNamed(heading, options.variable),
  } = options;
  // To $readmemh, the ends of lines mean nothing.
  const { length } = at(head, start);
  const isList =
    WORD_EXTENSIONS.test(extension) &&
    column === undefined &&
    !options.keepRows &&
    (length === 1 || length !== options.lanes);

  const isWanted = (_: unknown, place: number): boolean => column === undefined || place === column;
  const examples = head
    .slice(start)
    .flatMap((line) => line.filter(({ text }) => !text.startsWith('@')).filter(isWanted));
  const { read } = bareWordReader(examples, { kind: options.words, extension }, rule);
  function* rows(): Generator<Row> {
    let [lineCount, address] = [0, 0];
    for (const tokens of all) {
      if (lineCount++ < start) continue;
      const cells = tokens.flatMap((token, place) => {
        if (!token.text.startsWith('@')) {
          address++;
          return isWanted(token, place) ? read(token) : 0;
        }
        if (unsignedWord({ ...token, text: token.text.slice(1) }, 16) === BigInt(address))
          return [];
        throw new InputError(
          `${lineHas(token)}, but the next sample is at ${address.toString(16)}. List them in order, without gaps.`,
        );
      });
      const { line } = at(tokens, 0);
      if (isList) yield* cells.map((cell) => ({ line, cells: [cell] }));
      else if (cells.length > 0) yield { line, cells };
    }
  }
  return tableSamples(
    { heading: isList ? undefined : heading, rows: rows() },
    'text',
    options,
    rule.warn,
  );
}
