import {
  add,
  bits,
  constant,
  designCore,
  multiply,
  shiftRight,
  signed,
  times,
  unsigned,
} from '@tapwright/core';
import schedulers from '@tapwright/dwt-schedulers';
import { cmul } from '@tapwright/kernels/arithmetic';
import { inputLane } from '@tapwright/kernels/kit';
import lifting from '@tapwright/lifting';
import { describe, expect, it } from 'vitest';
import { build, buildOptions, chooseCore, coreView } from '../src/index.js';
import { architectureOf, combinational, verified } from './cores.js';

const TRIPLE = { constant: 3, width: 6 };
const lanewise = (compute) => (beats) => beats.map(({ lanes }) => ({ lanes: compute(...lanes) }));
const wire = (request) => ({ ...combinational(request, (x) => [x]), model: lanewise((x) => [x]) });

/** The product by a factor, as its high and its low bits on two lanes. */
function inHalves(factor, toKernel) {
  const output = { lanes: [inputLane('high', signed(6)), inputLane('low', unsigned(4))] };
  return architectureOf(cmul, (request) => ({
    ...combinational(
      request,
      (x) => [
        shiftRight(multiply(x, constant(factor)), 4),
        bits(multiply(x, constant(factor)), 0, 4),
      ],
      output,
    ),
    model: lanewise((x) => [(factor * x) >> 4n, (factor * x) & 15n]),
    toKernel,
  }));
}
const JOINED = { output: lanewise((high, low) => [16n * high + low]) };

describe('an exact kernel', () => {
  it.each([
    ['a wire with its own model', {}],
    [
      'that wire, if it maps its results to the right ones',
      { toKernel: { output: lanewise((y) => [3n * y]) } },
    ],
    [
      'that wire, if it tests itself on zeros alone',
      { stimulus: () => times(40, () => ({ lanes: [0n] })) },
    ],
    [
      'that wire, if its model leaves every result open',
      { model: (beats) => beats.map((beat) => ({ ...beat, unspecified: true })) },
    ],
  ])('fails %s', async (_, more) => {
    const { failures, accuracy } = await verified(
      architectureOf(cmul, (request) => ({ ...wire(request), ...more })),
      TRIPLE,
    );
    expect(failures).toEqual([
      expect.stringMatching(/^Against the kernel: output \d+ is 31, but the kernel gives 93/),
    ]);
    expect(accuracy).toMatchObject({ isVerified: false, largestError: 64 });
  });

  it('takes no error bound as an excuse', async () => {
    const generous = (request) =>
      wire({
        ...request,
        streams: { ...request.streams, output: { ...request.streams.output, errorBound: 1000 } },
      });
    expect((await verified(architectureOf(cmul, generous), TRIPLE)).failures).toHaveLength(1);
  });

  it('verifies other lanes through their mapping, and fails them if they are wrong', async () => {
    expect(await verified(inHalves(3n, JOINED), TRIPLE)).toMatchObject({
      failures: [],
      accuracy: { isVerified: true, largestError: 0 },
    });
    expect((await verified(inHalves(5n, JOINED), TRIPLE)).failures).toEqual([
      expect.stringContaining('but the kernel gives'),
    ]);
  });

  it('builds other lanes without a mapping, but never calls them verified', async () => {
    const core = designCore(inHalves(3n), TRIPLE);
    const result = await build(core, buildOptions.parse({}), {});
    expect(result.failures).toEqual([]);
    expect(JSON.parse(result.files['cmul.json']).measurements.accuracy).toEqual({
      isVerified: false,
      obstacle: expect.stringContaining('other lanes'),
      outputs: 0,
    });
    expect(result.files['cmul.md'].match(/.{4}verified/gi)).toEqual(['not verified']);
    expect((await coreView(core, result)).accuracy.isVerified).toBe(false);
  });

  it('chooses no design that cannot be verified while another can', () => {
    const larger = { ...inHalves(3n, JOINED), name: 'mapped' };
    expect(chooseCore([inHalves(1n), larger], TRIPLE).core.architecture).toBe(larger);
  });

  it('does not call a design verified that takes fewer bits than were asked for', async () => {
    const narrow = architectureOf(cmul, (request) => {
      const streams = { ...request.streams, input: { lanes: [inputLane('x', signed(4))] } };
      return combinational({ ...request, streams }, (x) => [multiply(x, constant(3n))]);
    });
    expect(await verified(narrow, TRIPLE)).toMatchObject({
      failures: [],
      accuracy: { isVerified: false, obstacle: expect.stringContaining('fewer bits') },
    });
  });
});

