import { roundedBand } from '@tapwright/blocks/bands';
import { datapathCore } from '@tapwright/blocks/stream';
import type { Stage } from '@tapwright/blocks/stream';
import {
  add,
  and,
  at,
  bit,
  concat,
  constant,
  equal,
  less,
  mux,
  narrow,
  not,
  or,
  shiftLeft,
  sumOf,
  unsigned,
  wrap,
  xor,
} from '@tapwright/core';
import type { Design, Lane, Scope, Signal } from '@tapwright/core';
import type { Style } from '../arithmetic.js';
import { buildEngine } from './engine.js';
import { beatsOf, inImage } from './plan.js';
import type { StripPlan, StripRequest } from './plan.js';
import { portMapping } from './port-mapping.js';
import { firstResultBeat, isTestedWhole, portModel } from './port-model.js';
import { portStreams } from './port-streams.js';
import { readsOf, registeredAccess, scanner } from './scan.js';
import type { Access } from './scan.js';

/** From the start of a level to the first answer of a memory that answers on the next clock. */
const REQUEST_CLOCKS = 3;

function placeLanes(
  plan: StripPlan,
  { level, row, column, keep }: Access,
  lanes: readonly Lane[],
): Signal[] {
  const number = plan.levels.length > 1 ? add(level, constant(1)) : constant(1);
  return [number, ...inImage(plan, row, column), concat(keep)].map((field, index) =>
    narrow(field, at(lanes, index).range),
  );
}

function toggle(scope: Scope, name: string, when: Signal): Signal {
  const state = scope.declareRegister(name, unsigned(1), { reset: 0n });
  state.drive(xor(state, when));
  return state;
}

/** A scan of its own runs ahead of the processors, as far as the memory lets it, but never into a level that is not written yet. */
function requests(
  outer: Scope,
  plan: StripPlan,
  lanes: readonly Lane[],
  ready: Signal,
  levelsDone: Signal,
): Stage {
  const section = outer.section('Requests', { role: 'control' }).prefixed('request');
  const valid = section.declareWire('valid', unsigned(1));
  const scope = section.when('is_free', or(not(valid), ready));
  const start = scope.declareWire('starts', unsigned(1));
  start.drive(equal(toggle(scope, 'levels_begun', start), levelsDone));
  const reads = readsOf(scope, plan, scanner(scope, plan, start));
  const access = registeredAccess(scope.prefixed('out'), reads);
  valid.drive(scope.register('out_valid', or(...reads.keep), { reset: 0n }));
  return { valid, lanes: placeLanes(plan, access, lanes), last: access.isLast };
}

/** The processors on a memory port. They hold still while the pixels of a beat have not come. */
export function portCore(request: StripRequest, plan: StripPlan, style: Style): Design {
  const { spec } = request;
  const streams = portStreams(spec, plan);
  const count = plan.levels.length;
  const { core, datapath } = datapathCore({ ...request, streams }, (scope, input) => {
    const control = scope.section('Beats', { role: 'control' });
    const steps = control.declareWire('steps', unsigned(1));
    const stepping = control.when('beat', steps);
    const start = stepping.declareRegister('start', unsigned(1), { reset: 1n });
    const isFirstLevel = control.declareWire('takes_samples', unsigned(1));
    const pixels = input.lanes.map((lane) => {
      const sample = shiftLeft(wrap(lane, spec.sample), spec.inputShift);
      return count > 1 ? mux(isFirstLevel, sample, lane) : sample;
    });
    const engine = buildEngine(stepping, plan, start, pixels, style);
    const { writes, takesPixels } = engine;
    steps.drive(or(input.valid, not(takesPixels)));
    start.drive(engine.levelDone);
    isFirstLevel.drive(engine.isFirstLevel);

    const back = scope.section('Rounding', {
      role: 'interface',
      note: 'A low band that will be read again keeps its guard bits.',
    });
    const comesBack = back.named(
      'comes_back',
      count > 1
        ? and(less(writes.level, constant(count - 1)), not(bit(writes.row, 0)))
        : constant(0),
    );
    const words = engine.results.map((word, index) => {
      const band = roundedBand(back.prefixed(`band${index}`), word, spec);
      const chosen = narrow(
        index % 2 === 0 ? mux(comesBack, word, band) : band,
        at(streams.output.lanes, -1).range,
      );
      return back.wire(`word${index}`, mux(at(writes.keep, index), chosen, constant(0)));
    });
    const levelsDone = toggle(stepping, 'levels_done', engine.levelDone);
    return {
      output: {
        valid: and(steps, or(...writes.keep)),
        lanes: [...placeLanes(plan, writes, streams.output.lanes), ...words],
        last: writes.isLast,
      },
      depth: engine.depth,
      ready: takesPixels,
      address: (free, ready) => requests(free, plan, streams.address.lanes, ready, levelsDone),
      latency: firstResultBeat(plan) + engine.depth - 1,
      flushClocks: REQUEST_CLOCKS,
      busyClocks: sumOf(
        plan.levels,
        (level) => beatsOf(plan, level) + engine.drainBeats + REQUEST_CLOCKS,
      ),
    };
  });
  const along = plan.isTransposed ? 'down a column' : 'along a row';
  return {
    ...core,
    ...portModel(spec, plan, datapath.depth),
    toKernel: portMapping(spec, plan),
    facts: [
      {
        label: 'Memory port',
        value: `each request is for up to ${2 * plan.parallel + 1} pixels ${along} of a level, from x and y on; answer each in turn with one input`,
      },
      {
        label: 'Order of the bands',
        value: `strip by strip, up to ${2 * plan.parallel} words ${along}, each for the place of its pixel`,
      },
      {
        label: 'Tags',
        value:
          'the lanes level, x and y say where the first word lies, and the bits of keep which words count',
      },
      ...(isTestedWhole(plan)
        ? []
        : [{ label: 'Test vectors', value: 'only the first strips of an image' }]),
    ],
  };
}
