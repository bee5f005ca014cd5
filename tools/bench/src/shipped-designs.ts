import { readFileSync } from 'node:fs';
import { chunks, times } from '@tapwright/core';
import type { Values } from '@tapwright/core';

/** A filter of a public project, with the settings of its FIR Compiler. */
export interface ShippedDesign {
  readonly taps: readonly number[];
  readonly width: number;
  readonly coeffWidth: number;
  readonly interpolate: number;
  readonly decimate: number;
  readonly zeroPack: number;
  readonly channels: number;
  readonly paths: number;
  /** For one beat of one channel. At 0.25, four samples come on each clock. */
  readonly clocksPerInput: number;
  readonly sets: number;
  readonly setsByChannel: boolean;
  readonly fullWidth: number;
  readonly outWidth: number;
  readonly round?: string | null;
  readonly outputReady: boolean;
  readonly reset: boolean;
  readonly clockEnable: boolean;
  readonly tlast: boolean;
}

export function zeroPacked(taps: readonly number[], factor: number): number[] {
  return times((taps.length - 1) * factor + 1, (place) => taps[place / factor] ?? 0);
}

function parametersOf(design: ShippedDesign): Values {
  const { taps, sets, channels, clocksPerInput, fullWidth, outWidth } = design;
  const { width, coeffWidth, interpolate, decimate, paths, reset } = design;
  const rate =
    clocksPerInput < 1
      ? { lanes: Math.ceil(1 / clocksPerInput) }
      : { clocksPerSample: Math.floor(clocksPerInput) };
  return {
    coeffs: chunks(taps, taps.length / sets).flatMap((set) => zeroPacked(set, design.zeroPack)),
    ...{ width, coeffWidth, interpolate, decimate, channels, paths, reset, outWidth },
    ...rate,
    coeffSets: sets > 1 ? sets : undefined,
    channelSets: design.setsByChannel ? times(channels, (channel) => channel % sets) : undefined,
    drop: fullWidth - outWidth,
    round: design.round ?? undefined,
    overflow: 'wrap',
    framing: design.tlast ? (channels > 1 ? 'vector' : 'packet') : undefined,
    interface: design.outputReady ? 'axis' : design.clockEnable ? 'enable' : 'free',
  };
}

/** The parameters of `fir` for each design in a file, by its name. */
export function readShippedDesigns(path: string): Map<string, Values> {
  const designs = JSON.parse(readFileSync(path, 'utf8')) as Record<string, ShippedDesign>;
  return new Map(Object.entries(designs).map(([name, design]) => [name, parametersOf(design)]));
}
