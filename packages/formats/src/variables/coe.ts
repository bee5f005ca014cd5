import { InputError, quoted } from '@tapwright/core';
import { requireDecimal } from '../text/numbers.js';
import { lineHas, runsOf } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import { integerWords, statedWidth, storedDecimals } from '../text/words.js';
import { statedFormat } from './stated.js';
import { listVariable } from './types.js';
import type { Contents, Reading } from './types.js';

export const COE_MARK = /^[^\n#%/]*\b(coefdata|memory_initialization_vector)\s*=/im;

const STATEMENT_START = /^\s*(\w+)\s*=/;
const KNOWN_START = /^\s*(radix|coefdata|coefficient_width|memory_initialization_\w+)\s*=/i;
const LISTS = ['coefdata', 'memory_initialization_vector'];
const RADICES = ['radix', 'memory_initialization_radix'];

/** The values of each `keyword = ...;` statement, by keyword in lower case. */
function statementsOf(text: string): Map<string, Token[]> {
  const statements = new Map<string, Token[]>();
  let open: Token[] | undefined;
  text.split('\n').forEach((content, index) => {
    const line = index + 1;
    if (/^\s*;/.test(content)) return;
    for (const [position, part] of content.split(';').entries()) {
      if (position > 0) {
        open = undefined;
        if (/^[\s,]*[-+*/]*\.?\d[-+e\d\s,.]*$/.test(part)) throw strayText(part, line);
        // The rest of the line is a comment, unless it is plainly one more statement.
        if (!KNOWN_START.test(part)) break;
      }
      const keyword = STATEMENT_START.exec(part)?.[1]?.toLowerCase();
      if (keyword !== undefined) {
        if (statements.has(keyword)) {
          throw new InputError(`Line ${line} gives ${keyword} a second time. Keep only one.`);
        }
        statements.set(keyword, (open = []));
      }
      const tokens = runsOf(part.replace(STATEMENT_START, ''), line);
      if (tokens.length > 0 && !open) throw strayText(part, line);
      for (const token of tokens) open?.push(token);
    }
  });
  return statements;
}

function strayText(text: string, line: number): InputError {
  return new InputError(
    `Line ${line} has ${quoted(text.trim())} outside any statement. A semicolon ends the list: ` +
      'separate values with commas, and start comments with a semicolon.',
  );
}

/** The one statement that has any of these keywords. */
function oneOf(
  statements: ReadonlyMap<string, Token[]>,
  keywords: readonly string[],
): Token[] | undefined {
  const given = keywords.filter((keyword) => statements.has(keyword));
  if (given.length > 1)
    throw new InputError(`The file gives both ${given.join(' and ')}. Keep only one.`);
  return statements.get(given[0] ?? '');
}

function settingOf(
  statements: ReadonlyMap<string, Token[]>,
  keywords: readonly string[],
): Token | undefined {
  const tokens = oneOf(statements, keywords);
  const [value, extra] = tokens ?? [];
  if (extra)
    throw new InputError(
      `${lineHas(extra)} after the ${keywords[0]}. Put a semicolon between them.`,
    );
  if (tokens && !value)
    throw new InputError(`The ${keywords[0]} has no value. Give it one, or remove it.`);
  return value;
}

/** A Xilinx `.coe` file, for a filter or for a memory. */
export function readCoe({ text, wordRule, warn }: Reading): Contents {
  const statements = statementsOf(text);
  const tokens = oneOf(statements, LISTS);
  if (!tokens)
    throw new InputError('A .coe file needs "coefdata = ...;". Add it before the values.');
  for (const [keyword, [first]] of statements) {
    if ([...LISTS, ...RADICES, 'coefficient_width'].includes(keyword)) continue;
    warn(
      `${first ? `Line ${first.line}` : 'The file'} sets ${quoted(keyword)}, which is not known, and was not applied.`,
    );
  }

  const radixToken = settingOf(statements, RADICES);
  const radix = Number(radixToken?.text ?? 10);
  if (radix !== 2 && radix !== 10 && radix !== 16) {
    throw new InputError(
      `The radix is ${quoted(radixToken?.text ?? '')}, but it must be 2, 10 or 16.`,
    );
  }
  const padded = radixToken ? undefined : tokens.find((token) => /^0\d/.test(token.text));
  if (padded) warn(`${lineHas(padded)}, which was read as decimal, as the file gives no radix.`);
  const widthToken = settingOf(statements, ['coefficient_width']);
  const width = widthToken && statedWidth(widthToken);
  const { stated, words } = statedFormat(text);
  const decimals = statements.has('coefdata')
    ? (list: Token[]) => list.map(requireDecimal)
    : (list: Token[]) => storedDecimals(list, wordRule, width);
  const values =
    radix === 10
      ? decimals(tokens)
      : integerWords(tokens, radix, wordRule, { ...words, width: width ?? words.width });
  return {
    format: `Xilinx .coe, radix ${radix}`,
    variables: [listVariable(values)],
    stated: { ...stated, coeffWidth: width ?? stated?.coeffWidth },
  };
}
