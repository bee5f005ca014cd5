import { Random, rangeOf, times } from '@tapwright/core';
import { expect, it } from 'vitest';
import { BeatCodec } from '../src/beats.js';

it('packs and unpacks runs as it does beats, for lanes of any widths', () => {
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const lanes = times(random.integer(1, 4), (lane) => {
      const format = {
        width: random.integer(1, random.pick([16, 56, 140])),
        signed: random.chance(0.6),
      };
      return { ...format, name: `x${lane}`, fraction: 0, range: rangeOf(format) };
    });
    const codec = new BeatCodec({ lanes, framed: true });
    const beats = times(6, () => ({
      lanes: lanes.map(({ range }) => random.pick([range.min, range.max, random.within(range)])),
      last: random.chance(0.3),
    }));
    const values = beats.flatMap((beat) => beat.lanes);
    const frameEnds = beats.flatMap(({ last }, index) => (last ? index : []));
    const mixed = values.map((value) =>
      Number.isSafeInteger(Number(value)) && random.chance(0.7) ? Number(value) : value,
    );

    const packed = codec.pack(beats);
    expect(codec.packRun({ values: mixed, frameEnds })).toEqual(packed);
    const run = codec.unpackRun(packed);
    expect([run.values.map(BigInt), run.frameEnds]).toEqual([values, frameEnds]);
  }
});
