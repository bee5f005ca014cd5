import type { Preset } from '@tapwright/core';

/** Passes a fifth of the band, with a gain of 256 at DC. */
const LOWPASS = [-1, -2, -3, 0, 10, 27, 44, 53, 53, 44, 27, 10, 0, -3, -2, -1];

export const presets: readonly Preset[] = [
  {
    name: 'chain-down-up',
    summary: 'A narrow low-pass filter at a low cost: it decimates by 4, and interpolates back',
    parameters: {
      stages: [
        {
          kernel: 'fir',
          arch: 'da',
          parameters: { coeffs: LOWPASS, width: 12, decimate: 4, drop: 8 },
        },
        { kernel: 'fir', arch: 'dsp', parameters: { coeffs: LOWPASS, interpolate: 4, drop: 6 } },
      ],
    },
  },
  {
    name: 'chain-wavelet-and-back',
    summary: "Two levels of JPEG 2000's 5/3 on frames, and the inverse that restores them exactly",
    parameters: {
      stages: [
        {
          kernel: 'dwt',
          arch: 'lifting',
          parameters: { wavelet: '5/3', levels: 2, length: 32, width: 8 },
        },
        { kernel: 'dwt', arch: 'lifting', parameters: { inverse: true } },
      ],
    },
  },
];
