import { laneSlots, packLanes, PORTS, Random, times, unpackLanes } from '@tapwright/core';
import { Simulator } from '@tapwright/sim';

/** Transforms an image in place, as a user's memory would serve the port. Gives its words, the pixels read, and the clocks. */
export async function runOnMemory(core, image, { latency = 1, stalls = 0 } = {}) {
  const simulator = await Simulator.compile(core.circuit);
  const random = new Random(7);
  const words = image.map((row) => row.map(BigInt));
  const [answers, reads] = [[], []];
  const isHigh = (port) => simulator.get(port) === 1n;
  const take = (channel, stream) => {
    const [level, x, y, keep, ...values] = unpackLanes(
      laneSlots(stream),
      simulator.get(channel.data),
    );
    const stride = 2 ** (Number(level) - 1);
    const place = (word) =>
      (core.parameters.first === 'rows'
        ? [Number(x) + word, Number(y)]
        : [Number(x), Number(y) + word]
      ).map((each) => each * stride);
    return {
      values,
      places: times(2 * core.parameters.parallel + 1, (word) =>
        (keep >> BigInt(word)) & 1n ? place(word) : undefined,
      ),
    };
  };

  simulator.set(PORTS.reset, 0);
  times(2, simulator.cycle);
  simulator.set(PORTS.reset, 1);
  let [isAsking, isOffering] = [true, false];
  for (let clock = 0; clock < 1e6; clock++) {
    isOffering ||= answers[0]?.due <= clock && !random.chance(stalls);
    simulator.set(PORTS.input.valid, Number(isOffering));
    if (isOffering) simulator.set(PORTS.input.data, answers[0].data);
    simulator.set(PORTS.address.ready, Number(isAsking && !random.chance(stalls)));
    simulator.set(PORTS.output.ready, Number(!random.chance(stalls)));
    simulator.cycle();

    if (isOffering && isHigh(PORTS.input.ready)) isOffering = !answers.shift();
    if (isHigh(PORTS.address.valid) && isHigh(PORTS.address.ready)) {
      const { places } = take(PORTS.address, core.streams.address);
      reads.push(...places.filter(Boolean));
      answers.push({
        due: clock + latency,
        data: packLanes(
          laneSlots(core.streams.input),
          places.map((place) => (place ? words[place[1]][place[0]] : 0n)),
        ),
      });
      isAsking = !isHigh(PORTS.address.last);
    }
    if (isHigh(PORTS.output.valid) && isHigh(PORTS.output.ready)) {
      const { places, values } = take(PORTS.output, core.streams.output);
      places.forEach((place, word) => place && (words[place[1]][place[0]] = values[word]));
      if (isHigh(PORTS.output.last)) return { words: words.flat(), reads, clocks: clock };
    }
  }
  throw new Error('The core hangs.');
}
