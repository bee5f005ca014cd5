import { counter, delayChain, frameInput, rasterCounter, streamCore } from '@tapwright/blocks';
import {
  add,
  and,
  bitLength,
  bits,
  concat,
  constant,
  equal,
  hull,
  InputError,
  mux,
  narrow,
  not,
  or,
  plural,
  randomFrame,
  select,
  shiftLeft,
  shiftRight,
  sum,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Design, Scope, Signal, Size } from '@tapwright/core';
import { isTestedWhole } from '@tapwright/kernels';
import type { Style } from '../arithmetic.js';
import { roundedBand, tagAt } from '../bands.js';
import { buildEngine } from './engine.js';
import { beatsOf, inImage } from './plan.js';
import type { StripPlan, StripRequest } from './plan.js';
import type { Access } from './scan.js';

const MOST_PIXELS = 2 ** 21;
/** Beyond this, a store fills the block RAM of most FPGAs, and a whole frame makes for slow checks. */
const USUAL_PIXELS = 2 ** 18;

/** The words of an access, one on each clock after `begins`. In the store, the samples of level j lie 2^(j-1) apart. */
function burst(
  scope: Scope,
  plan: StripPlan,
  { width, height }: Size,
  access: Access,
  begins: Signal,
): { address: Signal; isKept: Signal } {
  const format = unsigned(bitLength(BigInt(width * height - 1)));
  const atLevel = (level: Signal, value: Signal): Signal =>
    select(
      level,
      plan.levels.map((_, index) => wrap(shiftLeft(value, index), format)),
    );
  const [x, y] = inImage(plan, access.row, access.column);
  const rowTerms = times(bitLength(BigInt(width)), (shift) => ({ signal: y, shift })).filter(
    ({ shift }) => (width >> shift) & 1,
  );
  const first = scope.named(
    'first',
    atLevel(access.level, scope.wire('offset', sum([x, ...rowTerms]))),
  );
  const level =
    plan.levels.length > 1
      ? scope.when('begins', begins).register('level', access.level)
      : access.level;
  const stride = scope.named('stride', atLevel(level, constant(plan.isTransposed ? width : 1)));

  const address = scope.declareRegister('address', format);
  address.drive(mux(begins, first, wrap(add(address, stride), format)));
  const keep = scope.declareRegister('keep', unsigned(access.keep.length), { reset: 0n });
  keep.drive(mux(begins, concat(access.keep), shiftRight(keep, 1)));
  return {
    address: narrow(address, { min: 0n, max: BigInt(width * height - 1) }),
    isKept: bits(keep, 0, 1),
  };
}

function requireStoreFits({ width, height }: Size, warn: StripRequest['warn']): void {
  const subject = `The frame store would hold ${width} x ${height} pixels`;
  const advice = 'Use --memory port, or --arch line.';
  if (width * height > MOST_PIXELS)
    throw new InputError(`${subject}, but the most is 2^21. ${advice}`, 'size');
  if (width * height > USUAL_PIXELS)
    warn(`${subject}, which few FPGAs can, and its checks take minutes. ${advice}`);
}

/** The processors on a frame store of one RAM. It takes an image, transforms it in place, and gives it out as the next comes in. */
export function storeCore(request: StripRequest, plan: StripPlan, style: Style): Design {
  const { spec, streams } = request;
  const size = spec.size as Size;
  requireStoreFits(size, request.warn);
  const length = size.width * size.height;
  const clocksPerBeat = 2 * plan.parallel + 1;
  let transformClocks = 0;

  const core = streamCore(request, (scope, input) => {
    const control = scope.section('Phases', {
      role: 'control',
      note: `A beat takes ${clocksPerBeat} clocks, one for each pixel that it may read.`,
    });
    const transforming = control.declareRegister('transforming', unsigned(1), { reset: 0n });
    const frame = frameInput(scope, input, size, transforming);
    const phase = counter(control.when('phase_moves', transforming), 'phase', clocksPerBeat);
    const steps = phase.isLast;
    const stepping = control.when('beat', steps);

    const memory = scope.section('Frame store', { role: 'interface' });
    const stored = hull([plan.samples, ...plan.scales.map(({ range }) => range)]);
    const store = memory.ram('store', length, stored);
    const word = memory.declareRegister('stored', stored);
    const gathered = delayChain(memory, 'stored', word);
    const start = stepping.declareRegister('start', unsigned(1), { reset: 1n });
    const engine = buildEngine(
      stepping,
      plan,
      start,
      times(clocksPerBeat, (index) => gathered(clocksPerBeat - 1 - index)),
      style,
    );
    const finishes = control.wire('finishes', and(steps, engine.imageDone));
    start.drive(engine.levelDone);
    transforming.drive(or(frame.ends, and(transforming, not(finishes))));

    const unloading = control.declareRegister('unloading', unsigned(1), { reset: 0n });
    const moving = control.when('unload_moves', unloading).prefixed('unload');
    const [leaving, { x, y }] = [counter(moving, 'address', length), rasterCounter(moving, size)];
    unloading.drive(or(finishes, and(unloading, not(leaving.isLast))));
    const reading = burst(
      memory.prefixed('read'),
      plan,
      size,
      engine.reads,
      control.wire('reads_begin', equal(phase.index, constant(clocksPerBeat - 2))),
    );
    word.drive(
      store.read(memory.wire('read_place', mux(reading.isKept, reading.address, leaving.index))),
    );

    const writing = burst(memory.prefixed('write'), plan, size, engine.writes, steps);
    const result = engine.results.reduceRight(
      (later, each, index) => memory.register(`to_write${index}`, mux(steps, each, later)),
      constant(0),
    );
    const arriving = counter(control.when('load_moves', frame.valid), 'load_address', length).index;
    store.write(
      memory.wire('write_place', mux(writing.isKept, writing.address, arriving)),
      memory.wire(
        'write_word',
        narrow(mux(writing.isKept, result, shiftLeft(frame.value, spec.inputShift)), stored),
      ),
      or(writing.isKept, frame.valid),
    );

    transformClocks =
      clocksPerBeat *
      plan.levels.reduce((all, level) => all + 1 + beatsOf(plan, level) + engine.drainBeats, 0);
    const back = scope.section('Rounding', { role: 'interface' });
    return {
      output: {
        valid: back.register('stored_valid', unloading, { reset: 0n }),
        lanes: [roundedBand(back, word, spec)],
        last: back.register('stored_last', leaving.isLast),
        user: back.register('stored_tag', tagAt(x.index, y.index, plan.levels.length)),
      },
      ready: frame.ready,
      events: frame.events,
      latency: length + transformClocks + 1,
      frameGapClocks: transformClocks,
      busyClocks: frame.busyClocks,
      // A frame without tlast is transformed too.
      pauseClocks: transformClocks,
    };
  });
  return {
    ...core,
    // No result comes before a whole frame is in.
    stimulus: isTestedWhole(spec)
      ? undefined
      : ({ random }) => randomFrame(streams.input, length, random),
    facts: [
      {
        label: 'Frame store',
        value: `${plural(length, 'word')}, transformed in ${plural(transformClocks, 'clock')} between two frames`,
      },
      ...(isTestedWhole(spec) ? [] : [{ label: 'Test vectors', value: 'one random frame' }]),
    ],
  };
}
