import { at } from '@tapwright/core';
import { findOutside, nesting } from '../text/tokens.js';
import type { CodeToken } from '../text/tokens.js';

/** A statement of a script, or a line of text among them. */
export interface Statement {
  readonly tokens: readonly CodeToken[];
  /** What stands before the value: the left of an assignment, or a label. */
  readonly target: readonly CodeToken[];
  /** `=` or `:`, if there is one. */
  readonly operator?: CodeToken;
  readonly value: readonly CodeToken[];
}

const PROMPT = /^(>>|>|\.\.\.)$/;

function isAssignment({ kind, text }: CodeToken): boolean {
  return kind === 'symbol' && /^([:+*/-]?=|:)$/.test(text);
}

/** Whether `name =`, `name[0] =` or `"name":` starts here. */
function startsAssignment(tokens: readonly CodeToken[], index: number): boolean {
  const [name, second, , , fifth] = tokens.slice(index, index + 5);
  if (!name || !second || name.kind === 'number' || name.kind === 'symbol') return false;
  return (
    isAssignment(second) || (nesting(second) > 0 && fifth !== undefined && isAssignment(fifth))
  );
}

function endOf(tokens: readonly CodeToken[], start: number): number {
  return findOutside(tokens, start, (token, index) => {
    if (index === start) return false;
    const before = at(tokens, index - 1).text;
    if (before === ';') return true;
    if (before === ',')
      return startsAssignment(tokens, index) || (token.startsLine && token.kind === 'name');
    // MATLAB and YAML put the value below its name.
    const awaitsValue = before === '=' || (before === ':' && nesting(token) > 0);
    return token.startsLine && !awaitsValue;
  });
}

function cut(all: readonly CodeToken[]): Statement {
  // Consoles put ">>" or "Out[3]:" in front.
  const echo = /^(In|Out)$/.test(all[0]?.text ?? '') && all[4]?.text === ':' ? 5 : 0;
  const skipped = all.findIndex((token, index) => index >= echo && !PROMPT.test(token.text));
  const tokens = all.slice(Math.max(skipped, 0), at(all, -1).text === ',' ? -1 : undefined);
  const equals = findOutside(tokens, 0, (token) => isAssignment(token) && token.text !== ':');
  const split = equals < tokens.length ? equals : findOutside(tokens, 0, isAssignment);
  if (split < tokens.length) {
    return {
      tokens,
      target: tokens.slice(0, split),
      operator: tokens[split],
      value: tokens.slice(split + 1),
    };
  }
  // In "low-pass [1 2 1]", the words are a label.
  const bracket = tokens.findIndex((token) => nesting(token) > 0);
  const label = tokens.slice(0, Math.max(bracket, 0));
  const isLabelled =
    tokens[bracket]?.text === '[' &&
    tokens[bracket].isSpaced &&
    label[0]?.kind === 'name' &&
    at(label, -1).kind !== 'symbol';
  return isLabelled
    ? { tokens, target: label, value: tokens.slice(bracket) }
    : { tokens, target: [], value: tokens };
}

/** The entries of a dictionary, if that is what the tokens are. */
function entriesOf(value: readonly CodeToken[]): readonly CodeToken[] | undefined {
  if (value[0]?.text !== '{' || value[2]?.text !== ':' || at(value, -1).text !== '}')
    return undefined;
  return value.slice(1, -1).map((token) => ({ ...token, startsLine: false }));
}

/** A statement ends with its line or at a semicolon, but not within brackets or after a comma. */
export function statementsOf(tokens: readonly CodeToken[], isTopLevel = true): Statement[] {
  const statements: Statement[] = [];
  for (let start = 0; start < tokens.length;) {
    const statement = cut(tokens.slice(start, (start = endOf(tokens, start))));
    const entries = isTopLevel ? entriesOf(statement.value) : undefined;
    for (const each of entries ? statementsOf(entries, false) : [statement]) {
      if (each.tokens.some(({ text }) => text !== ';')) statements.push(each);
    }
  }
  return statements;
}
