import type { z } from 'zod';
import type { Coefficient } from './coefficients.js';
import type { Core } from './design.js';
import type { Warn } from './errors.js';
import type { Counts } from './ir/analysis.js';
import type { Circuit } from './ir/types.js';
import type { Library } from './library.js';
import type { Values } from './parameters.js';
import type { Random } from './random.js';
import type { KernelMapping, Reference } from './reference.js';
import type { shapeParameters } from './shaping/parameters.js';
import type { Beat, EventCounts, InterfaceKind, Stream, Streams } from './streams.js';
import type { Target } from './targets.js';

/** A row of a datasheet or a report. */
export interface Fact {
  readonly label: string;
  readonly value: string;
}

/** A line chart for the datasheet. */
export interface Plot {
  /** Ends the file's name: `response` becomes `N_response.svg`. */
  readonly name: string;
  readonly title: string;
  readonly xLabel: string;
  /** Set if x is a frequency, in units of this many times the input's sample rate. With `--rate`, it is shown in Hz. */
  readonly xRate?: number;
  readonly yLabel: string;
  readonly series: readonly {
    readonly label: string;
    readonly points: readonly (readonly [x: number, y: number])[];
  }[];
}

/** A chart of what holds what on each clock: a schedule, or an allocation table. */
export interface Timeline {
  /** Ends the file's name, as a plot's does. */
  readonly name: string;
  readonly title: string;
  /** A sentence on how to read it. */
  readonly caption: string;
  /** It shows `clocks` clocks from this one, and cuts off the rest. */
  readonly firstClock: number;
  readonly clocks: number;
  /** The clocks from one heavy line to the next. */
  readonly period: number;
  /** What each colour stands for. */
  readonly legend: readonly string[];
  readonly rows: readonly { readonly label: string; readonly bars: readonly Bar[] }[];
}

export interface Bar {
  readonly firstClock: number;
  readonly lastClock: number;
  readonly label: string;
  /** An index into the legend. Without one, only the label shows. */
  readonly colour?: number;
}

