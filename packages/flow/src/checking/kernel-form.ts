import { at, contains, rangeOf } from '@tapwright/core';
import type { Core, Stream, Streams } from '@tapwright/core';

export function hasKernelInput(own: Streams, kernel: Streams): boolean {
  return own.input.lanes.length === kernel.input.lanes.length && !own.address === !kernel.address;
}

/** A lane may be wider than the kernel's. Where values are real, its binary point may differ too. */
export function hasKernelLanes(own: Stream, kernel: Stream, isExact: boolean): boolean {
  if (own.lanes.length !== kernel.lanes.length) return false;
  const holds = ({ range, fraction }: Stream['lanes'][number], index: number): boolean =>
    at(own.lanes, index).fraction === fraction && contains(rangeOf(at(own.lanes, index)), range);
  return !isExact || kernel.lanes.every(holds);
}

/** Why a core cannot be held to its kernel, as a clause, as far as its ports show that. */
export function formObstacle({
  architecture: { kernel },
  spec,
  streams,
  model,
  toKernel,
}: Core): string | undefined {
  const wanted = kernel.streams(spec);
  if (!toKernel?.input) {
    if (!hasKernelInput(streams, wanted))
      return "its input has another form than the kernel's, and no toKernel";
    // A design may leave out some values, such as the most negative one, but no bits.
    const isNarrower = wanted.input.lanes.some(
      ({ width }, lane) => at(streams.input.lanes, lane).width < width,
    );
    if (isNarrower) return 'its input has fewer bits than the parameters ask for';
  }
  if (
    toKernel ||
    !model ||
    hasKernelLanes(streams.output, wanted.output, !kernel.reference?.(spec))
  )
    return undefined;
  return "its results have other lanes, widths or binary points than the kernel's, and no toKernel";
}
