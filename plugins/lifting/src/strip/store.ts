import { frameStore, requireStoreFits } from '@tapwright/blocks/bands';
import type { StoreAccess } from '@tapwright/blocks/bands';
import { counter } from '@tapwright/blocks/control';
import { delayChain } from '@tapwright/blocks/storage';
import { streamCore } from '@tapwright/blocks/stream';
import {
  add,
  and,
  bitLength,
  bits,
  concat,
  constant,
  equal,
  hull,
  mux,
  plural,
  select,
  shiftLeft,
  shiftRight,
  sum,
  sumOf,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Design, Scope, Signal, Size } from '@tapwright/core';
import { inWholeFrames } from '@tapwright/kernels/wavelets';
import type { Style } from '../arithmetic.js';
import { buildEngine } from './engine.js';
import { beatsOf, inImage } from './plan.js';
import type { StripPlan, StripRequest } from './plan.js';
import type { Access } from './scan.js';

/** The words of an access, one on each clock after `begins`. In the store, the samples of level j lie 2^(j-1) apart. */
function wordByWord(
  scope: Scope,
  plan: StripPlan,
  { width, height }: Size,
  access: Access,
  begins: Signal,
): StoreAccess {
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
  return { address, when: bits(keep, 0, 1) };
}

/** The processors on a frame store. It has one port of each kind, so a beat takes a clock for each pixel that it may read. */
export function storeCore(request: StripRequest, plan: StripPlan, style: Style): Design {
  const { spec, streams } = request;
  const size = spec.size as Size;
  requireStoreFits(size, 'Use --memory port, or --arch line.', request.warn);
  const clocksPerBeat = 2 * plan.parallel + 1;
  const image = {
    ...spec,
    size,
    words: hull([plan.samples, ...plan.scales.map(({ range }) => range)]),
    results: streams.output,
  };

  const core = streamCore(request, (scope, input) =>
    frameStore(scope, input, image, (isRunning, word) => {
      const control = scope.section('Beats', {
        role: 'control',
        note: `A beat takes ${clocksPerBeat} clocks.`,
      });
      const phase = counter(control.when('phase_moves', isRunning), 'phase', clocksPerBeat);
      const steps = phase.isLast;
      const stepping = control.when('beat', steps);
      const ports = scope.section('Store ports', { role: 'interface' });
      const gathered = delayChain(ports, 'stored', word);
      const start = stepping.declareRegister('start', unsigned(1), { reset: 1n });
      const engine = buildEngine(
        stepping,
        plan,
        start,
        times(clocksPerBeat, (index) => gathered(clocksPerBeat - 1 - index)),
        style,
      );
      start.drive(engine.levelDone);

      const readsBegin = control.wire(
        'reads_begin',
        equal(phase.index, constant(clocksPerBeat - 2)),
      );
      const result = engine.results.reduceRight(
        (later, each, index) => ports.register(`to_write${index}`, mux(steps, each, later)),
        constant(0),
      );
      return {
        read: wordByWord(ports.prefixed('read'), plan, size, engine.reads, readsBegin),
        write: {
          ...wordByWord(ports.prefixed('write'), plan, size, engine.writes, steps),
          word: result,
        },
        finishes: control.wire('finishes', and(steps, engine.imageDone)),
        clocks:
          clocksPerBeat *
          sumOf(plan.levels, (level) => 1 + beatsOf(plan, level) + engine.drainBeats),
      };
    }),
  );
  const { stimulus, facts } = inWholeFrames(spec);
  return {
    ...core,
    stimulus,
    facts: [{ label: 'Frame store', value: plural(size.width * size.height, 'word') }, ...facts],
  };
}
