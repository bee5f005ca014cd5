import { InputError, quoted } from '@tapwright/core';

/** A run of text with the line that it is on, counted from 1. */
export interface Token {
  readonly text: string;
  readonly line: number;
}

/** A token of a file that is written in a programming language. */
export interface CodeToken extends Token {
  readonly kind: 'number' | 'name' | 'string' | 'symbol';
  /** Where it starts in its line, from 0. */
  readonly column: number;
  /** Set if white space or a comment comes before it. */
  readonly isSpaced: boolean;
  /** Set for the first token of a line that continues no other. */
  readonly startsLine: boolean;
}

/** What each language leaves unsaid. A continuation takes the end of its line with it. */
const SYNTAXES = {
  c: { comment: /\/\*[^]*?\*\/|\/\/.*/y, continuation: /\\[ \t]*\n/y },
  vhdl: { comment: /\/\*[^]*?\*\/|--.*/y, continuation: undefined },
  matlab: { comment: /%\{[ \t]*\n[^]*?\n[ \t]*%\}|[%#].*/y, continuation: /\.\.\..*\n/y },
  python: { comment: /#.*|"""[^]*?"""|'''[^]*?'''/y, continuation: /\\[ \t]*\n/y },
  // Pasted from either. "// 4" alone is Python's division, and "..." within a line is NumPy's gap.
  script: {
    comment: /%\{[ \t]*\n[^]*?\n[ \t]*%\}|[%#].*|\/\/(?![ \t]*[\d.]+[ \t]*$).*|"""[^]*?"""/my,
    continuation: /(\.\.\.[ \t]*(%.*)?|\\[ \t]*)\n/y,
  },
} as const;

export type Syntax = keyof typeof SYNTAXES;

/** A number takes all the letters that touch it, so that none is mistaken for a name. */
const PATTERNS: readonly (readonly [CodeToken['kind'], RegExp])[] = [
  ['number', /\d*'s?[bodh][\da-fxz_]+(?![\w'])|[box]"[^"\n]*"|0x[\w]+/iy],
  ['number', /(\d[\d_]*(\.(?![*/^']|\.\.)\d*)?|\.\d+)(e[+-]\d)?(\w|\.\d)*/iy],
  ['name', /[\p{L}_$`][\p{L}\p{N}_$]*(\.[\p{L}_][\p{L}\p{N}_]*|::\w+)*/uy],
  ['string', /"[^"\n]*"|(?<![\w)\]}.'])'(?!\{)[^'\n]*'/y],
  ['symbol', /\.\.\.|\.[*/^']|\*\*|<<|>>|=>|[:<>=!~+*/-]=|&&|\|\||[^]/uy],
];
const SPACE = /\s+/y;

function matchAt(pattern: RegExp | undefined, text: string, offset: number): string | undefined {
  if (!pattern) return undefined;
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** Cuts code into tokens. Only white space and comments are left out. */
export function tokenise(text: string, syntax: Syntax): CodeToken[] {
  const { comment, continuation } = SYNTAXES[syntax];
  const tokens: CodeToken[] = [];
  let [line, lineStart, isSpaced, startsLine] = [1, 0, true, true];
  for (let offset = 0; offset < text.length;) {
    const continued = matchAt(continuation, text, offset);
    const skipped = continued ?? matchAt(SPACE, text, offset) ?? matchAt(comment, text, offset);
    if (skipped !== undefined) {
      const lastBreak = skipped.lastIndexOf('\n');
      if (lastBreak >= 0) {
        line += skipped.split('\n').length - 1;
        lineStart = offset + lastBreak + 1;
        startsLine ||= continued === undefined;
      }
      isSpaced = true;
      offset += skipped.length;
      continue;
    }
    if (text.startsWith('/*', offset) && (syntax === 'c' || syntax === 'vhdl')) {
      throw new InputError(`The comment on line ${line} never ends. Is the file cut short?`);
    }
    for (const [kind, pattern] of PATTERNS) {
      const found = matchAt(pattern, text, offset);
      if (found === undefined) continue;
      tokens.push({ kind, text: found, line, column: offset - lineStart, isSpaced, startsLine });
      offset += found.length;
      break;
    }
    isSpaced = startsLine = false;
  }
  return tokens;
}

/** Cuts a flat list into the runs between its commas and white space. */
export function runsOf(text: string, firstLine = 1): Token[] {
  return text
    .split('\n')
    .flatMap((line, index) =>
      (line.match(/[^\s,]+/g) ?? []).map((run) => ({ text: run, line: firstLine + index })),
    );
}

/** The tokens as they were written. */
export function spelling(tokens: readonly CodeToken[]): string {
  return tokens
    .map(({ text, isSpaced }, index) => (isSpaced && index > 0 ? ` ${text}` : text))
    .join('');
}

/** How a message about a token starts. */
export function lineHas({ text, line }: Token): string {
  return `Line ${line} has ${quoted(text)}`;
}

/** By how much a token changes the depth in brackets. */
export function nesting({ kind, text }: CodeToken): number {
  if (kind !== 'symbol') return 0;
  return Number('([{'.includes(text)) - Number(')]}'.includes(text));
}

/** The index of the first token from `start` on that is in no further brackets and passes a test. */
export function findOutside(
  tokens: readonly CodeToken[],
  start: number,
  isWanted: (token: CodeToken, index: number) => boolean,
): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    const token = tokens[index] as CodeToken;
    if (depth === 0 && isWanted(token, index)) return index;
    depth = Math.max(0, depth + nesting(token));
  }
  return tokens.length;
}
