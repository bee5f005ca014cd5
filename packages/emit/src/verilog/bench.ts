import { at, PORTS } from '@tapwright/core';
import type { Beat, Core, TestVectors } from '@tapwright/core';
import { planBench } from '../hdl/bench-plan.js';
import type { BenchPlan, Payload } from '../hdl/bench-plan.js';
import { portsOf } from '../ports.js';
import { declaration, hexLiteral } from './syntax.js';

function joined(parts: readonly string[]): string {
  return parts.length > 1 ? `{${parts.join(', ')}}` : parts.join('');
}

function portsIn({ fields }: Payload): string {
  return joined(fields.map(({ port }) => port));
}

function wordOf({ fields }: Payload, beat: Beat): string {
  return joined(fields.map((field) => hexLiteral(field.valueIn(beat) ?? 0n, field.width)));
}

function fill(array: string, payload: Payload, beats: readonly Beat[]): string {
  return beats
    .map((beat, index) => `      ${array}[${index}] = ${wordOf(payload, beat)};\n`)
    .join('');
}

/** Offers the next input, or after a gap. */
function offerNext({ source, channels }: BenchPlan): string {
  if (!source) return '';
  const offers = channels.map(
    ({ valid, turn }) => `          ${valid} = offering${turn ? ` && ${turn}` : ''};`,
  );
  return `        if (taken || !offering) begin
          offering = sent < INPUTS && (!stalls || {$random(seed)} % 3 != 0);
          ${portsIn(source)} = offering ? stimulus[sent] : {${source.width}{1'bx}};
${offers.join('\n')}
        end
`;
}

const EXIT = `    if (errors == 0) begin
      $display("PASS");
    end else begin
      $display("FAIL");
      // Verilog-2005 has no exit status, so these two simulators each get their own way to one.
\`ifdef __ICARUS__
      $finish_and_return(1);
\`elsif VERILATOR
      $stop;
\`endif
    end
    $finish;`;

