import type { Sequencer } from '@tapwright/blocks';
import {
  and,
  at,
  bits,
  chunks,
  concat,
  constant,
  mux,
  not,
  or,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { INPUT_STAGE, inputsUsed } from './datapath.js';
import type { Blueprint } from './datapath.js';

/** Shorter registers are not worth a shift-register LUT. */
const LEAST_DIGITS_FOR_LUT = 4;
/** Simulators limit how far they unroll a generate loop. */
const BANK_BITS = 256;
const FLUSH_NOTE =
  'Shift-register LUTs have no reset, so zeros are shifted in. Meanwhile each is read at ' +
  'address 0, which lets the zeros pass a tap on every clock.';

/** How samples are stored while they are read a digit at a time. */
export interface SerialStorage {
  /** The digits that each register holds. */
  readonly digits: number;
  /** Whether the registers wait for one step, which repeats the sign for the pre-adders. */
  readonly pauses: boolean;
  /** If not zero, the delay line has no reset, and is cleared by shifting for this many clocks. */
  readonly flushClocks: number;
}

export function serialStorage({ plan, source, target }: Blueprint): SerialStorage {
  const { planes, clocks, input } = plan;
  const pauses = planes === 1 && input.signed && clocks > input.width;
  const digits = clocks - Number(pauses);
  const usesLuts =
    source === 'delay-line' && target.hasShiftRegisterLuts && digits >= LEAST_DIGITS_FOR_LUT;
  const length = inputsUsed(plan);
  // Zeros leave the parallel-in register, hop from tap to tap, and then fill the last one.
  return { digits, pauses, flushClocks: usesLuts && length > 1 ? length + 2 * digits : 0 };
}

/** The digit of each input that is being read: from parallel-in registers, then the delay line. */
export function serialInputs(
  scope: Scope,
  lanes: readonly Signal[],
  steps: Sequencer,
  flushing: Signal,
  blueprint: Blueprint,
): Signal[] {
  const { plan, options, source } = blueprint;
  const { digits, pauses, flushClocks } = serialStorage(blueprint);
  const { planes } = plan;
  const width = digits * planes;
  const isLsbFirst = options.order === 'lsb';
  const digitOf = (word: Signal): Signal => bits(word, isLsbFirst ? 0 : width - planes, planes);
  const shifted = (word: Signal, digit: Signal): Signal => {
    if (digits === 1) return digit;
    const rest = bits(word, isLsbFirst ? planes : 0, width - planes);
    return concat(isLsbFirst ? [rest, digit] : [digit, rest]);
  };
  const moving = pauses ? not(steps.beforeLast) : constant(1);

  const note = `They give ${planes === 1 ? 'a bit' : `${planes} bits`} on each clock, ${options.order.toUpperCase()} first.`;
  const loading = scope.section('Parallel-in registers', { note }).when('load_or_shift', moving);
  const words = lanes.map((lane, index): Signal => {
    const word = loading.declareRegister(`x${index}`, unsigned(width));
    const emptied = shifted(word, bits(constant(0), 0, planes));
    word.drive(mux(steps.ready, bits(lane, 0, width), emptied));
    return word;
  });
  if (source === 'vector') return words.map(digitOf);

  const newest = digitOf(at(words, 0));
  const older = inputsUsed(plan) - 1;
  const line = scope
    .section('Delay line', { note: flushClocks > 0 ? FLUSH_NOTE : undefined })
    .when('shift', or(and(steps.busy(INPUT_STAGE), moving), flushing));
  if (flushClocks > 0) return [newest, ...lutDelayLine(line, newest, older, digits, flushing)];

  for (let age = 1; age <= older; age++) {
    const word = line.declareRegister(`x${age}`, unsigned(width), { reset: 0n });
    word.drive(shifted(word, digitOf(at(words, -1))));
    words.push(word);
  }
  return words.map(digitOf);
}

/** `count` shift registers end to end. They lie side by side in banks, to keep the HDL short. */
function lutDelayLine(
  scope: Scope,
  input: Signal,
  count: number,
  depth: number,
  flushing: Signal,
): Signal[] {
  const address = scope.wire('line_address', mux(flushing, constant(0), constant(depth - 1)));
  const outputs = times(count, (index) => scope.declareWire(`x${index + 1}`, input));
  const stages = outputs.map((output, index) => ({ from: outputs[index - 1] ?? input, output }));
  chunks(stages, Math.ceil(BANK_BITS / input.width)).forEach((bank, index) => {
    const shiftedIn = concat(bank.map(({ from }) => from));
    const registers = scope.shiftRegister(`line${index}`, depth, shiftedIn);
    const oldest = scope.wire(`line${index}_out`, registers.read(address));
    bank.forEach(({ output }, place) =>
      output.drive(bits(oldest, place * input.width, input.width)),
    );
  });
  return outputs;
}
