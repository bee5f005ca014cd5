// A spelling is text with gaps for what only running the script would tell. Each gap has a number,
// so `fir_$i` is known to be the same name twice for as long as `i` is not set again.
import { at } from '@tapwright/core';

/** A script holds no NUL, so it can enclose a gap's number. */
const GAP_MARK = '\0';
let gaps = 0;

export function newGap(): string {
  return `${GAP_MARK}${gaps++}${GAP_MARK}`;
}

export function isKnown(spelling: string): boolean {
  return !spelling.includes(GAP_MARK);
}

/** Whether some way to fill their gaps could make two spellings equal. */
export function mayBeEqual(one: string, other: string): boolean {
  const [first, second] = [knownPieces(one), knownPieces(other)];
  if (first.length === 1) return fits(one, second);
  if (second.length === 1) return fits(other, first);
  const startsAgree = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);
  const endsAgree = (a: string, b: string): boolean => a.endsWith(b) || b.endsWith(a);
  return startsAgree(at(first, 0), at(second, 0)) && endsAgree(at(first, -1), at(second, -1));
}

function knownPieces(spelling: string): string[] {
  return spelling.split(GAP_MARK).filter((_, index) => index % 2 === 0);
}

/** Whether the text consists of the pieces in their order, with anything between them. */
function fits(text: string, pieces: readonly string[]): boolean {
  const [first, last] = [at(pieces, 0), at(pieces, -1)];
  if (pieces.length === 1) return text === first;
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  let position = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return position <= text.length - last.length;
}
