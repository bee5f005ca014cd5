import { countIterations, countWrites } from '@tapwright/blocks/lifetimes';
import type { Allocation, Schedule } from '@tapwright/blocks/lifetimes';
import { groupBy, InputError, listed, plural } from '@tapwright/core';
import type { Design, Fact } from '@tapwright/core';
import { mapToShiftRegisters } from './allocators/shift-registers.js';
import type { Shifting } from './allocators/shift-registers.js';
import { allocateStatic } from './allocators/static.js';
import { allocationChart, lifetimeChart, tapChart } from './charts.js';
import { inPlace } from './circuit/in-place.js';
import { pingPong } from './circuit/ping-pong.js';
import { registerFile } from './circuit/register-file.js';
import { shiftRegisterBank } from './circuit/shift-registers.js';
import { staticRam } from './circuit/static-ram.js';
import { converter, requireBlockWithin } from './converter.js';
import type { ReorderRequest } from './converter.js';
import { leastDelay, permutationSchedule } from './schedule.js';

/** Every word has a register and multiplexer inputs of its own, so these grow fast. */
export const MOST_WORDS_IN_REGISTERS = 1024;
const MOST_WORDS_IN_SHIFT_REGISTERS = 4096;
const MOST_GROUP_SIZES_LISTED = 6;

function rotationFacts(allocation: Allocation): Fact[] {
  const blocks = countIterations(allocation);
  if (blocks === 1n) return [];
  const sizes = [...groupBy(allocation.groups, ({ length }) => length)].sort(([a], [b]) => b - a);
  const groups = sizes.map(([size, { length }]) => `${length} of ${size}`);
  const shown =
    groups.length > MOST_GROUP_SIZES_LISTED
      ? [...groups.slice(0, MOST_GROUP_SIZES_LISTED), 'smaller ones']
      : groups;
  const clocks = blocks * BigInt(allocation.schedule.period);
  return [
    { label: 'Groups', value: listed(shown, 'and') },
    { label: 'Period', value: `${blocks} blocks, or ${clocks} clocks` },
  ];
}

function withAllocation(core: Design, allocation: Allocation): Design {
  const { schedule, groups } = allocation;
  const largestGroup = groups.reduce((most, { length }) => Math.max(most, length), 1);
  return {
    ...core,
    facts: [
      ...core.facts,
      { label: 'Writes', value: `${countWrites(allocation)} for each block` },
      ...rotationFacts(allocation),
    ],
    timelines: [lifetimeChart(schedule), allocationChart(allocation)],
    // Enough blocks for every group to come round.
    randomBeats: largestGroup * schedule.period,
  };
}

/** The thesis's converters: the least delay, in the fewest registers. */
export function inRegisters(
  request: ReorderRequest,
  allocate: (schedule: Schedule) => Allocation,
): Design {
  const { permutation, lanes, beats } = request.spec;
  requireBlockWithin(request.spec, MOST_WORDS_IN_REGISTERS, 'a converter in registers');
  const delay = leastDelay(permutation, lanes);
  const allocation = allocate(permutationSchedule(permutation, lanes, delay));
  const { period } = allocation.schedule;
  const { clocksPerSample = Infinity } = request;
  if (period - beats >= clocksPerSample) {
    throw new InputError(
      `--clocks-per-sample is ${clocksPerSample}, but the input must wait ${plural(period - beats, 'clock')} after each block. Leave out --single-block.`,
      'clocksPerSample',
    );
  }
  const core = converter(request, { delay, period }, (site) => registerFile(site, allocation));
  return withAllocation(core, allocation);
}

/** A clock more than the least delay costs one word, and spares the multiplexer round the RAM. */
export function inStaticRam(request: ReorderRequest): Design {
  const { permutation, lanes } = request.spec;
  if (lanes > 1) {
    throw new InputError(
      `--lanes is ${lanes}, but --storage ram has one port. Use --storage registers, or --arch ram.`,
      'storage',
    );
  }
  const delay = leastDelay(permutation, lanes) + 1;
  const allocation = allocateStatic(permutationSchedule(permutation, lanes, delay));
  const core = converter(request, { delay }, (site) => staticRam(site, allocation));
  return withAllocation(core, allocation);
}

export function inShiftRegisters(request: ReorderRequest, shifting: Shifting): Design {
  const { permutation, lanes } = request.spec;
  requireBlockWithin(request.spec, MOST_WORDS_IN_SHIFT_REGISTERS, 'srl');
  // Every word passes through a shift register, so none needs a way round.
  const delay = leastDelay(permutation, lanes) + 1;
  const schedule = permutationSchedule(permutation, lanes, delay);
  const map = mapToShiftRegisters(schedule, shifting);
  const core = converter(request, { delay }, (site) => shiftRegisterBank(site, map));
  const rings = core.circuit.memories.filter(({ storage }) => storage.kind === 'ram').length;
  const ringFact = {
    label: 'On this target',
    value: `${plural(rings, 'is a ring', 'are rings')} in RAM, with the same taps`,
  };
  return {
    ...core,
    facts: rings > 0 ? [...core.facts, ringFact] : core.facts,
    timelines: [lifetimeChart(schedule), tapChart(schedule, map)],
  };
}

export function inRam(request: ReorderRequest, isInPlace: boolean): Design {
  const { spec } = request;
  // Ping-pong reads by a counter of its own, so to the sequencer nothing is delayed.
  const core = isInPlace
    ? converter(request, { delay: spec.beats }, (site) => inPlace(site, spec))
    : converter(request, { delay: 0 }, (site) => pingPong(site, spec));
  const schedule = permutationSchedule(spec.permutation, spec.lanes, spec.beats);
  return { ...core, timelines: [lifetimeChart(schedule)] };
}
