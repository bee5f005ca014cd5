import type { Resources, TargetName } from '@tapwright/core';
import { BLANK_BLOCK_RAMS } from './blank-block-rams.js';

/** Cells whose type matches count as this much of a resource. `null` is for those that are free. */
type Rule = readonly [type: RegExp, resource: keyof Resources | null, amount?: number];

/** How Yosys maps to one FPGA family, and how to count what comes out. */
export interface Family {
  readonly command: string;
  /** Reads the simulation models of the family's cells. */
  readonly readModels: string;
  /** Files that speed the command up, where only the kinds of cells matter and not what block RAMs hold. */
  readonly shortcuts?: Readonly<Record<string, string>>;
  readonly rules: readonly Rule[];
}

export const FAMILIES: Readonly<Record<TargetName, Family>> = {
  xc7: {
    command: 'synth_xilinx -family xc7 -flatten -noiopad -noclkbuf',
    readModels: 'read_verilog -defer +/xilinx/cells_sim.v',
    shortcuts: BLANK_BLOCK_RAMS,
    rules: [
      [/^(LUT[1-6]|INV|SRL16E|SRLC32E|RAM(32|64)X1S)$/, 'luts'],
      [/^(RAM(32|64)X1D|RAM128X1S)$/, 'luts', 2],
      [/^(RAM(32|64)M|RAM128X1D|RAM256X1S)$/, 'luts', 4],
      [/^FD[RSCP]E/, 'flipFlops'],
      [/^CARRY4$/, 'carries'],
      [/^DSP48E1$/, 'dsps'],
      [/^RAMB18E1$/, 'blockRams'],
      [/^RAMB36E1$/, 'blockRams', 2],
      [/^MUXF[78]$/, null],
    ],
  },
  ice40: {
    command: 'synth_ice40',
    readModels: 'read_verilog -defer -D NO_ICE40_DEFAULT_ASSIGNMENTS +/ice40/cells_sim.v',
    rules: [
      [/^SB_LUT4$/, 'luts'],
      [/^SB_DFF/, 'flipFlops'],
      [/^SB_CARRY$/, 'carries'],
      [/^SB_MAC16$/, 'dsps'],
      [/^SB_RAM40_4K/, 'blockRams'],
    ],
  },
  ecp5: {
    command: 'synth_ecp5',
    readModels: 'read_verilog -defer +/ecp5/cells_sim.v',
    rules: [
      [/^LUT4$/, 'luts'],
      // A carry cell is a whole slice: both its LUTs are taken.
      [/^CCU2C$/, 'luts', 2],
      [/^CCU2C$/, 'carries'],
      [/^TRELLIS_DPR16X4$/, 'luts', 6],
      [/^TRELLIS_FF$/, 'flipFlops'],
      [/^MULT18X18D$/, 'dsps'],
      [/^P?DPW?16KD$/, 'blockRams'],
      [/^(PFUMX|L6MUX21)$/, null],
    ],
  },
  gowin: {
    command: 'synth_gowin -noiopads -nowidelut',
    readModels: 'read_verilog -defer +/gowin/cells_sim.v',
    rules: [
      [/^(LUT[1-4]|ALU)$/, 'luts'],
      [/^ALU$/, 'carries'],
      [/^RAM16S/, 'luts', 6],
      [/^DFF/, 'flipFlops'],
      [/^(SP|SDP|DP|pROM)(X9)?B?$/, 'blockRams'],
      [/^(GND|VCC|MUX2_LUT[5-8])$/, null],
    ],
  },
  'intel-alm': {
    command: 'synth_intel_alm -noiopad -noclkbuf',
    readModels: ['alm', 'dff', 'dsp', 'mem']
      .map((cells) => `read_verilog -defer -D cyclonev +/intel_alm/common/${cells}_sim.v`)
      .join('; '),
    rules: [
      [/^MISTRAL_(ALUT[2-6]|ALUT_ARITH|NOT|MLAB)$/, 'luts'],
      [/^MISTRAL_ALUT_ARITH$/, 'carries'],
      [/^MISTRAL_FF$/, 'flipFlops'],
      [/^MISTRAL_MUL/, 'dsps'],
      [/^MISTRAL_M10K$/, 'blockRams'],
    ],
  },
};
