import { groupBy, times } from '@tapwright/core';
import { estimate, synthesise } from '@tapwright/synth';
import { YosysPool } from '@tapwright/synth/node';
import { afterAll, expect, it } from 'vitest';

const pool = new YosysPool();
afterAll(() => pool.close());

const source = {
  top: 'squares',
  verilog: `module squares(input clk, input [9:0] x, output reg [17:0] total);
  reg [17:0] words [0:1023];
  reg [17:0] word;
  initial begin ${times(1024, (x) => `words[${x}] = ${(x * x * 77) % 2 ** 18};`).join(' ')} end
  always @(posedge clk) begin
    word <= words[x];
    total <= total[0] ? total + word : total ^ word;
  end
endmodule`,
};

it('estimates the very cells that plain synth_xilinx makes, although only that fills the block RAM', async () => {
  const [{ cells }, netlist] = await Promise.all([
    estimate(pool.run, source, 'xc7'),
    synthesise(pool.run, source, 'xc7'),
  ]);
  const made = groupBy(
    Object.values(JSON.parse(netlist).modules.squares.cells),
    ({ type }) => type,
  );
  expect(cells).toEqual(Object.fromEntries([...made].map(([type, { length }]) => [type, length])));
  expect(made.get('RAMB18E1')[0].parameters.INIT_3F).toContain('1');
});