/** A table for the datasheet, such as a program. */
export interface Listing {
  readonly title: string;
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** What a core computes, for the HDL's header and the datasheet. */
export interface Description {
  /** Such as "32-tap symmetric FIR filter". */
  readonly title: string;
  readonly formula: string;
  readonly facts: readonly Fact[];
  /** The integers in the circuit, by the symbols that the formula uses for them. */
  readonly coefficients: Readonly<Record<string, readonly bigint[]>>;
  /** Their heading, if they are no coefficients. */
  readonly coefficientsTitle?: string;
  readonly listings?: readonly Listing[];
  readonly plots: readonly Plot[];
}

export interface StimulusRequest {
  readonly input: Stream;
  readonly random: Random;
  /** How many random beats should follow the worst cases. */
  readonly randomBeats: number;
}

/** What a trial showed. */
export interface Findings {
  readonly facts: readonly Fact[];
  readonly plots: readonly Plot[];
}

/** A run of the circuit that shows how well it does its job, such as how fast a filter learns. */
export interface Trial {
  readonly input: readonly Beat[];
  report(output: readonly Beat[]): Findings;
}

/** What a core is built for. Only a kernel that is made of other cores has a use for it. */
export type Setting = Pick<Request, 'target' | 'interface' | 'clocksPerSample'>;

/** What a user asks of a running core. */
export interface Change {
  /** The set of coefficients to pick: one, or one for each channel. */
  readonly sets?: readonly number[];
  /** New ones, for the set in force. */
  readonly coefficients?: readonly Coefficient[];
}

/** What is computed. A kernel knows nothing of hardware. */
export interface Kernel<Schema extends z.ZodObject = z.ZodObject, Spec = unknown> {
  readonly name: string;
  readonly summary: string;
  readonly parameters: Schema;
  /** Parameters that say one thing in different ways, so that each overrides all of them. */
  readonly alternatives?: readonly string[];
  /** Optional parameters that only those architectures honour that list them too. */
  readonly features?: readonly string[];
  /** Applies the rules that span several parameters, and derives what all the rest works from. */
  specify(parameters: z.output<Schema>, warn: Warn, setting?: Setting): Spec;
  streams(spec: Spec): Streams;
  /** The exact outputs that these inputs complete, starting from reset. */
  model(spec: Spec, input: readonly Beat[]): Beat[];
  /**
   * For a problem whose rounding depends on the structure. Designs are then held to this within
   * their error bound. Without it, they are held to `model` exactly.
   */
  reference?(spec: Spec): Reference | undefined;
  /** What a stage of a chain takes from the core before it, if more than its `input` parameters say. */
  inherit?(before: Core, given: Values): Values;
  /** The events that these inputs raise, if the streams have any. */
  events?(spec: Spec, input: readonly Beat[]): EventCounts;
  /** For `sim`: gives the control beats for each change, in their order, or refuses it with an `InputError`. */
  changer?(spec: Spec, warn: Warn): (change: Change) => Beat[];
  /** Test inputs within the lanes' ranges, including those that drive results to their extremes. */
  stimulus(spec: Spec, request: StimulusRequest): Beat[];
  describe(spec: Spec): Description;
  /** The text of a Python module that gives the same outputs as `model`, for users' own benches. */
  pythonModel?(spec: Spec, core: Pick<Core, 'name' | 'streams'>): string;
  /** It runs when the core is verified, and the datasheet shows its findings. */
  trial?(spec: Spec, random: Random): Trial;
  /** A small random problem, for the conformance suite. */
  randomParameters(random: Random): z.input<Schema>;
}

/** What an architecture is asked to build. */
export interface Request<Spec = unknown, Options = unknown> {
  readonly name: string;
  readonly spec: Spec;
  readonly options: Options;
  readonly streams: Streams;
  readonly target: Target;
  /** Never `free`. Such a core is built with `enable`, which is then tied high. */
  readonly interface: InterfaceKind;
  /** The most clocks that the user can spare for each input beat, if they said. */
  readonly clocksPerSample?: number;
  readonly warn: Warn;
}

/** Promises that verification holds a circuit to. */
export interface Claims {
  /** Clocks from the first input transfer to the first output transfer, without stalls. */
  readonly latency: number;
  /** The inputs that must come before the one from which the latency counts, as in a decimator with a phase. */
  readonly leadingInputs?: number;
  /** Set if the first output may come sooner than that. */
  readonly isLatencyBound?: boolean;
  /** Clocks from one input transfer to the next, without stalls. An event may cost one such period. */
  readonly clocksPerSample: number;
  /** Set if inputs are taken at uneven times, so that `clocksPerSample` only bounds their average. */
  readonly isRateUneven?: boolean;
  /** The most clocks for which the input may stay unready after reset. */
  readonly startupClocks: number;
  /** Clocks for which the input is unready after every frame, if frames cannot be back to back. */
  readonly frameGapClocks?: number;
  /** The most clocks that the core may spend on filling up a faulty frame, on a reload, or before it drains. */
  readonly pauseClocks?: number;
  /** The same for filling up a faulty frame, in a core that goes on giving results meanwhile. */
  readonly fillClocks?: number;
  /** The most clocks for which the input is unready while results flow: to fill up a frame, or to turn at its edges. */
  readonly busyClocks?: number;
  /** The words written into the datapath's storage for each block, if the input has blocks. */
  readonly writesPerBlock?: number;
  /** The counts that follow from the architecture's own formulas. */
  readonly counts: Partial<Counts>;
}

export interface Design {
  readonly circuit: Circuit;
  /** The kernel's streams, or the same with narrower input ranges, unless it has a `model`. */
  readonly streams: Streams;
  /** The exact results of a core that rounds in its own way, or has another form. It is held to its kernel too. */
  readonly model?: (input: readonly Beat[]) => Beat[];
  /** For an output with other lanes, tags or beat counts than the kernel's. Without it, such a core is not verified. */
  readonly toKernel?: KernelMapping;
  /** The cores that it is made of, if its model is theirs. Each is held to its own kernel. */
  readonly parts?: readonly Core[];
  /** Parameters that it has completed, such as by choosing an architecture. The manifest records these. */
  readonly settled?: Values;
  readonly claims: Claims;
  /** Replaces the kernel's test inputs, for a core that takes them in another form. */
  readonly stimulus?: (request: StimulusRequest) => Beat[];
  /** What a core with an address channel asks for, before each of this many inputs. */
  readonly addresses?: (count: number) => Beat[];
  /** How it is built, for the HDL's header and the datasheet. These replace the kernel's of the same label. */
  readonly facts: readonly Fact[];
  readonly timelines?: readonly Timeline[];
  readonly listings?: readonly Listing[];
  /** How many random inputs it takes to exercise the circuit, if a few hundred will not. */
  readonly randomBeats?: number;
}

export interface Paper {
  readonly authors: string;
  readonly title: string;
  readonly year?: number;
}

/** A named set of parameters that builds with no other. */
export interface Preset<Parameters = Values> {
  readonly name: string;
  readonly summary: string;
  readonly parameters: Parameters;
  readonly paper?: Paper;
  /** The paper's own figures, with the device or process that they were measured on. */
  readonly published?: readonly Fact[];
}

/** A preset's `published` figures, by label. `source` says what they were measured on. */
export function publishedFigures(
  figures: Readonly<Record<string, number | string>>,
  source = 'counted, on no device',
): Fact[] {
  return Object.entries(figures).map(([label, value]) => ({
    label,
    value: `${value} (${source})`,
  }));
}

export const HDLS = ['verilog', 'vhdl'] as const;
export type Hdl = (typeof HDLS)[number];

/** The parameters that every core has. */
export type CommonParameters = {
  readonly name?: string;
  readonly description?: string;
  readonly preset?: string;
  readonly target?: Target['name'];
  readonly hdl?: Hdl;
  readonly vlnv?: string;
  readonly vivadoAttributes?: boolean;
  readonly interface?: InterfaceKind;
  readonly clocksPerSample?: number;
};

/** Zod types an empty object so that it forbids every key. */
type OptionValues<Options extends z.ZodObject> =
  z.input<Options> extends Record<string, never> ? unknown : z.input<Options>;

/** Everything that can be set on a core, as one flat object whose keys match the flags. */
export type CoreParameters<
  Schema extends z.ZodObject,
  Options extends z.ZodObject,
> = CommonParameters &
  Omit<z.input<typeof shapeParameters>, keyof Schema['shape'] | keyof Options['shape']> &
  Partial<z.input<Schema> & OptionValues<Options>>;

/** How a kernel is computed. */
export interface Architecture<
  Schema extends z.ZodObject = z.ZodObject,
  Spec = unknown,
  Options extends z.ZodObject = z.ZodObject,
> {
  readonly kernel: Kernel<Schema, Spec>;
  readonly name: string;
  /** A phrase that reads after "by", such as "shifts and adds". */
  readonly summary: string;
  readonly options: Options;
  /** Those of the kernel's `features` that it honours. The others are refused for it. */
  readonly features?: readonly string[];
  readonly presets: readonly Preset[];
  /** Changes to the options that `explore` tries, besides the defaults. */
  readonly variants?: readonly Values[];
  /** Changes that can make it much smaller, so that the automatic choice weighs them too. */
  readonly contenders?: readonly Values[];
  /** Set if others are always smaller, so that the automatic choice builds it only when none fits. */
  readonly isLastResort?: boolean;
  /** For one that is made of other cores: the same architecture, able to use those of a library. */
  using?(library: Library): Architecture<Schema, Spec, Options>;
  /** Throws an `InputError` that says why, if it cannot meet the request. */
  build(request: Request<Spec, z.output<Options>>): Design;
}

/** The version of the interfaces in this file. It rises when plugins can rely on something new. */
export const CONTRACT_VERSION = 2;

/** The default export of a plugin's package. */
export interface Plugin {
  /** The `CONTRACT_VERSION` that it was written for, or an earlier one. Write the number, so that it stays as it is. */
  readonly contract: 1 | typeof CONTRACT_VERSION;
  /** The name of its package. */
  readonly name: string;
  readonly architectures: readonly Architecture[];
}

/** Infers the types of `build` and of the presets from the kernel and the options. */
export function defineArchitecture<Schema extends z.ZodObject, Spec, Options extends z.ZodObject>(
  architecture: Architecture<Schema, Spec, Options> & {
    readonly presets: readonly Preset<NoInfer<CoreParameters<Schema, Options>>>[];
  },
): Architecture<Schema, Spec, Options> {
  return architecture;
}
