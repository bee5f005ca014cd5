/** The macros by which Yosys fills a 7-series block RAM, and the slices that each works out. */
const CONTENTS = { INIT_18: 64, INITP_18: 8, INIT_36: 128, INIT_36_U: 128, INITP_36: 16 };

/** A cheap call for each slice keeps Yosys's numbering of cells, on which its mapping depends. */
function blankMacro([name, slices]: [string, number]): string {
  const calls = Array.from({ length: slices }, () => 'ival(1, 0)');
  const parameter = name.startsWith('INITP') ? 'INITP_00' : 'INIT_00';
  return `\`undef PARAMS_${name}\n\`define PARAMS_${name} .${parameter}({${calls.join(', ')}}),`;
}

/**
 * synth_xilinx spends seconds on the contents of block RAMs, even in a design that has none. It finds
 * this header before its own, and then gives the same cells without those contents.
 */
export const BLANK_BLOCK_RAMS: Readonly<Record<string, string>> = {
  'brams_defs.vh': [
    '`include "/share/xilinx/brams_defs.vh"',
    ...Object.entries(CONTENTS).map(blankMacro),
    '',
  ].join('\n'),
};
