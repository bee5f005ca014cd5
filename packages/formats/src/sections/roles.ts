import { plainName } from '../text/names.js';
import type { Variable } from '../variables/types.js';

/** What a variable of an IIR filter is for. `lengths` are MATLAB's counts of the values in each row. */
export type Role = 'b' | 'a' | 'sos' | 'gain' | 'lengths';

const WORDS: readonly (readonly [Role, RegExp])[] = [
  ['gain', /(^|_)(g|k|sv|gain|scale_?values?|scale|scaling|factor)(?=\d*(_|$))/],
  ['b', /(^|_)(b|num|numer|numerator)(?=\d*(_|$))/],
  ['a', /(^|_)(a|den|denom|denominator)(?=\d*(_|$))/],
  ['sos', /(^|_)sos(?=\d*(_|$))/],
  ['lengths', /(^|_)[nd]l(?=\d*(_|$))/],
];

function wordsIn({ name = '' }: Variable): string {
  return plainName(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'));
}

export function roleOf(variable: Variable): Role | undefined {
  const words = wordsIn(variable);
  // In C, NUM_TAPS is no numerator, and in "decimation factor" there is no gain.
  const [role] = WORDS.find(([, pattern]) => pattern.test(words)) ?? [];
  if (role === 'gain')
    return /decim|interp|sampl|full|quality|(^|_)q(_|$)|db/.test(words) ? undefined : role;
  return variable.isScalar && words.length > 1 ? undefined : role;
}

/** What is left of its name without its role: `lp` of `b_lp`. The variables of one filter share that. */
export function tagOf(variable: Variable): string {
  return plainName(
    WORDS.reduce((name, [, pattern]) => name.replace(pattern, ''), wordsIn(variable)),
  );
}
