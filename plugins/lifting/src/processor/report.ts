import { at, plural } from '@tapwright/core';
import type { Fact, Listing, Timeline } from '@tapwright/core';
import { isScaling } from '@tapwright/kernels/lifting';
import { countRegisters } from './binding.js';
import type { Element, Unit } from './binding.js';
import { nameOf } from './program.js';
import type { Instruction } from './program.js';

const MOST_CHART_CLOCKS = 48;
const MOST_CHART_ROWS = 40;

function show({ step, target, sources }: Instruction): string {
  const factor =
    (Number(at(step.taps, 0).value) / 2 ** step.fraction) * (step.isSubtracted ? -1 : 1);
  const operand =
    sources.length > 1 ? `(${sources.map(nameOf).join(' + ')})` : nameOf(at(sources, 0));
  const product =
    Math.abs(factor) === 1 ? operand : `${Number(Math.abs(factor).toPrecision(6))} ${operand}`;
  const operator = isScaling(step) ? `= ${factor < 0 ? '-' : ''}` : `${factor < 0 ? '-' : '+'}= `;
  return `${nameOf(target)} ${operator}${product}`;
}

function allUnits(elements: readonly Element[]): { element: number; number: number; unit: Unit }[] {
  return elements.flatMap(({ units }, element) =>
    units.map((unit, number) => ({ element, number, unit })),
  );
}

export function describeProcessor(elements: readonly Element[], period: number): Fact[] {
  const units = allUnits(elements);
  const instructions = units.flatMap(({ unit }) => unit.filter(Boolean)).length;
  const counts = elements.map((element) => element.units.length);
  const each =
    new Set(counts).size === 1
      ? `${plural(at(counts, 0), 'unit')} each`
      : `${counts.join(', ')} units`;
  return [
    {
      label: 'Processor',
      value: `${plural(elements.length, 'element')} of ${each}, and ${plural(countRegisters(elements), 'register')}`,
    },
    {
      label: 'Program',
      value: `${plural(instructions, 'instruction')} in ${plural(units.length * period, 'slot')}, for a block every ${plural(period, 'clock')}`,
    },
  ];
}

export function listProgram(elements: readonly Element[]): Listing {
  const rows = elements.flatMap(({ units }, element) =>
    at(units, 0).flatMap((_, slot) =>
      units.map((unit, number) => [
        ...[element, slot, number].map(String),
        unit[slot] ? show(unit[slot]) : 'idle',
      ]),
    ),
  );
  return {
    title: 'Schedule',
    headings: ['Element', 'Clock', 'Unit', 'Instruction (cN_K is channel N, K blocks ago)'],
    rows,
  };
}

export function chartProgram(elements: readonly Element[], period: number): Timeline {
  return {
    name: 'schedule',
    title: 'One block on its way',
    caption:
      'Each bar names the channel that its instruction writes. Every element starts on the next block as it hands this one on.',
    firstClock: 0,
    clocks: Math.min(elements.length * period, MOST_CHART_CLOCKS),
    period,
    legend: ['lifts', 'scales'],
    rows: allUnits(elements)
      .filter(({ element }, row) => element * period < MOST_CHART_CLOCKS && row < MOST_CHART_ROWS)
      .map(({ element, number, unit }) => ({
        label: `LPE ${element} PU ${number}`,
        bars: unit.flatMap((instruction, slot) => {
          const clock = element * period + slot;
          return instruction
            ? {
                firstClock: clock,
                lastClock: clock,
                label: `c${instruction.target.channel}`,
                colour: Number(isScaling(instruction.step)),
              }
            : [];
        }),
      })),
  };
}
