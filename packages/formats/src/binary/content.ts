import { latin1 } from '../source.js';
import type { ByteSource } from '../source.js';

const BYTES_TO_SNIFF = 512;
const LINE_THAT_ENDS_IN_A_NUMBER = /\d[,; \t]*[\r\n]/;
const MOST_ODD_SHARE = 0.1;

function startAsText(source: ByteSource): { text: string; odd: RegExp } {
  const start = latin1(source, 0, 4);
  const decoded = (encoding: string): string =>
    new TextDecoder(encoding).decode(source.read(0, BYTES_TO_SNIFF));
  // Any 16-bit samples are valid UTF-16, so there only ASCII speaks for text.
  const notAscii = /[^\s -~]/g;
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return { text: decoded('utf-16le'), odd: notAscii };
  if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) return { text: decoded('utf-16be'), odd: notAscii };
  return { text: decoded('utf-8'), odd: /[^\s -~\xa0-\ufffc]/g };
}

/** Whether the file starts as no text does, in any of the encodings that text may have. */
export function isBinary(source: ByteSource): boolean {
  const { text, odd } = startAsText(source);
  if (text.includes('\0')) return true;
  if (LINE_THAT_ENDS_IN_A_NUMBER.test(text)) return false;
  return (text.match(odd)?.length ?? 0) > MOST_ODD_SHARE * text.length;
}

/** Whether the file starts with lines of numbers, as raw samples all but never do. */
export function isClearlyText(source: ByteSource): boolean {
  const { text, odd } = startAsText(source);
  return !odd.test(text) && LINE_THAT_ENDS_IN_A_NUMBER.test(text);
}
