import { designCore, Random, times } from '@tapwright/core';
import dfc from '@tapwright/dfc';
import symext from '@tapwright/fir-symext';
import { requireTool, simulated, Specimen } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { chainWith } from './library.js';

const chain = chainWith(dfc, symext);
const fir = (arch, parameters, more) => ({ kernel: 'fir', arch, parameters, ...more });
const dwt = (parameters) => ({ kernel: 'dwt', arch: 'lifting', parameters });
const [DOWN, UP] = [
  [3, -7, 12, 20, 12, -7, 3],
  [1, 4, 9, 9, 4, 1],
];
const downUp = (more) => [
  fir('da', { coeffs: DOWN, width: 8, decimate: 3, ...more }),
  fir('dsp', { coeffs: UP, interpolate: 3 }),
];
const random = new Random(9);
const SIGNAL = times(48, () => random.integer(-128, 127));

/** The definition: zeros between the samples, a convolution, and every few of the results. */
function upfirdn(taps, signal, up, down) {
  const stuffed = signal.flatMap((sample) => [sample, ...times(up - 1, () => 0)]);
  const all = stuffed.map((_, n) =>
    taps.reduce((sum, tap, k) => sum + tap * (stuffed[n - k] ?? 0), 0),
  );
  return all.filter((_, n) => n % down === 0);
}

it('decimates and interpolates as the two filters do', async () => {
  const { values } = await simulated(designCore(chain, { stages: downUp() }), SIGNAL);
  expect(values).toEqual(upfirdn(UP, upfirdn(DOWN, SIGNAL, 1, 3), 3, 1));
});

it.each(['5/3', '9/7'])('gets a signal back through %s and its inverse', async (wavelet) => {
  const stages = [dwt({ wavelet, levels: 3, length: 24, width: 8 }), dwt({ inverse: true })];
  expect((await simulated(designCore(chain, { stages }), SIGNAL)).values.flat()).toEqual(SIGNAL);
});

it.for([
  ['a da decimator into a dsp interpolator', { stages: downUp() }],
  [
    'those on three channels, with a clock enable',
    { stages: downUp({ channels: 3 }), interface: 'enable' },
  ],
  ['those with a reload in the first', { stages: downUp({ reload: true }) }],
  [
    'a wavelet on frames into its inverse',
    { stages: [dwt({ wavelet: '9/7', levels: 2, length: 12, width: 8 }), dwt({ inverse: true })] },
  ],
  [
    'an endless wavelet into its inverse',
    { stages: [dwt({ wavelet: 'db2', levels: 2, width: 8 }), dwt({ inverse: true })] },
  ],
  [
    'a block into its inverse',
    {
      stages: [
        { kernel: 'reorder', arch: 'ram', parameters: { order: 'zigzag:3' } },
        { kernel: 'reorder', arch: 'srl', parameters: { inverse: true } },
      ],
    },
  ],
  [
    'two filters on frames of any length',
    {
      stages: [[1, 2, 1], DOWN].map((coeffs) => ({
        kernel: 'fir-frame',
        arch: 'srl-tree',
        parameters: { coeffs },
      })),
    },
  ],
])('%s passes under stalls, in Icarus and GHDL too', async ([, parameters], context) => {
  const specimen = new Specimen(chain, parameters);
  expect([...(await specimen.checkCircuit()), ...specimen.checkRepeatable()]).toEqual([]);
  for (const tool of ['iverilog', 'ghdl']) requireTool(tool, context);
  expect((await Promise.all([specimen.checkBench(), specimen.checkVhdlBench()])).flat()).toEqual(
    [],
  );
});

