import { at, groupBy, times } from '@tapwright/core';
import { isScaling } from './steps.js';
import type { FixedStep } from './steps.js';

/** What a step makes of its target, given how to read its source at a delay. */
export function applyStep(
  step: FixedStep,
  target: bigint,
  source: (delay: number) => bigint,
): bigint {
  const fraction = BigInt(step.fraction);
  let sum = step.round === 'half-up' ? (1n << fraction) >> 1n : 0n;
  for (const { delay, value } of step.taps) sum += value * source(delay);
  const term = sum >> fraction;
  return (isScaling(step) ? 0n : target) + (step.isSubtracted ? -term : term);
}

/** Runs a scheme on blocks with zeros before them. Result `n` is the scheme's own `n - delay`. */
export function runFromZeros(
  steps: readonly FixedStep[],
  blocks: readonly (readonly bigint[])[],
  delay: number,
): bigint[][] {
  if (blocks.length === 0) return [];
  // Looking ahead makes values before the first block, and later steps read those.
  const margin =
    delay +
    steps.reduce((all, { taps }) => all + Math.max(...taps.map((tap) => Math.abs(tap.delay))), 0);
  const channels = at(blocks, 0).map((_, channel) =>
    times(blocks.length + 2 * margin, (place) => blocks[place - margin]?.[channel] ?? 0n),
  );
  for (const step of steps) {
    const source = at(channels, step.source);
    channels[step.target] = at(channels, step.target).map((value, n) =>
      applyStep(step, value, (back) => source[n - back] ?? 0n),
    );
  }
  return blocks.map((_, n) => channels.map((values) => at(values, margin + n - delay)));
}

/**
 * Runs two-channel lifting steps on one line, in place. Its ends are mirrored about their last samples.
 * A step that `roundsApart` rounds what each sample adds on its own.
 */
export function runMirrored(
  steps: readonly FixedStep[],
  line: bigint[],
  roundsApart: (step: FixedStep) => boolean,
): void {
  const period = 2 * (line.length - 1);
  const mirrored = (position: number): number => {
    const folded = Math.abs(position) % period;
    return Math.min(folded, period - folded);
  };
  for (const step of steps) {
    const isApart = roundsApart(step);
    for (let position = step.target; position < line.length; position += 2) {
      const placeOf = (delay: number): number =>
        mirrored(position - step.target + step.source - 2 * delay);
      const parts = isApart
        ? [...groupBy(step.taps, ({ delay }) => placeOf(delay)).values()].map((taps) => ({
            ...step,
            taps,
          }))
        : [step];
      for (const part of parts) {
        line[position] = applyStep(
          part,
          line[position] as bigint,
          (delay) => line[placeOf(delay)] as bigint,
        );
      }
    }
  }
}
