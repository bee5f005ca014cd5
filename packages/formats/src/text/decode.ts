import { InputError } from '@tapwright/core';
import { latin1 } from '../source.js';
import type { ByteSource } from '../source.js';

const CHUNK_BYTES = 1 << 16;
const LINE_BREAK = /\r\n|\r|\n/;

/** Files that people mistake for text, by how they start. */
const BINARY_FORMATS: readonly (readonly [magic: string, what: string])[] = [
  ['PK\x03\x04', 'a spreadsheet or a zip archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['MATLAB ', 'a MATLAB .mat file'],
  ['\x1f\x8b', 'compressed with gzip'],
  ['\xff\xfe\x00\x00', 'UTF-32 text'],
];

function encodingOf(source: ByteSource): string {
  const start = latin1(source, 0, 512);
  const refuse = (what: string): InputError =>
    new InputError(`The file is ${what}, which cannot be read. Save it as CSV or plain text.`);
  const known = BINARY_FORMATS.find(([magic]) => start.startsWith(magic));
  if (known && (known[0] !== 'MATLAB ' || start.includes('MAT-file'))) throw refuse(known[1]);
  if (start.startsWith('\xff\xfe') || /^([^\0]\0){2}/.test(start)) return 'utf-16le';
  if (start.startsWith('\xfe\xff') || /^(\0[^\0]){2}/.test(start)) return 'utf-16be';
  if (start.includes('\0')) throw refuse('binary data');
  // A legacy code page differs from UTF-8 only in titles and comments, which are skipped.
  return 'utf-8';
}

/** The lines of a text file in UTF-8 or UTF-16, with any line endings. */
export function* linesOf(source: ByteSource): Generator<string> {
  const decoder = new TextDecoder(encodingOf(source));
  let unfinished = '';
  let endedInReturn = false;
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    let text = decoder.decode(source.read(offset, CHUNK_BYTES), { stream: true });
    if (endedInReturn && text.startsWith('\n')) text = text.slice(1);
    endedInReturn = text.endsWith('\r');
    const lines = text.split(LINE_BREAK);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  yield withoutEndMark(unfinished);
}

/** The whole of a text file, with Unix line endings. */
export function textOf(source: ByteSource): string {
  const text = new TextDecoder(encodingOf(source)).decode(source.read(0, source.size));
  return withoutEndMark(text.replace(/\r\n?/g, '\n'));
}

/** Old DOS tools end a file with Ctrl-Z. */
function withoutEndMark(text: string): string {
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/** Full-width digits and punctuation, and the typographer's minus sign, become ASCII. */
export function inAscii(text: string): string {
  return text
    .replace(/[\uff01-\uff5e\u3000]/g, (character) => character.normalize('NFKC'))
    .replaceAll('\u3001', ',')
    .replaceAll('\u2212', '-');
}

/** Replaces matches by spaces, keeping their line breaks, so that line numbers stay right. */
export function blankOut(text: string, pattern: RegExp): string {
  return text.replace(pattern, (match) => ` ${match.replace(/[^\n]+/g, '')}`);
}

export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split('\n').length;
}
