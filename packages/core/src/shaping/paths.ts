import type { Core } from '../design.js';
import { at, times } from '../lists.js';
import type { Beat, Stream } from '../streams.js';
import { circuitForPaths } from './path-circuit.js';

/** The test inputs of each path run this many beats ahead of the last one's, so that no two are alike. */
const LEAD = 7;

function streamForPaths(stream: Stream, paths: number): Stream {
  const lanes = stream.lanes.flatMap((lane) =>
    times(paths, (path) => ({ ...lane, name: `${lane.name}_p${path}` })),
  );
  return { ...stream, lanes, paths };
}

/** The beats as one path has them. Control beats are for all. */
export function beatsOfPath(beats: readonly Beat[], paths: number, path: number): Beat[] {
  return beats.map((beat) =>
    beat.control ? beat : { ...beat, lanes: beat.lanes.filter((_, slot) => slot % paths === path) },
  );
}

/** The beats of several paths side by side. Their tags are those of the first. */
export function joinPaths(paths: readonly (readonly Beat[])[]): Beat[] {
  return at(paths, 0).map((beat, index) => {
    if (beat.control) return beat;
    const lanes = beat.lanes.flatMap((_, lane) =>
      paths.map((beats) => at(at(beats, index).lanes, lane)),
    );
    return { ...beat, lanes };
  });
}

/** The same frames and changes of taps, with each sample taken from some beats later. */
function withLead(beats: readonly Beat[], lead: number): Beat[] {
  const data = beats.filter(({ control }) => !control);
  let index = lead;
  return beats.map((beat) =>
    beat.control ? beat : { ...beat, lanes: at(data, index++ % data.length).lanes },
  );
}

/** A core for several signals side by side, from that for one. Lane `l` of path `p` is in slot `l * paths + p`. */
export function withPaths(single: Core, paths: number): Core {
  const { circuit, streams, claims, spec } = single;
  const { kernel } = single.architecture;
  const modelOfOne = (beats: readonly Beat[]): Beat[] =>
    single.model?.(beats) ?? kernel.model(spec, beats);
  return {
    ...single,
    single,
    circuit: circuitForPaths(circuit, streams, paths),
    streams: {
      ...streams,
      input: streamForPaths(streams.input, paths),
      output: streamForPaths(streams.output, paths),
    },
    claims: { ...claims, counts: {} },
    model: (beats) =>
      joinPaths(times(paths, (path) => modelOfOne(beatsOfPath(beats, paths, path)))),
    stimulus(request) {
      const own = { ...request, input: streams.input };
      const beats = single.stimulus?.(own) ?? kernel.stimulus(spec, own);
      return joinPaths(times(paths, (path) => withLead(beats, LEAD * path)));
    },
  };
}