describe('a kernel with a real-valued reference', () => {
  /** A third of the input, in whole numbers. */
  const third = {
    ...cmul,
    streams: ({ input }) => ({
      input: { lanes: [inputLane('x', input)] },
      output: { lanes: [inputLane('y', input)] },
    }),
    reference: () => ({
      results: (beats) => beats.map(({ lanes }) => ({ lanes: [Number(lanes[0]) / 3] })),
      errorBound: () => 0.5,
    }),
  };
  const scaling = (factor, errorBound) =>
    architectureOf(third, (request) => ({
      ...combinational(
        request,
        (x) => [shiftRight(add(multiply(x, constant(factor)), constant(128)), 8)],
        { ...request.streams.output, errorBound },
      ),
      model: lanewise((x) => [(factor * x + 128n) >> 8n]),
    }));

  it('records the largest error in the manifest and the datasheet', async () => {
    const { files } = await build(designCore(scaling(85n), TRIPLE), buildOptions.parse({}), {});
    const { accuracy } = JSON.parse(files['cmul.json']).measurements;
    expect(accuracy).toMatchObject({
      isVerified: true,
      errorBound: 0.5,
      largestError: expect.closeTo(1 / 3),
    });
    expect(files['cmul.md']).toContain(
      'within 0.333 of the real-valued reference; the bound is 0.5',
    );
  });

  it("holds a design to the bound that it states, or else to the kernel's", async () => {
    const failuresOf = async (...args) => (await verified(scaling(...args), TRIPLE)).failures;
    expect(await failuresOf(80n)).toEqual([expect.stringContaining('the error bound is 0.5')]);
    expect(await failuresOf(80n, 1.2)).toEqual([]);
    expect(await failuresOf(85n, 0.25)).toEqual([
      expect.stringContaining('the error bound is 0.25'),
    ]);
  });

  it('points out a bound that would let anything pass', async () => {
    expect((await verified(scaling(20n, 4096), TRIPLE)).accuracy).toMatchObject({
      isBoundLoose: true,
    });
    expect((await verified(scaling(80n, 1.2), TRIPLE)).accuracy.isBoundLoose).toBeUndefined();
  });

  it("still builds bands in a paper's alignment that their stream does not state", async () => {
    const paper = schedulers.architectures.find(({ name }) => name === 'pipe2');
    const silent = {
      ...paper,
      build(request) {
        const { streams, ...design } = paper.build(request);
        const subbands = { ...streams.output.subbands, lead: undefined, isHighNegated: undefined };
        return { ...design, streams: { ...streams, output: { ...streams.output, subbands } } };
      },
    };
    expect(await verified(silent, { preset: 'pipe2-example' })).toMatchObject({
      failures: [],
      accuracy: { isVerified: false, obstacle: expect.stringContaining('aligned') },
    });
  });

  const dwt = lifting.architectures.find(({ name }) => name === 'lifting');
  const withWrongGain = architectureOf(
    dwt.kernel,
    ({ spec, ...request }) => {
      const bank = { ...spec.bank, high: spec.bank.high.map((tap) => 1.02 * tap) };
      const design = dwt.build({ ...request, spec: { ...spec, bank } });
      return {
        ...design,
        model: design.model ?? ((beats) => dwt.kernel.model({ ...spec, bank }, beats)),
      };
    },
    { options: dwt.options },
  );
  it.each([{}, { inverse: true }, { length: 21 }, { length: 21, inverse: true }])(
    'fails a wavelet with a wrong constant in circuit and model, with %j',
    async (more) => {
      const parameters = { wavelet: '9/7', levels: 2, width: 10, ...more };
      expect((await verified(dwt, parameters)).accuracy.isVerified).toBe(true);
      expect((await verified(withWrongGain, parameters)).failures).toEqual([
        expect.stringContaining('the real-valued reference gives'),
      ]);
    },
  );
});
