import { addRanges, formatOf, rangeOf, scaleRange, signed } from '@tapwright/core';
import type { Source } from '@tapwright/synth';
import type { Filter } from './filters.js';

/** What an engineer writes by hand: `x * h` for each tap, and a transposed chain, all at full width. */
export function baselineOf({ taps, inputWidth }: Filter): Source {
  const input = rangeOf(signed(inputWidth));
  const { width } = formatOf(addRanges(taps.map((tap) => scaleRange(input, BigInt(tap)))));
  const word = `signed [${width - 1}:0]`;
  const registers = taps.map((_, k) => `  reg ${word} product${k}, sum${k};`);
  const steps = taps.flatMap((tap, k) => [
    `    product${k} <= x * ${tap < 0 ? '-' : ''}${width}'sd${Math.abs(tap)};`,
    `    sum${k} <= product${k}${k < taps.length - 1 ? ` + sum${k + 1}` : ''};`,
  ]);
  const verilog = [
    `module baseline (input aclk, input ce, input signed [${inputWidth - 1}:0] din, output ${word} y);`,
    `  reg signed [${inputWidth - 1}:0] x;`,
    ...registers,
    '  always @(posedge aclk) if (ce) begin',
    '    x <= din;',
    ...steps,
    '  end',
    '  assign y = sum0;',
    'endmodule\n',
  ].join('\n');
  return { top: 'baseline', verilog };
}
