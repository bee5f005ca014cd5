import type { TargetName } from './targets.js';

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

export interface Estimate extends Resources {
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

export interface Measurements {
  readonly checks: readonly Check[];
  readonly resources?: Estimate;
}
