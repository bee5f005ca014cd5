import { at, InputError, times } from '@tapwright/core';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** b0, b1, b2, a0, a1, a2, of which a1 and a2 are subtracted. */
export type Section = readonly number[];

/** A factor of the first or second order, in powers of 1/z, and its root of the largest size. */
interface Factor {
  readonly terms: readonly number[];
  readonly root: Complex;
}

interface Complex {
  readonly re: number;
  readonly im: number;
}

const HIGHEST_ORDER = 32;
/** How far the response of the sections may be from that of b and a, as a share of its peak. */
const TOLERANCE = 1e-4;
const FREQUENCIES = 256;
const DELAY: Factor = { terms: [0, 1], root: { re: Number.MAX_VALUE / 4, im: 0 } };

const sizeOf = ({ re, im }: Complex): number => Math.hypot(re, im);

/** The eigenvalues of the companion matrix, whose product stays true even where roots coincide. */
function rootsOf(terms: readonly number[]): Complex[] {
  const order = terms.length - 1;
  if (order === 0) return [];
  const companion = Matrix.zeros(order, order);
  for (let index = 0; index < order; index++) {
    companion.set(0, index, -at(terms, index + 1) / at(terms, 0));
    if (index > 0) companion.set(index, index - 1, 1);
  }
  if (!(companion.norm() < 1e30))
    throw new InputError(
      'The first value of b or a is all but zero. Make it zero, or give sections.',
    );
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues.map((re, index) => ({ re, im: at(imaginaryEigenvalues, index) }));
}

function multiplied(first: readonly number[], second: readonly number[]): number[] {
  return times(first.length + second.length - 1, (power) =>
    first.reduce((sum, term, index) => sum + term * (second[power - index] ?? 0), 0),
  );
}

/** Factors of the second order, and perhaps one of the first. Zeros in front are delays. */
function factorsOf(terms: readonly number[]): Factor[] {
  const delays = terms.findIndex(Boolean);
  const roots = rootsOf(terms.slice(delays, terms.findLastIndex(Boolean) + 1));
  const pairs = roots
    .filter(({ im }) => im > 0)
    .map((root) => ({ terms: [1, -2 * root.re, sizeOf(root) ** 2], root }));
  const singles = roots
    .filter(({ im }) => im === 0)
    .sort((left, right) => left.re - right.re)
    .map((root): Factor => ({ terms: [1, -root.re], root }))
    .concat(times(delays, () => DELAY));
  const joined = times(Math.ceil(singles.length / 2), (index): Factor => {
    const [first, second] = [at(singles, 2 * index), singles[2 * index + 1]];
    if (!second) return first;
    const root = sizeOf(first.root) > sizeOf(second.root) ? first.root : second.root;
    return { terms: multiplied(first.terms, second.terms), root };
  });
  return [...pairs, ...joined];
}

function magnitudeAt(terms: readonly number[], angle: number): number {
  const sum = (wave: (angle: number) => number): number =>
    terms.reduce((all, term, power) => all + term * wave(angle * power), 0);
  return Math.hypot(sum(Math.cos), sum(Math.sin));
}

/** Of a cascade, at an angle from 0 to pi. */
export function gainAt(sections: readonly Section[], angle: number): number {
  return sections.reduce(
    (gain, section) =>
      (gain * magnitudeAt(section.slice(0, 3), angle)) / magnitudeAt(section.slice(3), angle),
    1,
  );
}

export function isStable([, , , a0 = 0, a1 = 0, a2 = 0]: Section): boolean {
  return Math.abs(a2 / a0) < 1 && Math.abs(a1 / a0) < 1 + a2 / a0;
}

function requireSameResponse(
  b: readonly number[],
  a: readonly number[],
  sections: readonly Section[],
): void {
  const angles = times(FREQUENCIES, (step) => Math.PI * ((step + 0.5) / FREQUENCIES) ** 2);
  const wanted = angles.map((angle) => magnitudeAt(b, angle) / magnitudeAt(a, angle));
  const error = Math.max(
    ...angles.map((angle, step) => Math.abs(gainAt(sections, angle) - at(wanted, step))),
  );
  if (error <= TOLERANCE * Math.max(...wanted)) return;
  throw new InputError(
    `At the order ${a.length - 1}, b and a have too few digits to fix this filter. Design it as sections, ` +
      'with output="sos" in SciPy or zp2sos in MATLAB.',
  );
}

function padded(terms: readonly number[]): number[] {
  return times(3, (power) => terms[power] ?? 0);
}

/**
 * The filter b / a as a cascade. Each pair of poles gets the nearest zeros, the sharpest first, and
 * comes the later the sharper it is. The gain is in the first section.
 */
export function sectionsOfPolynomials(b: readonly number[], a: readonly number[]): Section[] {
  const order = Math.max(b.findLastIndex(Boolean), a.findLastIndex(Boolean));
  if (order <= 2) return [[...padded(b), ...padded(a)]];
  if (order > HIGHEST_ORDER) {
    throw new InputError(
      `b and a have the order ${order}, but the most is ${HIGHEST_ORDER}. Share the filter among several cores.`,
    );
  }
  if (!a[0] || !b.some(Boolean))
    throw new InputError('a starts with 0, or b is all 0, so they are no filter. Check them.');
  const zeros = factorsOf(b);
  const poles = factorsOf(a).sort((left, right) => sizeOf(right.root) - sizeOf(left.root));
  const sections = times(Math.max(zeros.length, poles.length), (index) => {
    const { root, terms } = poles[index] ?? { root: { re: 0, im: 0 }, terms: [1] };
    const distances = zeros.map((zero) =>
      sizeOf({ re: zero.root.re - root.re, im: zero.root.im - root.im }),
    );
    const [nearest] = zeros.splice(distances.indexOf(Math.min(...distances)), 1);
    return [...padded(nearest?.terms ?? [1]), ...padded(terms)];
  }).reverse();
  const scaled = withGains(sections, [(b.find(Boolean) ?? 0) / at(a, 0)]);
  requireSameResponse(b, a, scaled);
  return scaled;
}

/** There is a gain in front of each section, and one behind the last. They go into the numerators. */
export function withGains(sections: readonly Section[], gains: readonly number[]): Section[] {
  return sections.map((section, index) => {
    const behind = index === sections.length - 1 ? (gains[sections.length] ?? 1) : 1;
    const gain = (gains[index] ?? 1) * behind;
    return section.map((value, column) => (column < 3 ? value * gain + 0 : value));
  });
}
