/** What a generator needs to know about an FPGA family. */
export interface Target {
  readonly name: TargetName;
  readonly title: string;
  /** The inputs of one look-up table. */
  readonly lutInputs: number;
  /** Whether a look-up table can serve as an addressable shift register. */
  readonly hasShiftRegisterLuts: boolean;
  /** Whether look-up tables can serve as RAM. */
  readonly hasLutRam: boolean;
  /** The address bits of a table that fits into the LUTs of the subtractor behind it. */
  readonly subtractorTableInputs: number;
  /** Missing where synthesis builds multipliers from logic. */
  readonly dsp?: {
    /** The signed widths of the two factors, the wider first. */
    readonly factorWidths: readonly [number, number];
    /** Whether synthesis also packs a pre-adder and a post-adder. */
    readonly hasAdders: boolean;
  };
}

export const TARGET_NAMES = ['xc7', 'ice40', 'ecp5', 'gowin', 'intel-alm'] as const;
export type TargetName = (typeof TARGET_NAMES)[number];

const plain = {
  lutInputs: 4,
  hasShiftRegisterLuts: false,
  hasLutRam: true,
  subtractorTableInputs: 0,
};

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  xc7: {
    name: 'xc7',
    title: 'AMD 7 series',
    lutInputs: 6,
    hasShiftRegisterLuts: true,
    hasLutRam: true,
    subtractorTableInputs: 5,
    dsp: { factorWidths: [25, 18], hasAdders: true },
  },
  ice40: { ...plain, name: 'ice40', title: 'Lattice iCE40', hasLutRam: false },
  ecp5: {
    ...plain,
    name: 'ecp5',
    title: 'Lattice ECP5',
    dsp: { factorWidths: [18, 18], hasAdders: false },
  },
  gowin: { ...plain, name: 'gowin', title: 'Gowin GW1N' },
  'intel-alm': {
    ...plain,
    name: 'intel-alm',
    title: 'Intel Cyclone V',
    lutInputs: 6,
    dsp: { factorWidths: [27, 27], hasAdders: false },
  },
};
