import { chunks, InputError, quoted } from '@tapwright/core';
import type { Quantised } from '@tapwright/core';
import { extensionOf } from '../source.js';
import { formatComment } from '../variables/stated.js';

const C_WIDTHS = [8, 16, 32, 64];
const VALUES_IN_A_LINE = 8;

function coeText({ values, width, fraction }: Quantised): string {
  return `; ${formatComment(width, fraction)}\nradix = 10;\ncoefdata =\n${values.join(',\n')};\n`;
}

function cText({ values, width, fraction }: Quantised): string {
  const bits = C_WIDTHS.find((each) => each >= width) ?? 64;
  const lines = chunks(values, VALUES_IN_A_LINE).map((line) => `    ${line.join(', ')}`);
  return (
    `/* ${formatComment(width, fraction)} */\n#include <stdint.h>\n\n` +
    `static const int${bits}_t taps[${values.length}] = {\n${lines.join(',\n')}\n};\n`
  );
}

/** Integers need no comment, and so stay readable for any tool. */
function columnText({ values, width, fraction }: Quantised): string {
  return `${fraction === 0 ? '' : `# ${formatComment(width, fraction)}\n`}${values.join('\n')}\n`;
}

function memText({ values, width, fraction }: Quantised): string {
  const wordOf = (value: bigint): string =>
    BigInt.asUintN(width, value)
      .toString(16)
      .padStart(Math.ceil(width / 4), '0');
  return `// ${formatComment(width, fraction)}, in hex\n${values.map(wordOf).join('\n')}\n`;
}

const WRITERS = new Map([
  ['coe', coeText],
  ['h', cText],
  ['c', cText],
  ['csv', columnText],
  ['txt', columnText],
  ['', columnText],
  ['mem', memText],
  ['hex', memText],
]);

/** Quantised taps in the format that a file's name says. A comment keeps their width and binary point. */
export function coefficientText(name: string, taps: Quantised): string {
  const extension = extensionOf(name);
  const write = WRITERS.get(extension);
  if (write) return write(taps);
  throw new InputError(
    `--output ends in ${quoted(`.${extension}`)}, which names no format for taps. Use .coe, .h, .csv or .mem.`,
    'output',
  );
}
