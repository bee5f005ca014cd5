import { validPipeline } from '@tapwright/blocks/pipeline';
import { beatsToCover, requireTablesFit, Tables } from '@tapwright/blocks/storage';
import { singleResultCore } from '@tapwright/blocks/stream';
import {
  abs,
  at,
  bits,
  concat,
  formatOf,
  narrow,
  plural,
  rangeOf,
  shiftRight,
  times,
  total,
  wrap,
  wrapValue,
} from '@tapwright/core';
import type { Design, Fact, Format, OutputRule, Request, Scope, Signal } from '@tapwright/core';
import type { BiquadSection, BiquadSpec } from '@tapwright/kernels/biquad';
import { largestCycleOutput, minimise, reachableMachine } from './machine.js';
import type { Machine, Transition } from './machine.js';

/** A section as a machine whose state is its old inputs and then its old outputs, the newest first. */
interface Section {
  readonly name: string;
  readonly input: Format;
  readonly output: Format;
  readonly oldInputs: number;
  readonly oldOutputs: number;
  readonly step: Transition;
}

/** Adds what makes dropping the bits round as the rule says. Only a tie depends on the last step. */
function storedResult(sum: bigint, { drop, round, overflow }: OutputRule, format: Format): bigint {
  const isOdd = ((sum >> BigInt(drop)) & 1n) === 1n;
  const tieGoesUp = {
    floor: false,
    'half-up': true,
    'half-down': false,
    'half-away': sum >= 0n,
    'half-to-zero': sum < 0n,
    'half-even': isOdd,
    'half-odd': !isOdd,
  }[round];
  const nudge =
    round === 'floor' || drop === 0 ? 0n : (1n << BigInt(drop - 1)) - (tieGoesUp ? 0n : 1n);
  const rounded = (sum + nudge) >> BigInt(drop);
  const { min, max } = rangeOf(format);
  if (overflow === 'wrap' || (rounded >= min && rounded <= max)) return wrapValue(rounded, format);
  return rounded < min ? min : max;
}

function sectionOf(spec: BiquadSpec, { b, a }: BiquadSection, index: number): Section {
  const output = spec.feedback.limit ?? spec.word;
  const oldInputs = Math.max(0, b.findLastIndex(Boolean));
  const oldOutputs = a.findLastIndex(Boolean) + 1;
  const scale = index === 0 ? 1n << BigInt(spec.inputShift) : 1n;
  const weights = [
    ...b.slice(0, oldInputs + 1).map((weight) => weight * scale),
    ...a.slice(0, oldOutputs).map((weight) => -weight),
  ];
  return {
    name: `section${index}`,
    input: index === 0 ? spec.input : output,
    output,
    oldInputs,
    oldOutputs,
    step(state, x) {
      const operands = [x, ...state];
      const y = storedResult(
        total(operands.map((operand, place) => operand * at(weights, place))),
        spec.feedback,
        output,
      );
      return {
        output: y,
        next: [
          ...operands.slice(0, oldInputs),
          ...[y, ...state.slice(oldInputs)].slice(0, oldOutputs),
        ],
      };
    },
  };
}

function addressBitsOf({ input, output, oldInputs, oldOutputs }: Section): number {
  return input.width * (oldInputs + 1) + output.width * oldOutputs;
}

/** Inputs are numbered by their bits, so that input 0 is zero. */
function machineOf({ input, oldInputs, oldOutputs, step }: Section): Machine {
  const inputs = times(2 ** input.width, (code) => wrapValue(BigInt(code), input));
  return reachableMachine([times(oldInputs + oldOutputs, () => 0n)], inputs, step);
}

/** The delay registers address the table, and its word is the result. */
function directSection(scope: Scope, section: Section, x: Signal): Signal {
  const zero = { reset: 0n };
  const y = scope.declareRegister('y1', section.output, zero);
  const x1 = scope.register('x1', x, zero);
  const inputs = [x, x1, scope.register('x2', x1, zero)];
  const outputs = [y, scope.register('y2', y, zero)];
  const operands = [
    ...inputs.slice(0, section.oldInputs + 1),
    ...outputs.slice(0, section.oldOutputs),
  ];
  y.drive(
    new Tables(scope).read(
      `${section.name}_results`,
      operands,
      (input, ...state) => section.step(state, input).output,
    ),
  );
  return y;
}

/** Each word holds the next state below the result. */
function minimisedSection(
  scope: Scope,
  { name, output: format }: Section,
  { next, output }: Machine,
  x: Signal,
): Signal {
  const range = { min: 0n, max: BigInt(next.length - 1) };
  const state = next.length > 1 ? scope.declareRegister('state', range, { reset: 0n }) : undefined;
  const stateBits = state ? formatOf(range).width : 0;
  const words = next.flatMap((row, from) =>
    row.map((to, input) => (at(at(output, from), input) << BigInt(stateBits)) | BigInt(to)),
  );
  const address = state
    ? narrow(concat([bits(x, 0, x.width), state]), { min: 0n, max: BigInt(words.length - 1) })
    : bits(x, 0, x.width);
  const word = scope.wire('word', scope.table(`${name}_transitions`, words).read(address));
  state?.drive(narrow(bits(word, 0, stateBits), range));
  return scope.register('y', wrap(shiftRight(word, stateBits), format));
}

function describeMachine(index: number, machine: Machine, least: Machine): Fact {
  const cycle = abs(largestCycleOutput(least, 0));
  const silence =
    cycle === 0n
      ? 'no limit cycle'
      : `without input, a limit cycle of up to ${plural(Number(cycle), 'step')} can remain`;
  return {
    label: `Section ${index}`,
    value: `${plural(machine.next.length, 'reachable state')}, ${least.next.length} once minimised; ${silence}`,
  };
}

/** Each section is one table of its rounded results, with no arithmetic at all. */
export function oneTableCascade(
  request: Request<BiquadSpec, { readonly minimise: boolean }>,
): Design {
  const { spec, options } = request;
  const sections = spec.sections.map((section, index) => sectionOf(spec, section, index));
  const addressBits = Math.max(...sections.map(addressBitsOf));
  requireTablesFit(addressBits, sections.length, {
    parameter: 'width',
    advice: 'Lower --width and --state-width, or use --arch da.',
  });
  const machines = sections.map(machineOf);
  const least = machines.map(minimise);

  return singleResultCore(request, (scope, { value, valid }) => {
    const validAt = validPipeline(scope, valid);
    const result = sections.reduce(
      (x, section, index) => {
        const place = scope
          .section(`Section ${index}`)
          .prefixed(section.name)
          .when('steps', validAt(index + 1));
        return options.minimise
          ? minimisedSection(place, section, at(least, index), x)
          : directSection(place, section, x);
      },
      scope.section('Input register').register('x', value),
    );
    return {
      result,
      valid: validAt(sections.length + 1),
      latency: sections.length + 1,
      counts: { multipliers: 0, adders: 0, tables: sections.length },
      facts: machines.map((machine, index) => describeMachine(index, machine, at(least, index))),
      randomBeats: beatsToCover(addressBits),
    };
  });
}
