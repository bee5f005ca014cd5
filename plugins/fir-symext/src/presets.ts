import type { Paper, Preset, Values } from '@tapwright/core';

const paper: Paper = {
  authors: 'A. Benkrid and K. Benkrid',
  title:
    'Novel Area-Efficient FPGA Architectures for FIR Filtering With Symmetric Signal Extension',
};

// The paper prints no taps. These are the standard ones times 128, at its widths.
const daubechies = { coeffs: [29, 92, 81, -4, -24, 4, 4, -1], left: 3, width: 9, coeffFrac: 7 };
const biorthogonal = { coeffs: [5, -3, -14, 48, 109, 48, -14, -3, 5], width: 9, coeffFrac: 7 };
const decimated = { ...biorthogonal, decimate: 2 };

function caseStudy(
  name: string,
  summary: string,
  parameters: Values,
  slices: number,
  megahertz: number,
): Preset {
  const published = [{ label: 'Virtex-E', value: `${slices} slices, ${megahertz} MHz` }];
  return { name, summary, parameters, paper, published };
}

const DB4 = "Daubechies' 8-tap low-pass";
const BIOR = 'The 9-tap low-pass of the 9/7 wavelet';

export const presets = {
  chain: [caseStudy('db4-chain', DB4, daubechies, 154, 159)],
  tree: [caseStudy('db4-tree', DB4, daubechies, 158, 159)],
  router: [caseStudy('db4-router', DB4, daubechies, 225, 161)],
  dual: [caseStudy('bior97-dual', BIOR, biorthogonal, 230, 155)],
  shared: [
    caseStudy('bior97-x2', BIOR, { ...biorthogonal, placement: 'post' }, 160, 90),
    caseStudy(
      'bior97-x2-decimated',
      `${BIOR}, decimated`,
      { ...decimated, placement: 'post' },
      149,
      161,
    ),
  ],
  symRouter: [
    caseStudy('bior97-router', BIOR, biorthogonal, 257, 155),
    caseStudy('bior97-router-decimated', `${BIOR}, decimated`, decimated, 222, 162),
  ],
};
