import { frameBeatsOf, inputKeys } from '@tapwright/core';
import type { Core, InputProperty, Kernel, Stream, Values } from '@tapwright/core';

/** What a kernel's parameters must be for its input to be this stream. */
function propertiesOf(stream: Stream, canBeUnsigned: boolean): Record<InputProperty, unknown> {
  const { lanes, channels, size, planes } = stream;
  const unsigned = canBeUnsigned && lanes.every(({ signed }) => !signed);
  const isImage = size !== undefined && size.height > 1;
  const sides =
    size && (planes ? [size.width, size.height / planes, planes] : [size.width, size.height]);
  return {
    width: Math.max(...lanes.map(({ width, signed }) => width + Number(!signed && !unsigned))),
    unsigned,
    channels,
    // To say one lane would ask a filter for a beat on every clock.
    lanes: lanes.length > 1 ? lanes.length : undefined,
    length: isImage ? undefined : frameBeatsOf(stream),
    size: isImage ? sides?.join('x') : undefined,
  };
}

/** The parameters that a stage has unless it gives its own. */
export function inheritedBy(kernel: Kernel, before: Core, given: Values): Values {
  const keys = inputKeys(kernel.parameters);
  const properties = propertiesOf(before.streams.output, keys.unsigned !== undefined);
  const format = Object.entries(keys)
    .map(([property, key]) => [key, properties[property as InputProperty]] as const)
    .filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(format), ...kernel.inherit?.(before, given) };
}

/** The input beats of a core for each of its output beats, in the long run. */
export function beatsPerResult({ streams: { input, output } }: Core): number {
  if (input.lanes.length === 0) return 1;
  const samples = input.hasSampleLanes || output.hasSampleLanes;
  const widening = samples ? output.lanes.length / input.lanes.length : 1;
  if (output.rate || samples) return (widening * (output.rate?.down ?? 1)) / (output.rate?.up ?? 1);
  const [taken, given] = [input, output].map(frameBeatsOf);
  return taken && given ? taken / given : 1;
}
