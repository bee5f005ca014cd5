import { frameStore, requireStoreFits } from '@tapwright/blocks/bands';
import { counter, multiplexer, setClearFlag } from '@tapwright/blocks/control';
import { streamCore } from '@tapwright/blocks/stream';
import { add, and, constant, mux, narrow, not, subtract, sumOf, unsigned } from '@tapwright/core';
import type { Design, Request, Scope, Signal, Size } from '@tapwright/core';
import { inWholeFrames, levelSizes, waveletStreams } from '@tapwright/kernels/wavelets';
import type { WaveletSpec } from '@tapwright/kernels/wavelets';
import type { EicOptions } from '../options.js';
import { countsOf, microcodedDatapath, RESULT_CLOCKS } from './datapath.js';
import {
  clocksOfLine,
  describeMachine,
  listMicrocode,
  machineFor,
  READ_BEFORE_END,
} from './machine.js';
import { mirroredModel } from './model.js';
import { planMirrored } from './plan.js';

/** A pass waits for the last result of the one before. */
const TURN_CLOCKS = RESULT_CLOCKS - READ_BEFORE_END + 1;

/** All the rows or all the columns of a level. The steps are between addresses. */
type Pass<Value> = Readonly<Record<'length' | 'lines' | 'step' | 'lineStep', Value>>;

function passesOf(
  { depth, axes, isInverse }: WaveletSpec,
  size: Size,
): (Pass<number> & { title: string })[] {
  const passes = levelSizes(size, depth).flatMap(({ width, height }, above) => {
    const [across, down] = [2 ** above, 2 ** above * size.width];
    return axes.map((axis) =>
      axis === 'x'
        ? {
            title: `rows of level ${above + 1}`,
            length: width,
            lines: height,
            step: across,
            lineStep: down,
          }
        : {
            title: `columns of level ${above + 1}`,
            length: height,
            lines: width,
            step: down,
            lineStep: across,
          },
    );
  });
  return isInverse ? passes.reverse() : passes;
}

/** The addresses of a pass, one for each enabled clock. */
function scan(
  scope: Scope,
  { length, lines, step, lineStep }: Pass<Signal>,
  pixels: number,
): { address: Signal; isLast: Signal } {
  const range = { min: 0n, max: BigInt(pixels - 1) };
  const along = counter(scope, 'place', Number(length.range.max), length);
  const turning = scope.when('line_ends', along.isLast);
  const line = counter(turning, 'line', Number(lines.range.max), lines);
  const start = turning.declareRegister('line_start', range, { reset: 0n });
  const nextStart = scope.wire(
    'next_start',
    mux(line.isLast, constant(0), narrow(add(start, lineStep), range)),
  );
  start.drive(nextStart);
  const address = scope.declareRegister('address', range, { reset: 0n });
  address.drive(mux(along.isLast, nextStart, narrow(add(address, step), range)));
  return { address, isLast: and(along.isLast, line.isLast) };
}

/** One datapath on a frame store, line by line. A result leaves after its own pixel was read, so it goes in place. */
export function eicImage(request: Request<WaveletSpec, EicOptions>): Design {
  const { spec, options, warn } = request;
  const size = spec.size as Size;
  requireStoreFits(size, 'Use --arch line, which has none.', warn);
  const plan = planMirrored(spec);
  const machine = machineFor(plan, options.lanes ?? 2, options.timing);
  const passes = passesOf(plan, size).map((pass) => ({
    ...pass,
    clocks: pass.lines * clocksOfLine(machine, pass.length) + TURN_CLOCKS,
  }));
  const clocks = sumOf(passes, (pass) => pass.clocks);
  const pixels = size.width * size.height;
  const streams = waveletStreams(plan);
  const image = { ...plan, size, results: streams.output };

  const core = streamCore({ ...request, streams }, (outer, input) => ({
    counts: countsOf(machine),
    ...frameStore(outer, input, image, (isRunning, word) => {
      const scope = outer.section('Address generator', {
        role: 'control',
        note: 'One scan reads, and another writes behind it.',
      });
      const passEnds = scope.declareWire('pass_ends', unsigned(1));
      const current = counter(scope.when('next_pass', passEnds), 'pass', passes.length);
      const column = (name: string, key: keyof Pass<number>): Signal =>
        scope.named(
          name,
          multiplexer(
            scope,
            name,
            current.index,
            passes.map((each) => constant(each[key])),
          ),
        );
      const pass = {
        length: column('length', 'length'),
        lines: column('lines', 'lines'),
        step: column('pixel_step', 'step'),
        lineStep: column('line_step', 'lineStep'),
      };

      const reads = scope.declareWire('reads', unsigned(1));
      const reader = scan(scope.prefixed('read').when('moves', reads), pass, pixels);
      const isAllRead = setClearFlag(scope, 'is_all_read', and(reads, reader.isLast), passEnds);
      const lines = {
        levels: 1,
        isInverse: plan.isInverse,
        lastIndex: scope.named('last_index', subtract(pass.length, constant(1))),
      };
      const results = microcodedDatapath(outer, plan, machine, lines, ({ hasWord, takes }) => {
        hasWord.drive(and(isRunning, not(isAllRead)));
        reads.drive(takes);
        return scope.register('fetched', word);
      });
      const writer = scan(scope.prefixed('write').when('moves', results.valid), pass, pixels);
      passEnds.drive(and(results.valid, writer.isLast));
      return {
        read: { when: isRunning, address: reader.address },
        write: { when: results.valid, address: writer.address, word: results.value },
        finishes: scope.wire('finishes', and(passEnds, current.isLast)),
        clocks,
      };
    }),
  }));
  const testing = inWholeFrames(plan);
  return {
    ...core,
    ...testing,
    model: (input) => mirroredModel(plan, input),
    facts: [
      ...describeMachine(machine, plan, 1),
      {
        label: 'Schedule',
        value: `${clocks} clocks for an image in the frame store, ${(clocks / pixels).toFixed(1)} for each pixel`,
      },
      ...testing.facts,
      ...plan.facts,
    ],
    listings: [
      {
        title: 'Passes',
        headings: ['Pass', 'Lines', 'Length', 'Clocks'],
        rows: passes.map((pass) => [
          pass.title,
          ...[pass.lines, pass.length, pass.clocks].map(String),
        ]),
      },
      listMicrocode(machine, plan, Math.max(size.width, size.height)),
    ],
  };
}
