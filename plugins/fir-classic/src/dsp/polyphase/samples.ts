import { counter } from '@tapwright/blocks/control';
import { planLine, wordLine } from '@tapwright/blocks/fir';
import type { LinePlan } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { bitLength, bits, constant, constantValue, mux, or, subtract } from '@tapwright/core';
import type { Scope, Signal, Target } from '@tapwright/core';
import { STAGE } from './steps.js';
import type { Steps } from './steps.js';

/** A ring beyond the first size is a block RAM, which holds up to the second for the same price. */
const RING_WORDS = { inLuts: 128, inBlock: 1024 } as const;
/** Between rings this short, the line that feeds them stays in registers. */
const SHORT_RING_BITS = 3;

/** What one input of a pre-adder reads. */
export interface Port {
  readonly name: string;
  /** In beats before the job's newest sample, for each slot that needs one. */
  readonly ages: readonly (number | undefined)[];
}

/** A port reads a ring, which is written with the samples of age `youngest`. With no `addressBits`, it reads just that. */
interface Window extends Port {
  readonly youngest: number;
  readonly addressBits?: number;
}

interface Storage {
  readonly windows: readonly Window[];
  readonly line: LinePlan;
  /** The samples that may arrive while a job waits and runs. */
  readonly slack: number;
  readonly placeBits: number;
  readonly flushClocks: number;
}

function windowOf(port: Port, slack: number): Window {
  const ages = port.ages.filter((age) => age !== undefined);
  const [youngest, oldest] = [Math.min(...ages), Math.max(...ages)];
  if (youngest === oldest && slack === 0) return { ...port, youngest };
  const words = (from: number): number => oldest - from + slack + 1;
  const from = words(youngest) > RING_WORDS.inLuts && words(0) <= RING_WORDS.inBlock ? 0 : youngest;
  return { ...port, youngest: from, addressBits: bitLength(BigInt(words(from) - 1)) };
}

export function planStorage(
  ports: readonly Port[],
  slack: number,
  channels: number,
  target: Target,
): Storage {
  const windows = ports.map((port) => windowOf(port, slack));
  // A ring is written as the line shifts, so from one place earlier in it.
  const ages = windows.map(({ youngest, addressBits }) => (addressBits ? youngest - 1 : youngest));
  const ringBits = Math.max(0, ...windows.map(({ addressBits = 0 }) => addressBits));
  const line = planLine({
    ages: ages.filter((age) => age >= 0),
    spacing: 1,
    mayUseRam: channels > 1 || ringBits > SHORT_RING_BITS,
    target,
  });
  const flushClocks = Math.max(line.flushClocks, ringBits > 0 ? 2 ** ringBits : 0);
  return { windows, line, slack, placeBits: Math.max(1, ringBits), flushClocks };
}

interface Arrival {
  readonly taken: Signal;
  readonly sample: Signal;
  readonly page: Signal;
  readonly flushing: Signal;
}

interface StoredSamples {
  /** By the name of the port, at `STAGE.address`. */
  readonly words: ReadonlyMap<string, Signal>;
  /** That of the job's newest sample, at the same stage. */
  readonly page: Signal;
}

/** Samples are written as they arrive, and jobs read them where they lie, so neither waits for the other. */
export function storeSamples(
  scope: Scope,
  storage: Storage,
  steps: Steps,
  { taken, sample, page, flushing }: Arrival,
): StoredSamples {
  const input = scope.section('Input registers', {
    note: 'A sample is stored just when its first job can read it.',
  });
  const taking = new PipelineStage(input);
  const arrives = taking.flag('arrives', taken)(STAGE.address);
  const early = taking.carry('x_in', sample)(STAGE.address - 1);
  const newest = input.register('x_new', mux(flushing, constant(0), early), { reset: 0n });
  const line = wordLine(scope, storage.line, [newest], { shifts: arrives, flushing });

  const control = scope.section('Ring addresses', { role: 'control' });
  const writing = control.when('write_samples', or(arrives, flushing));
  const tail = counter(writing, 'tail', 2 ** storage.placeBits).index;
  const rings = scope
    .section('Sample rings', { note: 'They have no reset, so they are first filled with zeros.' })
    .enabledLike(writing);
  const addresses = new Map<string, Signal>();
  const addressOf = (offsets: readonly (number | undefined)[], width: number): Signal => {
    const key = `${width}:${offsets.join()}`;
    const name = `address${addresses.size}`;
    if (!addresses.has(key)) {
      const offset = steps.control(`${name}_offset`, offsets)(STAGE.offset);
      const place = steps.place(STAGE.offset);
      addresses.set(
        key,
        control.register(
          name,
          bits(constantValue(offset) === 0n ? place : subtract(place, offset), 0, width),
        ),
      );
    }
    return addresses.get(key) as Signal;
  };

  const words = storage.windows.map(({ name, ages, youngest, addressBits }) => {
    if (!addressBits) return [name, line(youngest)] as const;
    const ring = rings.ram(name, 2 ** addressBits, newest.range);
    ring.write(bits(tail, 0, addressBits), youngest === 0 ? newest : line(youngest - 1));
    return [
      name,
      ring.read(
        addressOf(
          ages.map((age) => (age === undefined ? age : age - youngest)),
          addressBits,
        ),
      ),
    ] as const;
  });
  if (constantValue(page) !== undefined) return { words: new Map(words), page };

  const arriving = taking.carry('page', page, { reset: 0n })(STAGE.address);
  if (storage.slack === 0)
    return {
      words: new Map(words),
      page: input.when('keep_page', arrives).register('job_page', arriving, { reset: 0n }),
    };
  const pageBits = bitLength(BigInt(storage.slack));
  const pages = rings.ram('pages', 2 ** pageBits, page.range);
  pages.write(bits(tail, 0, pageBits), arriving);
  return {
    words: new Map(words),
    page: control.wire('job_page', pages.read(bits(steps.place(STAGE.address), 0, pageBits))),
  };
}