/** A bench that needs only the core's file, and prints PASS or FAIL. */
export function benchModule(core: Core, vectors: TestVectors): string {
  const { name, streams } = core;
  const { input, output } = PORTS;
  const plan = planBench(core, vectors);
  const {
    constants,
    source,
    sink,
    firstResult,
    runs,
    stalling,
    hasReset,
    taking,
    channels,
    handshake,
    raising,
  } = plan;
  const result = portsIn(sink);
  // A flag marks these, not an x, which a two-state simulator would read as a value.
  const open = [...vectors.expected.keys()].filter((index) => vectors.expected[index]?.unspecified);
  const dataBits = at(sink.fields, -1).width;
  const differs =
    open.length > 0
      ? `\n            (${result} ^ expected[received]) >> (any_data[received] ? ${dataBits} : 0) != 0`
      : ` ${result} != expected[received]`;
  const ports = portsOf(core.circuit);
  const signals = ports.map((port) =>
    port.direction === 'input'
      ? `  ${declaration('reg', port, port.name)} = 0;`
      : `  ${declaration('wire', port, port.name)};`,
  );
  const idle = `      {${['offering', ...channels.map(({ valid }) => valid)].join(', ')}} = 0;\n`;
  const start = hasReset
    ? `      ${PORTS.reset} = 0;\n${idle}      repeat (2) #4 clock_edge;\n      ${PORTS.reset} = 1;\n`
    : idle;
  const stalls = `        // Short stalls throughout, and now and then one long enough to fill the core.
${stalling.map((port) => `        ${port} = !stalls || ({$random(seed)} % 3 != 0 && clocks / CLOCKS_PER_INPUT % 32 < 27);\n`).join('')}`;
  const turns = channels.flatMap(({ turn }) => turn ?? []);
  return `module ${name}_tb;

${constants.map((each) => `  localparam ${each.name} = ${each.value};${each.note ? `  // ${each.note}` : ''}`).join('\n')}

${signals.join('\n')}

  ${name} dut (
${ports.map((port) => `    .${port.name}(${port.name})`).join(',\n')}
  );

${source ? `  reg [${source.width - 1}:0] stimulus [0:INPUTS-1];\n` : ''}  reg [${sink.width - 1}:0] expected [0:OUTPUTS-1];
${open.length > 0 ? '  reg [OUTPUTS-1:0] any_data = 0;  // results of faulty frames, whose tdata need only be known\n' : ''}
  integer seed = 1;
  integer errors = 0;
  integer sent, frames, received, events, clocks, quiet, first_input_clock;
  reg ${['offering', ...turns, 'taken', 'waiting', 'stalls'].join(', ')};
  wire accepting = ${stalling.join(' && ') || '1'};

  task complain(input [8*48-1:0] what);
    begin
      errors = errors + 1;
      if (errors <= 5) $display("After %0d inputs and %0d outputs: %0s", sent, received, what);
    end
  endtask

  task clock_edge;
    begin
      #1 ${PORTS.clock} = 1;
      #5 ${PORTS.clock} = 0;
    end
  endtask

  task check_outputs;
    begin
      if (^{${handshake.join(', ')}} === 1'bx) complain("the handshake is unknown");
      if (waiting && ${output.valid} !== 1'b1) complain("a result was withdrawn");
      if (${output.valid} === 1'b1) begin
        if (received >= OUTPUTS) begin
          if (!IS_CUT) complain("a result too many");
        end else if (^${result} === 1'bx ||${differs}) begin
          complain("a wrong result");
          if (errors <= 5) $display("  got %h, expected %h", ${result}, expected[received]);
        end
        if (!stalls && received == 0 &&
            (clocks > ${firstResult.latest} || clocks < ${firstResult.earliest}))
          complain("the latency is not as stated");
      end
    end
  endtask

  // ${hasReset ? 'Resets the core, then streams' : 'Streams'} until it is idle, or until it has taken stop_after inputs.
  // Gaps and stalls begin once it has taken more than calm_inputs.
  task run(input integer calm_inputs, input integer stop_after);
    begin
${start}      {sent, frames, received, events, clocks, quiet, taken, waiting} = 0;
      while (quiet < PATIENCE && sent != stop_after && errors == 0) begin
        stalls = sent > calm_inputs;
${offerNext(plan)}${stalling.length > 0 ? stalls : ''}        #4 check_outputs;
        taken = (${taking.map((signals) => signals.join(' && ')).join(' ||\n                 ')}) === 1'b1;
        waiting = ${output.valid} && !accepting;
${raising.map((signals) => `        if (${signals.join(' && ')}) events = events + 1;\n`).join('')}        if (accepting) quiet = quiet + 1;
        if (${output.valid} && accepting) begin
          received = received + 1;
          quiet = 0;
        end
        if (taken) begin
          if (sent == 0) first_input_clock = clocks;
          if (!stalls && sent < TIMED_INPUTS && clocks - first_input_clock >
              (sent + EVENTS) * CLOCKS_PER_INPUT + frames * FRAME_GAP + events * PAUSE +
              (frames + events + 1) * BUSY)
            complain("the rate is lower than stated");
          sent = sent + 1;
${streams.input.framed ? `          if (${input.last}) frames = frames + 1;\n` : ''}          quiet = 0;
        end
        clocks = clocks + 1;
        clock_edge;
      end
      if (errors == 0 && sent != stop_after && (sent != INPUTS || received < OUTPUTS))
        complain("the core stopped");
      if (errors == 0 && sent != stop_after && events != EVENTS) complain("a wrong number of events");
    end
  endtask

  initial begin
    load_vectors;
${runs.map(({ calmInputs, stopAfter, note }) => `    run(${calmInputs}, ${stopAfter});${note ? `  // ${note}` : ''}`).join('\n')}
${EXIT}
  end

  task load_vectors;
    begin
${source ? fill('stimulus', source, vectors.input) : ''}${fill('expected', sink, vectors.expected)}${open.map((index) => `      any_data[${index}] = 1;\n`).join('')}    end
  endtask

endmodule
`;
}
