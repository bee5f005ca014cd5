import { operandsOf, times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import {
  beatsOf,
  countsOf,
  design,
  expectVerified,
  nodesIn,
  resultsOf,
  tablesOf,
} from './helpers.js';

const rns = (parameters) => design('fir rns', { unsigned: true, ...parameters });
const raw = (modulus, parameters) =>
  rns({
    coeffs: [21, 17, 16],
    width: 8,
    moduli: [modulus].flat(),
    groupSize: 3,
    converter: 'none',
    ...parameters,
  });
const logicalBits = ({ facts }) =>
  Number(/of (\d+) table bits/.exec(facts.find(({ label }) => label === 'Sections').value)[1]);

/** Every node that one depends on, through registers too. */
function coneOf(node) {
  const cone = new Set([node]);
  for (const { operation } of cone) {
    const operands = operation.op === 'register' ? [operation.next] : operandsOf(operation);
    for (const operand of operands) cone.add(operand);
  }
  return [...cone];
}

describe('modular sections', () => {
  it.each([
    [16, 384],
    [256, 49_152],
  ])(
    'a cascade modulo %i is three tables of %i bits in all, and one adder',
    (modulus, tableBits) => {
      const core = raw(modulus, { coeffs: [213, 119, 187], cascade: 1 });
      expect(countsOf(core)).toMatchObject({ tables: 3, tableBits, adders: 1 });
      expect(logicalBits(core)).toBe(tableBits);
    },
  );

  it('one direct table is far larger, and modulo 256 is refused', () => {
    expect(countsOf(raw(16))).toMatchObject({ tables: 1, tableBits: 16_384, adders: 0 });
    expect(() => raw(256)).toThrow(
      'A table would have 2^24 words, for 3 taps modulo 256, but the most is 2^16. Lower --group-size, or raise --cascade',
    );
  });

  it("the storage without padding is the thesis's", () => {
    expect([raw(27, { cascade: 1 }), raw(27), raw([4, 3]), raw(12)].map(logicalBits)).toEqual([
      4428, 98_415, 182, 6912,
    ]);
  });

  it('the cascade modulo 27 goes through the worked example', async () => {
    const names = ['low', 'high', 'carry'].map((part) => `mod27_group0_${part}`);
    const { clocks, outputs } = await trace(raw(27, { cascade: 1 }), beatsOf([24, 11, 15]), names);
    expect(names.map((name) => clocks.at(-1)[name])).toEqual([4n, 1n, 1n]);
    expect(outputs.at(-1).lanes).toEqual([22n]);
  });

  it('the low part never depends on the high parts of the samples', async () => {
    const core = raw(16, { cascade: 1, width: 4 });
    const lowsFor = async (samples) =>
      (await trace(core, beatsOf(samples), ['mod16_group0_low'])).clocks;
    expect(await lowsFor([13, 6, 11, 4, 15])).toEqual(await lowsFor([1, 2, 3, 0, 3]));
  });

  it.each([2, 3])('a cascade of depth %i goes down to the prime', async (cascade) => {
    const core = raw(16, { cascade });
    expect(
      tablesOf(core)
        .filter(({ name }) => !name.includes('carry'))
        .map(({ depth }) => depth),
    ).toEqual([8, 8, 8, 8]);
    await expectVerified(core);
    await expectVerified(raw([36, 25], { cascade, groupSize: 2 }));
  });
});

describe('channels', () => {
  const example = { coeffs: [255, 94, 35], width: 8, groupSize: 3 };

  it('five moduli are chosen for 8 x 8 bits and three taps, and give the worked example', async () => {
    const core = rns({ ...example, converter: 'none' });
    expect(core.streams.output.lanes.map(({ name }) => name)).toEqual(
      [7, 11, 13, 15, 16].map((each) => `y_mod${each}`),
    );
    expect(logicalBits(core)).toBe(45_025);
    const input = beatsOf([255, 17, 200]);
    expect((await resultsOf(core, input)).at(-1)).toEqual([0, 0, 7, 8, 3]);
    expect((await resultsOf(rns(example), input)).at(-1)).toBe(61_523);
  });

  it('no signal joins two channels before the output converter', () => {
    const core = rns({ coeffs: [255, -94, 35, 71], width: 8, unsigned: false });
    const sums = nodesIn(core, /^mod\d+_sum$/);
    expect(sums).toHaveLength(5);
    for (const sum of sums) {
      const moduli = coneOf(sum).flatMap(
        ({ section }) => /modulo (\d+)/.exec(section.title)?.[1] ?? [],
      );
      expect(new Set(moduli).size).toBe(1);
    }
  });

  it.each(['mixed-radix', 'crt'])(
    '%s finds signed results, also from moduli with common factors',
    async (converter) => {
      await expectVerified(
        rns({ coeffs: [-7, 5, 3], width: 4, unsigned: false, moduli: [12, 18, 10, 7], converter }),
      );
      await expectVerified(
        rns({ coeffs: [2n ** 40n + 1n, -3], width: 33, unsigned: false, converter }),
      );
    },
  );

  it('the limit on table words counts each channel at its own size', () => {
    const many = { coeffs: times(130, (tap) => tap + 1), width: 2 };
    expect(rns({ ...many, moduli: [1021, 2, 3, 5] }).claims.latency).toBeGreaterThan(0);
    expect(() => rns({ ...many, moduli: [1021, 1019, 1013, 1009] })).toThrow(
      'The 520 sections would have 532480 table words, but the most is 524288. Use fewer taps',
    );
  });

  it.each([
    [
      { moduli: [7, 11] },
      'they tell only 77 values apart, and results take 97921. Add more, or use 7,11,13,15,16.',
    ],
    [{ moduli: [64, 63, 61, 8] }, '8 tells nothing that the others do not'],
    [{ moduli: [1, 5] }, 'numbers from 2 to 1024'],
    [{ converter: 'none', drop: 2 }, 'residues, which cannot be rounded'],
  ])('refuses %o', (parameters, message) => {
    expect(() => rns({ ...example, ...parameters })).toThrow(message);
  });
});
