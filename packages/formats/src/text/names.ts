/** What the names in a file say about the values beside them. */

const FACTOR =
  /^(g|k|sv|norm|(\w*_)?(gain|scale|scaling|factor|divisor|shift)(_?(factor|values?))?)$/i;
const DIVISOR = /^(a|div|den|denom|denominator)$/;
const OTHER_FACTOR = /decim|interp|sampl|full|horizontal|vertical|time|roll|quality|^q_/;
const SETTING =
  /^(f_?(s|c|pass|stop)\d?|n|n(um)?_?(taps|coeffs)|(filter_?)?(order|length)|beta|(sampl\w+_?)?(rate|freq\w*)|cut_?off|(pass|stop)_?band|ripple|atten\w*|width|bits)$/i;
const COUNTER = /^(|n|k|no|nr|idx|index|tap|sample|section|stage|step|unnamed_0)$/i;
const NUMBERED = /^(.*?[^\d\s_[(-])[\s_]*(?:[[(]\s*(-?\d{1,6})\s*[\])]|(\d{1,6}))$/;

/** In lower case, with an underscore for whatever stands between words. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
}

/** Whether a value of this name may be meant to multiply the others. */
export function namesFactor(name: string): boolean {
  return FACTOR.test(plainName(name)) && !OTHER_FACTOR.test(plainName(name));
}

/** The same for a scalar, which may be the whole denominator too. */
export function namesScale(name: string): boolean {
  return namesFactor(name) || DIVISOR.test(plainName(name));
}

/** Whether it only tells how a filter was designed. */
export function namesSetting(name: string): boolean {
  return SETTING.test(plainName(name));
}

/** Whether a column of this name may only number the rows. */
export function namesCounter(name: string): boolean {
  return COUNTER.test(plainName(name));
}

/** The parts of a name such as `b0`, `h[3]` or `tap 7`. */
export function numbering(name: string): { stem: string; index: number } | undefined {
  const [, stem, bracketed, plain] = NUMBERED.exec(name.slice(0, 80)) ?? [];
  return stem === undefined ? undefined : { stem, index: Number(bracketed ?? plain) };
}
