import { abs, at, InputError, Random, realBeat, testVectors } from '@tapwright/core';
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
import { formObstacle, hasKernelInput, hasKernelLanes } from './kernel-form.js';

/** Allows for the rounding of floating point in a reference, as a share of the values. */
const FLOAT_SLACK = 1e-11;

/** A bound says little if it is this share of the results, unless the kernel's own is nearly as loose. */
const LOOSE_BOUND = { ofResults: 1 / 8, overKernel: 16 };

type Verdict = Accuracy & { readonly fault?: string };
type Run = (input: readonly Beat[]) => Beat[];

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

function unverified(obstacle: string): Verdict {
  return { isVerified: false, outputs: 0, obstacle };
}

function isLoose(bound: number, peak: number, reference: Reference): boolean {
  if (bound <= 1 || bound < LOOSE_BOUND.ofResults * peak) return false;
  try {
    return bound > LOOSE_BOUND.overKernel * reference.errorBound();
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

function compare(
  core: Core,
  reference: Reference | undefined,
  vectors: TestVectors,
  run: Run,
): Verdict {
  const kernelStreams = core.architecture.kernel.streams(core.spec);
  const errorBound = reference && (core.streams.output.errorBound ?? reference.errorBound());
  let [outputs, largestError, peak] = [0, 0, 0];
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
      const size = Math.max(1, ...wanted.lanes.map((value) => Math.abs(Number(value))));
      const allowed = errorBound === undefined ? 0 : errorBound + FLOAT_SLACK * size;
      if (!(error <= allowed)) fault ??= describeFault(index, pairing, errorBound);
      largestError = Math.max(largestError, error);
      peak = Math.max(peak, size);
      outputs++;
    });
  }
  if (!fault && (isUnmapped || outputs === 0))
    return unverified(
      "its results have other tags or beat counts than the kernel's, and no toKernel",
    );
  const isBoundLoose = (reference && isLoose(errorBound ?? 0, peak, reference)) || undefined;
  return { isVerified: !fault, outputs, largestError, errorBound, isBoundLoose, modulus, fault };
}

/**
 * Compares what a circuit gives with its kernel: bit for bit, or with the real-valued reference
 * within the error bound. The circuit must have passed its vectors already.
 */
export function holdToKernel(core: Core, vectors: TestVectors, run: Run): Verdict {
  const reference = core.architecture.kernel.reference?.(core.spec);
  const isKernelsOwn = !reference && !core.model && !core.stimulus;
  const verdict: Verdict = isKernelsOwn
    ? {
        isVerified: true,
        outputs: vectors.expected.filter(({ unspecified }) => !unspecified).length,
        largestError: 0,
      }
    : compare(core, reference, vectors, run);
  if (!verdict.fault) {
    const obstacle = formObstacle(core);
    return obstacle ? unverified(obstacle) : verdict;
  }
  const agrees = (streams: Streams): boolean =>
    compare({ ...core, streams }, reference, vectors, run).isVerified;
  return reference?.otherMeanings?.(core.streams).some(agrees)
    ? unverified('its streams do not state how its results are aligned')
    : verdict;
}
