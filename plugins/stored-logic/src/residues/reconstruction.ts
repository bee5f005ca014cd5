import { Adders, resolveTerm, staged, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { Tables } from '@tapwright/blocks/storage';
import { add, constant, narrow } from '@tapwright/core';
import type { Range, Scope } from '@tapwright/core';
import { Modulo } from './arithmetic.js';
import type { Style } from './arithmetic.js';
import { inverse, product } from './numbers.js';

export const CONVERTERS = ['mixed-radix', 'crt'] as const;

/** A residue, and the part of its modulus that is coprime to the other channels' parts. */
export interface Channel {
  readonly residue: TimedTerm;
  readonly part: bigint;
}

/** Finds the number in `range` that has these residues. It works on that number less `range.min`. */
type Converter = (
  scope: Scope,
  channels: readonly Channel[],
  range: Range,
  style: Style,
) => TimedTerm;

/** The Chinese remainder theorem: a table for each channel, and adders modulo the product of all. */
const chineseRemainders: Converter = (scope, channels, { min }, style) => {
  const whole = new Modulo(scope, product(channels.map(({ part }) => part)), style);
  const terms = channels.map(({ residue, part }) => {
    const others = whole.modulus / part;
    const weight = others * inverse(others, part);
    return whole.lookUp(`share_of${part}`, [residue], (value) => (value - min) * weight);
  });
  const { signal, stage } = whole.sum('shares', terms);
  return timedTerm(min === 0n ? signal : add(signal, constant(min)), { stage });
};

/** Each digit follows from its channel and the digits below it, so no adder is modulo a large number. */
const mixedRadix: Converter = (scope, channels, { min }, style) => {
  const digits: { term: TimedTerm; weight: bigint }[] = [];
  let weight = 1n;
  for (const [place, { residue, part }] of channels.entries()) {
    const modulo = new Modulo(scope, part, style);
    const name = `digit${place}`;
    const scale = inverse(weight, part);
    const own = modulo.lookUp(
      place > 0 ? `${name}_own` : name,
      [residue],
      (value) => (value - min) * scale,
    );
    const lower = digits.map((digit, index) =>
      modulo.lookUp(`${name}_from${index}`, [digit.term], (value) => -value * digit.weight * scale),
    );
    digits.push({ term: modulo.sum(name, [own, ...lower]), weight });
    weight *= part;
  }
  const tables = new Tables(scope);
  const worths = digits.map(({ term, weight: factor }, place) => {
    const name = `digit${place}_worth`;
    const signal = tables.read(
      `${name}_table`,
      [term.signal],
      (value) => value * factor + (place === 0 ? min : 0n),
    );
    return staged(scope, name, { ...term, signal }, style.pipeline);
  });
  const total = sumTree(new Adders(scope, style.pipeline), 'worth', worths);
  return timedTerm(resolveTerm(scope, 'worth', total), { stage: total.stage });
};

/** The output converter. The parts of the channels must multiply to more than the range spans. */
export function reconstruct(
  scope: Scope,
  channels: readonly Channel[],
  range: Range,
  style: Style & { readonly converter: (typeof CONVERTERS)[number] },
): TimedTerm {
  const { signal, stage } = (style.converter === 'crt' ? chineseRemainders : mixedRadix)(
    scope,
    channels,
    range,
    style,
  );
  return timedTerm(scope.named('reconstructed', narrow(signal, range)), { stage });
}
