import { abs, at, contains, Random, rangeOf, realBeat, testVectors } from '@tapwright/core';
import type {
  Accuracy,
  Beat,
  Core,
  RealBeat,
  Reference,
  Stream,
  Streams,
  TestVectors,
} from '@tapwright/core';

/** Allows for the rounding of floating point in a reference, as a share of the values. */
const FLOAT_SLACK = 1e-11;

/** What the kernel makes of some inputs. */
interface Expectation {
  readonly beats: readonly (Beat | RealBeat)[];
  /** Set if more results may come than are listed. */
  readonly isOpen: boolean;
  /** How many of the beats must come. */
  readonly due: number;
}

/** Results in the kernel's form, beside what they should be. */
interface Pairing {
  readonly results: readonly Beat[];
  readonly expected: Expectation;
  /** That which gives their binary points. */
  readonly stream: Stream;
  readonly modulus?: bigint;
}

function expectationOf(
  { architecture: { kernel }, spec }: Core,
  reference: Reference | undefined,
  input: readonly Beat[],
  streams: Streams,
): Expectation {
  if (reference) {
    const beats = reference.results(input, streams);
    const pending = beats.findIndex(({ isPending }) => isPending);
    return { beats, isOpen: false, due: pending < 0 ? beats.length : pending };
  }
  const beats = kernel.model(spec, input);
  const isCut = streams.input.framed === true && !input.some(({ last }) => last);
  return { beats, isOpen: isCut, due: isCut ? 0 : beats.length };
}

/** A lane may be wider than the kernel's. Where values are real, its binary point may differ too. */
function hasKernelLanes(own: Stream, kernel: Stream, isExact: boolean): boolean {
  if (own.lanes.length !== kernel.lanes.length) return false;
  const holds = ({ range, fraction }: Stream['lanes'][number], index: number): boolean =>
    at(own.lanes, index).fraction === fraction && contains(rangeOf(at(own.lanes, index)), range);
  return !isExact || kernel.lanes.every(holds);
}

function isInStep(results: readonly Beat[], { beats, isOpen }: Expectation): boolean {
  return results.every(({ last, user }, index) => {
    const beat = beats[index];
    return beat ? !beat.last === !last && (beat.user ?? 0n) === (user ?? 0n) : isOpen;
  });
}

/** A mapping counts only where the form differs, so it cannot excuse wrong values. Missing if none is given. */
function paired(
  core: Core,
  reference: Reference | undefined,
  kernelStreams: Streams,
  input: readonly Beat[],
  results: readonly Beat[],
): Pairing | undefined {
  const { streams, toKernel } = core;
  const takesKernelInput = hasKernelInput(streams, kernelStreams);
  if (takesKernelInput && hasKernelLanes(streams.output, kernelStreams.output, !reference)) {
    const expected = expectationOf(core, reference, input, streams);
    if (results.length >= expected.due && isInStep(results, expected))
      return { results, expected, stream: streams.output };
  }
  if (!toKernel || (!takesKernelInput && !toKernel.input)) return undefined;
  // Without a mapping of its own, the input keeps what its stream says, and so does an output with the kernel's lanes.
  const keepsLanes = streams.output.lanes.length === kernelStreams.output.lanes.length && reference;
  const mapped = {
    ...kernelStreams,
    ...(!toKernel.input && { input: streams.input }),
    ...(keepsLanes && { output: streams.output }),
  };
  return {
    results: toKernel.output(results),
    expected: expectationOf(core, reference, toKernel.input?.(input) ?? input, mapped),
    stream: mapped.output,
    modulus: toKernel.modulus,
  };
}

function hasKernelInput(own: Streams, kernel: Streams): boolean {
  return own.input.lanes.length === kernel.input.lanes.length && !own.address === !kernel.address;
}

