import type { Fact, Paper, Preset, Values } from '@tapwright/core';

const paper: Paper = {
  authors: 'M. A. Bin Nun',
  title: 'Modular Decomposition Techniques for Stored-Logic Digital Filters',
  year: 1977,
};

function fromThesis(
  name: string,
  summary: string,
  parameters: Values,
  ...figures: [label: string, value: string][]
): Preset {
  const published: Fact[] = figures.map(([label, value]) => ({ label, value }));
  return { name, summary, parameters, paper, ...(figures.length > 0 && { published }) };
}

const threeTaps = { coeffs: [255, 94, 35], width: 8, unsigned: true };

/** A 16-tap low-pass for a quarter of the band. */
const HALF_OF_LOWPASS = [-5, -20, -47, -43, 82, 365, 722, 974];
const lowpass = [...HALF_OF_LOWPASS, ...HALF_OF_LOWPASS.toReversed()];

export const dcmPresets: Preset[] = [
  fromThesis(
    'dcm-1977',
    'The prototype: two three-tap filters in one 256 x 8 table, in eight steps',
    {
      ...threeTaps,
      coeffs: [...threeTaps.coeffs, 63, 127, 63],
      coeffSets: 2,
      digitBits: 2,
      coeffDigitBits: 4,
      groupSize: 3,
      clocksPerSample: 8,
      drop: 8,
      round: 'floor',
    },
    ['Table', '256 x 8 bits, in an Intel 1702A'],
    ['TTL', 'about 60 kHz'],
  ),
  fromThesis('dcm-parallel', 'Sixteen modules of 2-bit digits, at one sample a clock', {
    ...threeTaps,
    digitBits: 2,
    coeffDigitBits: 2,
  }),
  fromThesis(
    'dcm-reload',
    'A 16-tap filter on self-loading RAM, which takes new taps while it runs',
    {
      coeffs: lowpass,
      width: 12,
      coeffWidth: 12,
      reload: true,
      clocksPerSample: 12,
    },
  ),
];

export const rnsPresets: Preset[] = [
  fromThesis('rns-3-taps', 'Three taps in five channels, with both converters', threeTaps),
  fromThesis(
    'rns-cascade',
    'One section modulo 16, as a cascade of three tables',
    {
      coeffs: [13, 7, 11],
      width: 4,
      unsigned: true,
      moduli: [16],
      groupSize: 3,
      cascade: 1,
      converter: 'none',
    },
    ['Table bits', '384, against 16,384 in one table'],
  ),
];

/** SciPy's `butter(6, 0.2, output='sos')`. */
const butterworth = [
  [
    0.00034053765272012797, 0.0006810753054402559, 0.00034053765272012797, 1, -1.032069405319709,
    0.2757079424729436,
  ],
  [1, 2, 1, 1, -1.1429805025399011, 0.41280159809618877],
  [1, 2, 1, 1, -1.4043848904715814, 0.7359151911964713],
];

export const biquadDcmPresets: Preset[] = [
  fromThesis('dcm-butterworth', 'A sixth-order low-pass on one pair of modules', {
    coeffs: butterworth,
    clocksPerSample: 48,
  }),
];

export const biquadDaPresets: Preset[] = [
  {
    name: 'da-butterworth',
    summary: 'A sixth-order low-pass on one table, a bit on each clock',
    parameters: { coeffs: butterworth, clocksPerSample: 80 },
  },
  {
    name: 'da-notch',
    summary: 'A notch at a twentieth of the sample rate, at one sample a clock',
    parameters: {
      coeffs: [[0.96953125, -1.84415803, 0.96953125, 1, -1.84415803, 0.93906251]],
      width: 8,
    },
  },
];

export const biquadTablePresets: Preset[] = [
  fromThesis(
    'table-first-order',
    'y = x + 5/8 of the last y, on three bits, with its limit cycle',
    { coeffs: [[1, 0, 0, 1, -0.625, 0]], width: 2, unsigned: true, guardBits: 0, stateWidth: 3 },
    ['States', '8, of which 5 remain'],
  ),
];

export const dualmodPresets: Preset[] = [
  fromThesis('dualmod-4', '4 x 4 bits, modulo 16, 3 and 5', { width: 4, unsigned: true }),
];

export const modaddPresets: Preset[] = [
  fromThesis('add-mod-8', 'The adder modulo 8', { width: 3 }, [
    'Table bits',
    '84, against 192 in one table',
  ]),
];

export const modmulPresets: Preset[] = [
  fromThesis('mul-mod-16', 'The multiplier modulo 16', { width: 4 }, [
    'Table bits',
    '340, against 1024 in one table',
  ]),
];

export const oddlogPresets: Preset[] = [
  fromThesis('oddlog-8', 'A multiplier modulo 256', { width: 8 }, [
    'Full adders',
    '21, against 28 in an array, without the coders',
  ]),
];
