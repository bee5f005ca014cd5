import { at } from '@tapwright/core';
import { findOutside, nesting } from '../text/tokens.js';
import type { CodeToken, Token } from '../text/tokens.js';

export type Language = 'C' | 'Verilog' | 'VHDL';

/** `int h[3] = value`, in a declaration or as a statement. */
export interface Assignment {
  /** All that stands before the operator. */
  readonly declarator: readonly CodeToken[];
  readonly name: Token;
  /** The dimensions or indices behind the name. */
  readonly suffix: readonly CodeToken[];
  readonly operator?: CodeToken;
  readonly value: readonly CodeToken[];
  /** Set if the value is a list in braces, or VHDL's in round brackets. */
  readonly isAggregate: boolean;
}

/** Where the name ends. Verilog's `reg [7:0] h` has brackets before it, and C may have a macro behind. */
function endOfName(declarator: readonly CodeToken[], language: Language): number {
  const startsSuffix = (token: CodeToken, start: number): boolean => {
    if (language === 'VHDL' && token.text === ':') return true;
    if (!/^[[(]$/.test(token.text) || declarator[start - 1]?.kind !== 'name') return false;
    const behind = declarator[findOutside(declarator, start, (each) => nesting(each) <= 0)];
    return !behind || (language === 'C' && /^([A-Z_]+|__\w+)$/.test(behind.text));
  };
  return findOutside(declarator, 0, startsSuffix);
}

function assignmentOf(
  parts: Pick<Assignment, 'declarator' | 'operator' | 'value'>,
  language: Language,
): Assignment {
  const { declarator, value } = parts;
  const end = endOfName(declarator, language);
  const last = declarator[end - 1];
  const isConstant = declarator[end]?.text === ':';
  const opener = value[value[0]?.text === "'" ? 1 : 0]?.text;
  return {
    ...parts,
    name: last?.kind === 'name' ? last : { text: 'unnamed', line: value[0]?.line ?? 0 },
    suffix: isConstant ? [] : declarator.slice(end),
    isAggregate: opener === '{' || (isConstant && opener === '('),
  };
}

function endOfValue(tokens: readonly CodeToken[], first: number): number {
  // In "h[0] = 1, 2;" the 2 must not be lost, so there a comma only counts before another assignment.
  const isElement = tokens[first - 2]?.text === ']' && tokens[first]?.text !== '{';
  const isEnd = (token: CodeToken, place: number): boolean =>
    token.text === ';' ||
    nesting(token) < 0 ||
    (token.text === ',' && (!isElement || /^[[=]$/.test(tokens[place + 2]?.text ?? '')));
  return findOutside(tokens, first, isEnd);
}

/** Every assignment in the code, at whatever depth. */
export function* assignmentsOf(
  tokens: readonly CodeToken[],
  language: Language,
): Generator<Assignment> {
  let start = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = at(tokens, index);
    // C++ needs no = before a list, and a file that is made to be included has only the braces.
    const opensList =
      token.text === '{' &&
      /^[-.\d{]/.test(tokens[index + 1]?.text ?? '') &&
      tokens[index - 1]?.text !== ')';
    if (opensList || (token.kind === 'symbol' && /^[:<+*/-]?=$/.test(token.text))) {
      const first = opensList ? index : index + 1;
      const end = endOfValue(tokens, first);
      const [declarator, value] = [tokens.slice(start, index), tokens.slice(first, end)];
      if (value.length > 0)
        yield assignmentOf(
          { declarator, operator: opensList ? undefined : token, value },
          language,
        );
      index = end;
      start = end + 1;
    } else if (/^([;{}]|begin|is)$/i.test(token.text)) {
      start = index + 1;
    }
  }
}
