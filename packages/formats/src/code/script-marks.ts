import { at } from '@tapwright/core';
import { numbering } from '../text/names.js';
import { findOutside, nesting, spelling, tokenise } from '../text/tokens.js';
import type { CodeToken, Syntax } from '../text/tokens.js';
import type { Reading } from '../variables/types.js';
import { CONVERSIONS } from './conversions.js';
import { statementsOf } from './statements.js';
import type { Statement } from './statements.js';

export const SYNTAXES: Readonly<Record<string, Syntax>> = { m: 'matlab', py: 'python' };
/** No first element of a list has more tokens. */
const LONGEST_ELEMENT = 64;

/** Whether a list starts in the tokens. `h[3]` and "(3 dB)" start none. */
export function hasList(tokens: readonly CodeToken[]): boolean {
  return tokens.some((token, index) => {
    const [before, next, second] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    const isIndex = before?.kind === 'name' && !token.isSpaced;
    if (
      nesting(token) <= 0 ||
      isIndex ||
      !next ||
      (next.kind === 'name' && !CONVERSIONS.test(next.text) && token.text === '(')
    )
      return false;
    if (token.text !== '(') return next.kind !== 'name' || !/^[\]}]$/.test(second?.text ?? '');
    const inner = tokens.slice(index + 1, index + LONGEST_ELEMENT);
    return (
      inner[findOutside(inner, 0, ({ text }) => /^[,)]$/.test(text))]?.text === ',' &&
      second?.kind !== 'name'
    );
  });
}

/** A row of a table has numbers outside any brackets, and is no assignment. */
function isTableRow({ tokens, operator }: Statement): boolean {
  if (operator && at(tokens, 0).kind !== 'number') return false;
  const isCell = ({ kind }: CodeToken, index: number): boolean =>
    kind === 'number' &&
    !/^\.?[*/^]/.test(tokens[index + 1]?.text ?? '') &&
    tokens[index + 1]?.kind !== 'name' &&
    tokens
      .slice(Math.max(0, index - 2), index)
      .every(
        ({ text }, place, before) =>
          /^[-+,;]$/.test(text) || (place === 0 && before[1]?.text === ','),
      );
  return findOutside(tokens, 0, isCell) < tokens.length;
}

/** Whether text holds lists in brackets, or values one by one as in `b0 = 0.5`, and no table. */
export function isScript({ text, extension, decimal }: Reading): boolean {
  if (!/[[({=:]/.test(text)) return false;
  const statements = statementsOf(tokenise(text, SYNTAXES[extension] ?? 'script'));
  const holdsLists = statements.some(({ value }) => hasList(value));
  if (extension in SYNTAXES && holdsLists) return true;
  if (statements.some(isTableRow)) return false;
  if (holdsLists) return true;
  const isNumbered = ({ target, operator }: Statement): boolean =>
    operator !== undefined && numbering(spelling(target)) !== undefined;
  return (
    extension in SYNTAXES ||
    (statements.some(isNumbered) && decimal !== 'comma' && !/\d,\d/.test(text))
  );
}
