import { times } from '@tapwright/core';
import { verilogModule, vhdlEntity } from '@tapwright/emit';
import { Simulator } from '@tapwright/sim';
import { readBack } from '@tapwright/synth';
import { YosysPool } from '@tapwright/synth/node';
import { afterAll, describe, expect, it } from 'vitest';
import { lint, requireTool, runBench, runVhdlBench } from '../src/index.js';
import { randomCircuit } from './random-circuit.js';

const CLOCKS = 24;
const pool = new YosysPool();
afterAll(() => pool.close());

async function expectResults(circuit, { circuit: { inputs, outputs }, stimulus, expected }) {
  const simulator = await Simulator.compile(circuit);
  stimulus.forEach((words, clock) => {
    inputs.forEach(({ name }, index) => simulator.set(name, words[index]));
    simulator.settle();
    const actual = outputs.map(({ name, width }, index) =>
      expected[clock][index] === undefined ? undefined : BigInt.asUintN(width, simulator.get(name)),
    );
    expect(actual, `clock ${clock}`).toEqual(expected[clock]);
    simulator.tick();
  });
}

function benchFor({ circuit: { name, inputs, outputs }, stimulus, expected }) {
  const literal = ({ width }, value) => `${width}'h${value.toString(16)}`;
  const steps = stimulus.flatMap((words, clock) => [
    ...inputs.map((port, index) => `${port.name} = ${literal(port, words[index])};`),
    '#1;',
    ...outputs.flatMap((port, index) => {
      const value = expected[clock][index];
      return value === undefined
        ? []
        : `if (${port.name} !== ${literal(port, value)}) $display("${port.name} at ${clock}");`;
    }),
    'aclk = 1; #1 aclk = 0;',
  ]);
  return `module bench; reg aclk = 0;
    ${inputs.map((port) => `reg [${port.width - 1}:0] ${port.name};`).join('\n')}
    ${outputs.map((port) => `wire [${port.width - 1}:0] ${port.name};`).join('\n')}
    ${name} dut (.aclk(aclk), ${[...inputs, ...outputs].map((port) => `.${port.name}(${port.name})`).join(', ')});
    initial begin ${steps.join('\n')} $display("PASS"); end endmodule\n`;
}

function vhdlBenchFor({ circuit: { name, inputs, outputs }, stimulus, expected }) {
  const type = ({ width }) => (width > 1 ? `std_logic_vector(${width - 1} downto 0)` : 'std_logic');
  const literal = ({ width }, value) =>
    width > 1 ? `${width}x"${value.toString(16)}"` : `'${value}'`;
  const ports = [...inputs, ...outputs];
  const steps = stimulus.flatMap((words, clock) => [
    ...inputs.map((port, index) => `${port.name} <= ${literal(port, words[index])};`),
    'wait for 1 ns;',
    ...outputs.flatMap((port, index) => {
      const value = expected[clock][index];
      return value === undefined
        ? []
        : `assert ${port.name} = ${literal(port, value)} report "${port.name} at ${clock}";`;
    }),
    "aclk <= '1'; wait for 1 ns; aclk <= '0';",
  ]);
  return `library ieee; use ieee.std_logic_1164.all;
    entity ${name}_tb is end;
    architecture bench of ${name}_tb is
      signal aclk : std_logic := '0';
      ${ports.map((port) => `signal ${port.name} : ${type(port)} := ${literal(port, 0n)};`).join('\n')}
    begin
      dut : entity work.${name} port map (aclk => aclk, ${ports.map((port) => `${port.name} => ${port.name}`).join(', ')});
      process begin ${steps.join('\n')} std.textio.write(std.textio.output, "PASS" & LF); wait; end process;
    end;\n`;
}

it.concurrent.for(times(40, (seed) => seed))(
  'the VHDL of random circuit %i is exact in GHDL',
  async (seed, context) => {
    requireTool('ghdl', context);
    const problem = randomCircuit(seed, CLOCKS);
    const { name } = problem.circuit;
    const files = {
      [`${name}.vhd`]: vhdlEntity(problem.circuit),
      [`${name}_tb.vhd`]: vhdlBenchFor(problem),
    };
    context.expect(await runVhdlBench(name, files)).toBe('PASS');
  },
);

it.each(times(150, (seed) => seed))('the simulator is exact on random circuit %i', async (seed) => {
  const problem = randomCircuit(seed, CLOCKS);
  await expectResults(problem.circuit, problem);
});

describe.each(times(20, (seed) => seed))('the Verilog of random circuit %i', (seed) => {
  const problem = randomCircuit(seed, CLOCKS);
  const { name } = problem.circuit;
  const verilog = verilogModule(problem.circuit);

  it('is exact as Yosys reads it', async () => {
    await expectResults(await readBack(pool.run, { top: name, verilog }), problem);
  });

  it('is exact in Icarus', async (context) => {
    requireTool('iverilog', context);
    const files = { [`${name}.v`]: verilog, [`${name}_tb.v`]: benchFor(problem) };
    expect(await runBench(name, files)).toBe('PASS');
  });

  it('is clean under lint', async (context) => {
    requireTool('verilator', context);
    expect(await lint(name, { [`${name}.v`]: verilog })).toBe('');
  });
});
