import type { Fact, Findings } from './plugin.js';
import type { TargetName } from './targets.js';
import { plural } from './words.js';

/** What synthesis made of a core. */
export interface Resources {
  /** Logic, shift registers and LUT RAM together. */
  readonly luts: number;
  readonly flipFlops: number;
  readonly carries: number;
  readonly dsps: number;
  readonly blockRams: number;
}

export const RESOURCE_LABELS: Readonly<Record<keyof Resources, string>> = {
  luts: 'LUTs',
  flipFlops: 'Flip-flops',
  carries: 'Carry cells',
  dsps: 'DSPs',
  blockRams: 'Block RAMs',
};

/** The cells on the longest path between registers. */
export interface LogicDepth {
  readonly luts: number;
  readonly carries: number;
}

/** A clock rate from place and route. */
export interface Placement {
  readonly megahertz: number;
  readonly device: string;
  readonly nextpnrVersion: string;
}

export interface Estimate extends Resources {
  readonly logicDepth: LogicDepth;
  readonly target: TargetName;
  readonly yosysVersion: string;
  /** The synthesis command that the figures come from. */
  readonly command: string;
  /** How many cells of each type there are. */
  readonly cells: Readonly<Record<string, number>>;
}

/** One form of a core, simulated and compared with the model. */
export interface Check {
  readonly subject: 'ir' | 'hdl' | 'netlist';
  /** Why nothing was compared, as a clause. */
  readonly obstacle?: string;
  /** How many output beats were compared. */
  readonly outputs: number;
  /** Empty if the check passed. */
  readonly failures: readonly string[];
}

export const CHECK_LABELS: Readonly<Record<Check['subject'], string>> = {
  ir: 'Circuit against the model',
  hdl: 'Verilog read back by Yosys',
  netlist: 'Mapped netlist',
};

/** How a core's results compare with its kernel's. */
export interface Accuracy {
  /** False if they differ, or cannot be compared because the design does not map them back. */
  readonly isVerified: boolean;
  /** Why nothing was compared, as a clause. */
  readonly obstacle?: string;
  /** How many output beats were compared. */
  readonly outputs: number;
  /** The largest difference seen, as a real value. Missing if nothing was compared. */
  readonly largestError?: number;
  /** The most that is allowed. Missing where the kernel is exact. */
  readonly errorBound?: number;
  /** Set if the bound is so wide, beside the results, that wrong ones might pass. */
  readonly isBoundLoose?: boolean;
  /** Set if the results were compared modulo this. */
  readonly modulus?: string;
  /** For a core that is made of others, each of those against its own kernel. */
  readonly parts?: readonly (Accuracy & { readonly name: string })[];
}

/** What the datapath's storage does for each block of random words: a stand-in for its power. */
export interface Activity {
  /** Words written. A shift register writes every stage. */
  readonly writes: number;
  /** Stored bits that change. */
  readonly toggles: number;
}

export interface Measurements {
  readonly checks: readonly Check[];
  readonly accuracy?: Accuracy;
  readonly activity?: Activity;
  readonly trial?: Findings;
  readonly resources?: Estimate;
  readonly placement?: Placement;
}

/** Resources and speed as rows, for reports and datasheets. */
export function describeMeasurements({ resources, placement }: Measurements): Fact[] {
  if (!resources) return [];
  const { luts, carries } = resources.logicDepth;
  const kinds = Object.keys(RESOURCE_LABELS) as (keyof Resources)[];
  const facts = [
    ...kinds.map((kind) => ({ label: RESOURCE_LABELS[kind], value: String(resources[kind]) })),
    { label: 'Logic depth', value: `${plural(luts, 'LUT')} and ${plural(carries, 'carry cell')}` },
  ];
  if (!placement) return facts;
  const { megahertz, device, nextpnrVersion } = placement;
  return [
    ...facts,
    { label: 'Clock rate', value: `${megahertz} MHz on ${device}, by nextpnr ${nextpnrVersion}` },
  ];
}

function verdictOf(accuracy: Accuracy): string {
  const { isVerified, obstacle, outputs, largestError, errorBound, modulus, parts = [] } = accuracy;
  const doubted = parts.filter((part) => !part.isVerified);
  if (doubted.some((part) => part.largestError !== undefined)) return 'failed, in one of its parts';
  if (doubted.length > 0) return 'not verified, as one of its parts is not';
  if (largestError === undefined) {
    return `not verified: ${obstacle ?? "its results have another form than the kernel's"}, so it was compared only with its own model`;
  }
  if (!isVerified) return 'failed';
  const compared = plural(outputs, 'output');
  if (errorBound === undefined) return `${compared} exact${modulus ? `, modulo ${modulus}` : ''}`;
  return `${compared} within ${Number(largestError.toPrecision(3))} of the real-valued reference; the bound is ${errorBound}${accuracy.isBoundLoose ? ', which is too wide to rule out a wrong core' : ''}`;
}

/** The verdict on a core, and then on each of its parts. */
export function describeAccuracy(accuracy: Accuracy): Fact[] {
  return [
    { label: 'Against the kernel', value: verdictOf(accuracy) },
    ...(accuracy.parts ?? []).map((part) => ({
      label: `${part.name} against its kernel`,
      value: verdictOf(part),
    })),
  ];
}

export function describeActivity({ writes, toggles }: Activity): Fact[] {
  return [
    { label: 'Words written', value: `${writes} for each block` },
    { label: 'Bit toggles', value: `${toggles} for each block of random words` },
  ];
}
