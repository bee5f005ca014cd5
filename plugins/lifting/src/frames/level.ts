import { concat, constantValue, narrow, sumOf } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import type { Level } from '@tapwright/kernels/wavelets';
import type { Style } from '../arithmetic.js';
import { scaleByBand } from '../scaling.js';
import { liftAlongLines, reachOf } from './horizontal.js';
import { liftDownColumns } from './vertical.js';
import { behind } from './words.js';
import type { Words } from './words.js';

function scaled(scope: Scope, words: Words, { scales }: Level, style: Style): Words {
  const control = scope.section('Scaling control', { role: 'control' }).prefixed('scaling');
  const { x, y } = words;
  const band = control.named(
    'band',
    constantValue(y.isOdd) === undefined ? concat([x.isOdd, y.isOdd]) : x.isOdd,
  );
  const { signal, stage } = scaleByBand(scope.section('Scaling'), words.value, band, scales, style);
  return behind(control, words, signal, stage);
}

function lifted(scope: Scope, name: string, input: Words, { passes }: Level, style: Style): Words {
  let words = input;
  for (const { axis, steps } of passes) {
    steps.forEach((step, index) => {
      const within = scope.within(`${name}_${axis}${index}`);
      words =
        axis === 'x'
          ? liftAlongLines(within, words, step, style)
          : liftDownColumns(within, words, step, style);
    });
  }
  return words;
}

/** From samples to the bands of one level, each coefficient in the place of its sample. */
export function analyse(
  scope: Scope,
  name: string,
  samples: Words,
  level: Level,
  style: Style,
): Words {
  const words = { ...samples, value: narrow(samples.value, level.samples) };
  return scaled(scope.within(name), lifted(scope, name, words, level, style), level, style);
}

export function synthesise(
  scope: Scope,
  name: string,
  bands: Words,
  level: Level,
  style: Style,
): Words {
  return lifted(scope, name, scaled(scope.within(name), bands, level, style), level, style);
}

/** How far a level looks ahead in a frame of this width, counting its own samples as neighbours. */
export function lookAheadOf({ passes }: Level, width: number): number {
  return sumOf(passes, ({ axis, steps }) =>
    sumOf(steps, (step) => (axis === 'x' ? reachOf(step) : width)),
  );
}
