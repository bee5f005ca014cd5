import { C_MARK, readHeader, VHDL_MARK } from '../code/headers.js';
import { isScript } from '../code/script-marks.js';
import { readScript } from '../code/script.js';
import { peek } from '../text/peek.js';
import { LINES_TO_SNIFF } from '../text/table.js';
import { looksLikeWords, WORD_EXTENSIONS, wordLines } from '../text/word-lines.js';
import { COE_MARK, readCoe } from './coe.js';
import { CONSOLE_MARK, readConsole } from './console.js';
import { FCF_MARK, readFcf } from './fcf.js';
import { FTR_MARK, readFtr } from './ftr.js';
import { GNU_RADIO_MARK, readGnuRadio } from './gnuradio.js';
import { MIF_MARK, readMif } from './mif.js';
import { OCTAVE_MARK, readOctave } from './octave.js';
import { readPlain } from './plain.js';
import { readWordFile } from './readmem.js';
import type { Contents, Reading } from './types.js';

type Reader = (reading: Reading) => Contents;

/** Formats that their content gives away, whatever the file is called. */
const MARKED_FORMATS: readonly (readonly [RegExp, Reader])[] = [
  [COE_MARK, readCoe],
  [MIF_MARK, readMif],
  [GNU_RADIO_MARK, readGnuRadio],
  [FTR_MARK, readFtr],
  [FCF_MARK, readFcf],
  [OCTAVE_MARK, readOctave],
  [CONSOLE_MARK, readConsole],
];
const CODE_EXTENSIONS = /^(h|c|hpp|cpp|cc|inc|ino|s?vh?|vhdl?)$/;

/** The reader for text that is neither bare words nor a table. */
export function structuredReaderOf(reading: Reading): Reader | undefined {
  const { text, extension, words } = reading;
  const marked = MARKED_FORMATS.find(([mark]) => mark.test(text));
  if (marked) return marked[1];
  const areWords = words ? words !== 'decimal' : WORD_EXTENSIONS.test(extension);
  if (areWords && !/[={]/.test(text.replace(/(\/\/|#).*|\/\*[^]*?\*\//g, ''))) return undefined;
  if (CODE_EXTENSIONS.test(extension) || C_MARK.test(text) || VHDL_MARK.test(text))
    return readHeader;
  if (extension === 'coe' && text.includes('=')) return readCoe;
  if (extension === 'fcf') return readFcf;
  if (extension === 'ftr') return readFtr;
  return isScript(reading) ? readScript : undefined;
}

export function readText(reading: Reading): Contents {
  const { text, extension, words } = reading;
  const structured = structuredReaderOf(reading);
  if (structured) return structured(reading);
  const areWords = words
    ? words !== 'decimal'
    : WORD_EXTENSIONS.test(extension) ||
      looksLikeWords(peek(wordLines(text.split('\n')), LINES_TO_SNIFF).head);
  return areWords ? readWordFile(reading) : readPlain(reading);
}