describe('a stage', () => {
  const partsOf = (parameters) =>
    designCore(chain, parameters).parts.map((part) => part.parameters);

  it('takes its format, channels and spare clocks from the one before', () => {
    const [, second] = partsOf({ stages: downUp({ channels: 2, drop: 3 }), clocksPerSample: 4 });
    expect(second).toMatchObject({ width: 11, unsigned: false, channels: 2, clocksPerSample: 12 });
  });

  it('gets the clocks that a slower one behind it leaves', () => {
    const stages = [fir('dsp', { coeffs: DOWN }), fir('dsp', { coeffs: UP, interpolate: 4 })];
    expect(partsOf({ stages }).map(({ clocksPerSample }) => clocksPerSample)).toEqual([4, 4]);
  });

  it('passes its fraction bits and its rate on', () => {
    const stages = [
      fir('dsp', { coeffs: [0.5, 0.25], coeffFrac: 4, decimate: 6 }),
      fir('dsp', { coeffs: [0.5, 1.5], coeffFrac: 2, interpolate: 2, drop: 1 }),
    ];
    expect(designCore(chain, { stages }).streams.output).toMatchObject({
      lanes: [{ fraction: 5 }],
      rate: { up: 1, down: 3 },
    });
  });

  it('gets a buffer only where a burst would cost rate', () => {
    const outcomeOf = (fifo) => {
      const stages = [
        fir('shift-add', { coeffs: [1, 1], width: 8, channels: 8, decimate: 4 }),
        fir('dsp', { coeffs: DOWN }, { fifo }),
      ];
      const { claims, facts } = designCore(chain, { stages });
      return [claims.clocksPerSample, facts.find(({ label }) => label.includes('buffer'))?.value];
    };
    expect(outcomeOf()).toEqual([1, expect.stringContaining('FIFO')]);
    expect(outcomeOf(0)).toEqual([2, undefined]);
    expect(
      designCore(chain, { stages: downUp() }).circuit.sections.filter(({ title }) =>
        /FIFO|slice/.test(title),
      ),
    ).toEqual([]);
  });
});

it.each([
  [
    [fir('da', { coeffs: DOWN, width: 8 }), fir('dsp', { coeffs: UP, width: 8 })],
    /output of stage1 \(fir by da\) gives 14-bit signed .* input of stage2 \(fir by dsp\) takes 8-bit/,
  ],
  [
    [dwt({ wavelet: 'db2' }), fir('dsp', { coeffs: UP })],
    /gives the wavelet bands of 1 level, but .* takes samples/,
  ],
  [
    [dwt({ wavelet: 'db2', levels: 2 }), dwt({ inverse: true, levels: 3 })],
    /bands of 2 levels, but .* bands of 3 levels/,
  ],
  [
    [fir('dsp', { coeffs: UP }), dwt({ wavelet: '5/3', length: 8 })],
    /gives an endless stream without tlast, but .* takes frames of 8 beats/,
  ],
  [
    [fir('dsp', { coeffs: UP }), fir('dsp', { coeffs: UP, reload: true })],
    /Stage 2 \(fir\): It has a reload channel/,
  ],
  [
    [fir('dsp', { coeffs: UP, width: 64 }), fir('dsp', { coeffs: UP })],
    /Stage 2 \(fir\): --width is 69.* from stage1/,
  ],
  [[fir('dsp', { coeffs: UP, target: 'ice40' })], /--target is for the whole chain/],
  [[{ kernel: 'fft' }], /Stage 1 \(fft\): There is no kernel "fft"/],
  [[{ kernel: 'fir', coeffs: UP }], /--stages has a fault in stage 1.*"coeffs"/],
  [[fir('dsp', { coeffs: UP, name: 'm_axis' })], /Stage 1 \(fir\): Its name "m_axis"/],
  [[], /--stages has 0 stages/],
])('refuses chain %#', (stages, message) => {
  expect(() => designCore(chain, { stages })).toThrow(message);
});

it('warns of an inverse that is not that of the stage before it', () => {
  const warningsWith = (wavelet) =>
    designCore(chain, {
      stages: [dwt({ wavelet: 'db2', width: 6 }), dwt({ inverse: true, wavelet })],
    }).warnings;
  expect(warningsWith('db2')).toEqual([]);
  expect(warningsWith('sym2')).toEqual([
    expect.stringContaining('--wavelet differs from that of stage1'),
  ]);
});

describe('stages with lanes and tags', () => {
  const short = (parameters) => fir('dsp', { coeffs: [1, 3, 1], ...parameters });
  const packets = { framing: 'packet', userWidth: 3 };

  it.each([
    {
      stages: [short({ width: 6, lanes: 4, decimate: 2 }), short({ decimate: 2, phase: 1 })],
      ...{ rate: '400M', clock: '100M', paths: 2, reset: false, interface: 'free' },
    },
    {
      stages: [short({ width: 6, decimate: 3, ...packets }), short({ interpolate: 2, ...packets })],
    },
    {
      stages: [
        short({ width: 6, framing: 'packet' }),
        { kernel: 'fir-frame', parameters: { coeffs: [1, 3, 1] } },
      ],
    },
  ])('are verified in chain %#', async (parameters) => {
    expect(await new Specimen(chain, parameters).checkCircuit()).toEqual([]);
  });

  it('warn where a tuser is lost', () => {
    const stages = [short(packets), short({ framing: 'packet' })];
    expect(designCore(chain, { stages }).warnings).toEqual([
      'stage2 takes no tuser, so that of the stage before is lost.',
    ]);
  });
});
