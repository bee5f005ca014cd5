function mirrored(half: readonly number[]): number[] {
  return [...half, ...half.toReversed()];
}

/** A 32-tap equiripple low-pass: the benchmark's lowpass-32. */
const coeffs = mirrored([
  489, -318, -885, -1160, -560, 916, 2392, 2490, 358, -3309, -6098, -4988, 1760, 13074, 25061,
  32767,
]);

const halfBand = [3, 0, -25, 0, 150, 256, 150, 0, -25, 0, 3];

export const shiftAddPresets = [
  {
    name: 'shift-add-direct',
    summary: 'A low-pass from shifts and adds, in direct form',
    parameters: { coeffs },
  },
  {
    name: 'shift-add-transposed',
    summary: 'A low-pass from shifts and adds, in transposed form',
    parameters: { coeffs, form: 'transposed' },
  },
  {
    name: 'shift-add-interpolator',
    summary: 'A half-band interpolator by 2, from shifts and adds',
    parameters: { coeffs: halfBand, interpolate: 2 },
  },
] as const;

export const dspPresets = [
  { name: 'dsp-systolic', summary: 'A low-pass on 16 DSP blocks', parameters: { coeffs } },
  {
    name: 'dsp-folded',
    summary: 'A low-pass on 4 DSP blocks, at 4 clocks a sample',
    parameters: { coeffs, clocksPerSample: 4 },
  },
  {
    name: 'dsp-single',
    summary: 'A low-pass on one DSP block, at 16 clocks a sample',
    parameters: { coeffs, clocksPerSample: 16 },
  },
  {
    name: 'dsp-resampler',
    summary: 'A stereo resampler by 3/2 on one DSP block, whose taps can be reloaded',
    parameters: {
      coeffs,
      coeffWidth: 16,
      interpolate: 3,
      decimate: 2,
      channels: 2,
      reload: true,
      clocksPerSample: 17,
    },
  },
] as const;

export const cmulPresets = [
  {
    name: 'cmul-14709',
    summary: 'The smallest constant that needs five adders',
    parameters: { constant: 14709 },
  },
] as const;