function errorsOf(result: Beat, wanted: Beat | RealBeat, { stream, modulus }: Pairing): number[] {
  const values = realBeat(stream, result).lanes;
  return wanted.lanes.map((value: bigint | number, lane) => {
    if (result.lanes.length !== wanted.lanes.length) return Infinity;
    if (typeof value === 'number') return Math.abs(at(values, lane) - value);
    const difference = abs(at(result.lanes, lane) - value);
    return (
      Number(modulus ? difference % modulus : difference) / 2 ** at(stream.lanes, lane).fraction
    );
  });
}

function describeFault(
  index: number,
  { results, expected, stream }: Pairing,
  bound?: number,
): string {
  const [result, wanted] = [at(results, index), at(expected.beats, index)];
  if (bound === undefined)
    return `Output ${index} is ${result.lanes.join(', ')}, but the kernel gives ${wanted.lanes.join(', ')}.`;
  const show = (lanes: readonly (number | bigint)[]): string =>
    lanes.map((value) => Number(Number(value).toPrecision(9))).join(', ');
  return (
    `Output ${index} is ${show(realBeat(stream, result).lanes)}, but the real-valued reference ` +
    `gives ${show(wanted.lanes)}, and the error bound is ${bound}.`
  );
}

/** The inputs to hold a core to its kernel on. A design's own test inputs do not replace the kernel's. */
function trialsOf(
  core: Core,
  reference: Reference | undefined,
  kernelStreams: Streams,
  vectors: TestVectors,
): (readonly Beat[])[] {
  if (!hasKernelInput(core.streams, kernelStreams)) return [vectors.input];
  const plain = { ...core, stimulus: undefined, model: () => [] };
  const inputs = [vectors.input, ...(core.stimulus ? [testVectors(plain).input] : [])];
  return inputs.map(
    (input) => reference?.admissible?.(input, core.streams, new Random(4)) ?? input,
  );
}

/**
 * Compares what a circuit gives with its kernel: bit for bit, or with the real-valued reference
 * within the error bound. The circuit must have passed its vectors already.
 */
export function holdToKernel(
  core: Core,
  vectors: TestVectors,
  run: (input: readonly Beat[]) => Beat[],
): Accuracy & { readonly fault?: string } {
  const { kernel } = core.architecture;
  const reference = kernel.reference?.(core.spec);
  if (!reference && !core.model && !core.stimulus) {
    const outputs = vectors.expected.filter(({ unspecified }) => !unspecified).length;
    return { isVerified: true, outputs, largestError: 0 };
  }

  const kernelStreams = kernel.streams(core.spec);
  const errorBound = reference && (core.streams.output.errorBound ?? reference.errorBound());
  let [outputs, largestError] = [0, 0];
  let fault: string | undefined;
  let modulus: string | undefined;
  let isUnmapped = false;
  for (const input of trialsOf(core, reference, kernelStreams, vectors)) {
    const pairing = paired(core, reference, kernelStreams, input, run(input));
    isUnmapped ||= !pairing;
    if (!pairing) continue;
    modulus = pairing.modulus?.toString();
    if (!isInStep(pairing.results, pairing.expected))
      fault ??= "Mapped back, the results still have other tags or beat counts than the kernel's.";
    pairing.results.forEach((result, index) => {
      const wanted = pairing.expected.beats[index];
      if (!wanted || wanted.unspecified || result.unspecified) return;
      const error = Math.max(...errorsOf(result, wanted, pairing));
      const slack =
        FLOAT_SLACK * Math.max(1, ...wanted.lanes.map((value) => Math.abs(Number(value))));
      const allowed = errorBound === undefined ? 0 : errorBound + slack;
      if (!(error <= allowed)) fault ??= describeFault(index, pairing, errorBound);
      largestError = Math.max(largestError, error);
      outputs++;
    });
  }
  if (!fault && (isUnmapped || outputs === 0)) return { isVerified: false, outputs: 0 };
  return { isVerified: !fault, outputs, largestError, errorBound, modulus, fault };
}
