import { at, InputError, quoted } from '@tapwright/core';
import Papa from 'papaparse';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { peek } from '../text/peek.js';
import { LINES_TO_SNIFF } from '../text/table.js';
import type { Row } from '../text/table.js';
import type { Token } from '../text/tokens.js';
import { wordReader } from '../text/words.js';
import type { Radix, WordRule } from '../text/words.js';
import { columnNamed, tableSamples } from './table.js';
import type { SampleOptions, Samples } from './types.js';

export const ILA_MARK = /(^|[,;\t])"?(Sample in (Buffer|Window)"?[,;\t]|Radix - )/m;

/** What the ILA adds in front of the probes. */
const BOOKKEEPING = /^(Sample in (Buffer|Window)|TRIGGER|GAP)$/i;
const RADICES: Readonly<Record<string, Radix>> = { HEX: 16, BINARY: 2, OCTAL: 8 };

function* cellLines(lines: Iterable<string>): Generator<Token[]> {
  let line = 0;
  let delimiter: string | undefined;
  for (const text of lines) {
    line++;
    if (/^[\s,;]*(#.*)?$/.test(text) || (!delimiter && !/[,;\t]/.test(text))) continue;
    delimiter ??= /[;\t]/.exec(text)?.[0] ?? ',';
    const cells = text.includes('"')
      ? (Papa.parse<string[]>(text, { delimiter }).data[0] ?? [])
      : text.split(delimiter);
    const trimmed = cells.map((cell) => ({ text: cell.trim(), line }));
    yield trimmed.slice(0, trimmed.findLastIndex((cell) => cell.text !== '') + 1);
  }
}

function probeReader(
  name: Token,
  radix: string,
  examples: readonly Token[],
  rule: WordRule,
): (token: Token) => Value {
  if (/^((UN)?SIGNED|DECIMAL)$/.test(radix)) return requireDecimal;
  const base = RADICES[radix];
  if (!base) {
    throw new InputError(
      `The radix of ${quoted(name.text)} is ${quoted(radix)}. Export it as HEX, BINARY, OCTAL, SIGNED or UNSIGNED.`,
    );
  }
  const [, high, low] = /\[(\d{1,3}):(\d{1,3})\]$/.exec(name.text) ?? [];
  const isBit = high === undefined && examples.every(({ text }) => /^[01]$/.test(text));
  const width = high === undefined ? undefined : Math.abs(Number(high) - Number(low)) + 1;
  return wordReader(examples, base, rule, isBit || width === 1 ? { signed: false } : { width });
}

/** A capture of Vivado's Integrated Logic Analyzer. Its Radix row says how each probe is written. */
export function readIla(lines: Iterable<string>, options: SampleOptions, rule: WordRule): Samples {
  const { head, all } = peek(cellLines(lines), LINES_TO_SNIFF);
  const radixRow = head.findIndex((cells) =>
    cells.some(({ text }) => /^(Radix - |UNSIGNED$)/.test(text)),
  );
  const nameRow =
    radixRow > 0
      ? radixRow - 1
      : head.findIndex((cells) => cells.some(({ text }) => BOOKKEEPING.test(text)));
  const names = head[nameRow];
  if (!names)
    throw new InputError('The Radix row has no names above it. Export the capture again.');
  const start = Math.max(nameRow, radixRow) + 1;
  const heading = names.map(({ text }) => text);
  const {
    column = options.variable === undefined ? undefined : columnNamed(heading, options.variable),
  } = options;
  const isWanted = (name: string, place: number): boolean =>
    column === undefined ? !BOOKKEEPING.test(name) : place === column;
  const probes = heading.filter(isWanted);
  if (column === undefined && probes.length > (options.lanes ?? probes.length)) {
    const choices = heading.flatMap((name, place) =>
      isWanted(name, place) ? `${place} for ${quoted(name)}` : [],
    );
    throw new InputError(
      `The capture has ${probes.length} probes. Pick one with --column ${choices.slice(0, 12).join(', ')}.`,
      'column',
    );
  }

  const readers = names.map((name, place) => {
    if (!isWanted(name.text, place)) return undefined;
    const examples = head.slice(start).flatMap((cells) => cells[place] ?? []);
    const stated =
      head[radixRow]?.[place]?.text.replace('Radix - ', '') ??
      (BOOKKEEPING.test(name.text) ? 'UNSIGNED' : options.words);
    if (stated === undefined)
      rule.warn(
        `The capture gives no radix for ${quoted(name.text)}, so it was read as decimal. Vivado's usual one is --words hex.`,
      );
    return probeReader(name, stated?.toUpperCase() ?? 'SIGNED', examples, rule);
  });
  function* rows(): Generator<Row> {
    let count = 0;
    for (const cells of all) {
      if (count++ < start) continue;
      const { line } = at(cells, 0);
      if (cells.length !== heading.length) {
        throw new InputError(
          `Line ${line} has ${cells.length} cells, but there are ${heading.length} names. Export the capture again.`,
        );
      }
      // Columns that are not wanted keep their places, so that --column counts them all.
      yield {
        line,
        cells: cells.map(
          (cell, place) => readers[place]?.(cell) ?? (options.column === undefined ? undefined : 0),
        ),
      };
    }
  }
  return tableSamples(
    { heading, rows: rows() },
    'text',
    { ...options, variable: undefined },
    rule.warn,
  );
}
