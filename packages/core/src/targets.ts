/** What a generator needs to know about an FPGA family. */
export interface Target {
  readonly name: TargetName;
  readonly title: string;
  /** The inputs of one look-up table. */
  readonly lutInputs: number;
  /** Whether a look-up table can serve as an addressable shift register. */
  readonly hasShiftRegisterLuts: boolean;
}

export const TARGET_NAMES = ['xc7', 'ice40', 'ecp5', 'gowin', 'intel-alm'] as const;
export type TargetName = (typeof TARGET_NAMES)[number];

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  xc7: { name: 'xc7', title: 'AMD 7 series', lutInputs: 6, hasShiftRegisterLuts: true },
  ice40: { name: 'ice40', title: 'Lattice iCE40', lutInputs: 4, hasShiftRegisterLuts: false },
  ecp5: { name: 'ecp5', title: 'Lattice ECP5', lutInputs: 4, hasShiftRegisterLuts: false },
  gowin: { name: 'gowin', title: 'Gowin GW1N', lutInputs: 4, hasShiftRegisterLuts: false },
  'intel-alm': {
    name: 'intel-alm',
    title: 'Intel Cyclone V',
    lutInputs: 6,
    hasShiftRegisterLuts: false,
  },
};
