import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { designCore, patienceFor, Random, rangeOf, signed, times } from '@tapwright/core';
import { render } from '@tapwright/emit';
import { firShiftAdd } from '@tapwright/fir-classic';
import { Simulator, StreamDriver } from '@tapwright/sim';
import { LOWPASS_32, parametersOf } from './filters.js';
import { secondsFor, table } from './report.js';
import type { Section } from './report.js';
import { simulationOfFiles } from './simulation-files.js';

const SAMPLES = 1_000_000;
/** Icarus would take minutes for them all, so it gets the first of them. */
const ICARUS_SAMPLES = 50_000;
const BLOCK = 10_000;

/** Each bench prints the sum of the low 32 bits of its outputs, so that all can be compared. */
const ICARUS_BENCH = `module bench;
  reg aclk = 0; integer sent = 0, received = 0; reg [31:0] sum = 0;
  reg [15:0] samples [0:${ICARUS_SAMPLES - 1}]; wire s_ready, m_valid; wire [39:0] m_data;
  fir dut (.aclk(aclk), .aresetn(1'b1), .s_axis_data_tvalid(sent < ${ICARUS_SAMPLES}), .s_axis_data_tready(s_ready),
    .s_axis_data_tdata(samples[sent]), .m_axis_data_tvalid(m_valid), .m_axis_data_tready(1'b1), .m_axis_data_tdata(m_data));
  initial $readmemh("samples.hex", samples);
  always #1 aclk = ~aclk;
  always @(posedge aclk) begin
    if (s_ready) sent <= sent + 1;
    if (m_valid) begin sum <= sum + m_data[31:0]; received <= received + 1; end
    if (received == ${ICARUS_SAMPLES}) begin $display("%0d", sum); $finish; end
  end
endmodule
`;

const VERILATOR_BENCH = `#include <chrono>
#include <cstdio>
#include <vector>
#include "Vfir.h"
int main() {
  std::vector<uint16_t> samples(${SAMPLES});
  if (fread(samples.data(), 2, samples.size(), fopen("samples.bin", "rb")) != samples.size()) return 1;
  Vfir dut; dut.aresetn = 1; dut.m_axis_data_tready = 1;
  size_t sent = 0, received = 0; uint32_t sum = 0;
  auto start = std::chrono::steady_clock::now();
  while (received < samples.size()) {
    dut.s_axis_data_tvalid = sent < samples.size();
    if (dut.s_axis_data_tvalid) dut.s_axis_data_tdata = samples[sent];
    dut.aclk = 0; dut.eval();
    sent += dut.s_axis_data_tvalid && dut.s_axis_data_tready;
    if (dut.m_axis_data_tvalid) { sum += dut.m_axis_data_tdata; received++; }
    dut.aclk = 1; dut.eval();
  }
  printf("%u %f", sum, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
`;

export const simulation: Section = async ({ scratch }) => {
  const core = designCore(firShiftAdd, parametersOf(LOWPASS_32));
  const random = new Random(1);
  const samples = Int16Array.from(times(SAMPLES, () => Number(random.within(rangeOf(signed(16))))));
  const files = {
    'fir.v': render(core).verilog,
    'bench.v': `\`timescale 1ns / 1ps\n${ICARUS_BENCH}`,
    'bench.cpp': VERILATOR_BENCH,
    'samples.bin': samples,
    'samples.hex': Array.from(samples.subarray(0, ICARUS_SAMPLES), (x) =>
      (x & 0xffff).toString(16),
    ).join('\n'),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(scratch, name), content);
  const run = (line: string): string => {
    const [program = '', ...args] = line.split(' ');
    return execFileSync(program, args, { cwd: scratch, encoding: 'utf8', stdio: 'pipe' }).trim();
  };

  const simulator = await Simulator.compile(core.circuit);
  const driver = new StreamDriver(simulator, core.streams, { patience: patienceFor(core.claims) });
  const words = Int32Array.from(samples, (sample) => sample & 0xffff);
  const { stride } = driver.outputCodec;
  const ourSum = (count: number): string => {
    let sum = 0;
    const add = (outputs: Int32Array): void => {
      for (let index = 0; index < outputs.length; index += stride)
        sum = (sum + (outputs[index] ?? 0)) >>> 0;
    };
    driver.reset();
    for (let start = 0; start < count; start += BLOCK)
      add(driver.sendPacked(words.subarray(start, start + BLOCK)));
    add(driver.drainPacked());
    return String(sum);
  };
  const requireSame = (tool: string, printed: string | undefined, count: number): void => {
    if (printed !== ourSum(count)) throw new Error(`${tool} and the simulator disagree.`);
  };

  run('iverilog -o icarus fir.v bench.v');
  run('verilator --cc --exe --build -O3 -CFLAGS -O2 -MAKEFLAGS OPT_FAST=-O2 fir.v bench.cpp');
  requireSame('Icarus', run('vvp -n icarus').split('\n')[0], ICARUS_SAMPLES);
  const verilatorRuns = times(5, () => run('obj_dir/Vfir').split(' '));
  requireSame('Verilator', verilatorRuns[0]?.[0], SAMPLES);

  const ours = SAMPLES / secondsFor(() => ourSum(SAMPLES), 5);
  const rates = {
    Tapwright: ours,
    'Verilator, with -O2':
      SAMPLES /
      Number(verilatorRuns.map(([, seconds]) => Number(seconds)).sort((a, b) => a - b)[2]),
    'Icarus Verilog': ICARUS_SAMPLES / secondsFor(() => run('vvp -n icarus'), 1),
  };
  const rough = (value: number): number => Number(value.toPrecision(2));
  return [
    '## Simulation speed',
    'A million samples through the streams of lowpass-32 by `shift-add`, from memory to memory, ' +
      `without compile time. Icarus runs the first ${ICARUS_SAMPLES}. All three give the same outputs.`,
    table(
      ['Simulator', 'Million samples a second', 'Tapwright is this many times as fast'],
      Object.entries(rates).map(([name, rate]) => [name, rough(rate / 1e6), rough(ours / rate)]),
    ),
    ...simulationOfFiles(scratch, samples, () => SAMPLES / secondsFor(() => ourSum(SAMPLES), 5)),
  ];
};
