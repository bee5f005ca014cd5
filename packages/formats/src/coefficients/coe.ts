import { InputError, quoted } from '@tapwright/core';
import { tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Contents, Reading } from './options.js';
import { integerWords, statedWidth } from './words.js';

export const COE_MARK = /^[^\n#%/]*\b(coefdata|memory_initialization_vector)\s*=/im;

const STATEMENT_START = /^\s*(\w+)\s*=/;
const KNOWN_START = /^\s*(radix|coefdata|coefficient_width|memory_initialization_\w+)\s*=/i;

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
        if (/^[\s,]*-?\d[-\d\s,.]*$/.test(part)) throw strayText(part, line);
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
      const tokens = tokensOf(part.replace(STATEMENT_START, ''), line);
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

/** A Xilinx `.coe` file, for a filter or for a memory. */
export function readCoe(reading: Reading): Contents {
  const statements = statementsOf(reading.text);
  const tokens = statements.get('coefdata') ?? statements.get('memory_initialization_vector');
  if (!tokens)
    throw new InputError('A .coe file needs "coefdata = ...;". Add it before the values.');

  const [radixToken] =
    statements.get('radix') ?? statements.get('memory_initialization_radix') ?? [];
  const radix = Number(radixToken?.text ?? 10);
  if (radix !== 2 && radix !== 10 && radix !== 16) {
    throw new InputError(
      `The radix is ${quoted(radixToken?.text ?? '')}, but it must be 2, 10 or 16.`,
    );
  }
  const [widthToken] = statements.get('coefficient_width') ?? [];
  const coeffWidth = widthToken && statedWidth(widthToken);
  const values =
    radix === 10 ? tokens.map(requireDecimal) : integerWords(tokens, radix, reading, coeffWidth);
  return { format: `Xilinx .coe, radix ${radix}`, sets: [values], stated: { coeffWidth } };
}
