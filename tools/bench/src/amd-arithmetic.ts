import { at, chunks, times } from '@tapwright/core';
import type { Beat } from '@tapwright/core';
import type { ShippedDesign } from './shipped-designs.js';
import { zeroPacked } from './shipped-designs.js';

/** A design with its `.xci`, and what Vivado wrote there. */
export interface RecordedDesign extends ShippedDesign {
  readonly xci: string;
  readonly amd: Readonly<Record<'inputBits' | 'outputBits' | 'latency' | 'coefFileLines', number>>;
}

function rounded(value: bigint, { fullWidth, outWidth, round }: ShippedDesign): bigint {
  const step = 1n << BigInt(fullWidth - outWidth);
  const below = value >> BigInt(fullWidth - outWidth);
  const twiceRest = 2n * (value - below * step);
  const tieGoesUp: Record<string, boolean> = {
    'half-up': true,
    'half-away': value >= 0n,
    'half-to-zero': value < 0n,
    'half-even': below % 2n !== 0n,
  };
  const goesUp =
    round !== 'floor' && (twiceRest === step ? tieGoesUp[round ?? ''] : twiceRest > step);
  return BigInt.asIntN(outWidth, below + (goesUp ? 1n : 0n));
}

/** Missing for a half-band decimator, for which no rule is known. */
function phaseOf({ taps, decimate, amd }: RecordedDesign): number | undefined {
  if (decimate === 1) return 0;
  const padding = Math.floor((2 * amd.coefFileLines - taps.length) / 2);
  // A memory with a line for every tap shows that symmetry is not used.
  if (amd.coefFileLines >= taps.length && taps.length > decimate) return decimate - 1;
  return padding < 0 ? undefined : decimate - 1 - padding;
}

/** The values of the output stream for set 0. `ownPhase` applies where no rule is known. */
export function amdOutputs(
  design: RecordedDesign,
  input: readonly Beat[],
  ownPhase: number,
): bigint[] {
  const { interpolate, decimate, channels, paths, sets, zeroPack } = design;
  const taps = zeroPacked(design.taps.slice(0, design.taps.length / sets), zeroPack).map(BigInt);
  const rows = chunks(
    input.flatMap(({ lanes }) => lanes),
    channels * paths,
  );
  const phase = phaseOf(design) ?? ownPhase;
  return times(Math.ceil((rows.length * interpolate) / decimate), (n) =>
    times(channels * paths, (signal) => {
      const sum = taps.reduce((all, tap, k) => {
        const row = rows[(n * decimate + phase - k) / interpolate];
        return row ? all + tap * at(row, signal) : all;
      }, 0n);
      return rounded(sum, design);
    }),
  ).flat();
}
