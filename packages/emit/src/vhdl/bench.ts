import { at, chunks, PORTS } from '@tapwright/core';
import type { Beat, Core, TestVectors } from '@tapwright/core';
import { planBench } from '../hdl/bench-plan.js';
import type { BenchPlan, Payload } from '../hdl/bench-plan.js';
import { portsOf } from '../ports.js';
import { LIBRARIES } from './entity.js';
import { subtypeOf, zeros } from './syntax.js';

const LIST_COLUMNS = 96;

/** `tdata` is the lowest field and whole bytes, so its digits can be left open. */
function wordOf({ width, fields }: Payload, beat: Beat): string {
  const word = fields.reduce(
    (high, field) => (high << BigInt(field.width)) | (field.valueIn(beat) ?? 0n),
    0n,
  );
  const digits = word.toString(16).padStart(Math.ceil(width / 4), '0');
  const data = at(fields, -1);
  const open = data.valueIn(beat) === undefined ? data.width / 4 : 0;
  return `${width}x"${digits.slice(0, digits.length - open)}${'-'.repeat(open)}"`;
}

function listOf(payload: Payload, beats: readonly Beat[]): string {
  const words = beats.map((beat) => wordOf(payload, beat));
  if (words.length < 2) return `    others => ${words[0] ?? zeros(payload)}`;
  const perLine = Math.max(1, Math.floor(LIST_COLUMNS / (at(words, 0).length + 2)));
  return chunks(words, perLine)
    .map((row) => `    ${row.join(', ')}`)
    .join(',\n');
}

function unpacking({ width, fields }: Payload, word: string): string[] {
  let low = width;
  return fields.map((field) => {
    low -= field.width;
    const bits = field.width > 1 ? `${low + field.width - 1} downto ${low}` : low;
    return `  ${field.port} <= ${word}(${bits});`;
  });
}

/** The parts of the bench that send inputs. A core without input needs none. */
function sourceParts(
  { source, channels }: BenchPlan,
  beats: readonly Beat[],
): Record<'declarations' | 'wiring' | 'offer', string> {
  if (!source) return { declarations: '', wiring: '', offer: '' };
  const offers = channels.map(
    ({ valid, turn }) => `  ${valid} <= offering${turn ? ` and ${turn}` : ''};`,
  );
  return {
    declarations: `  subtype input_word is std_logic_vector(${source.width - 1} downto 0);
  type input_words is array (0 to INPUTS - 1) of input_word;
  signal offered : input_word := (others => '0');
  constant STIMULUS : input_words := (
${listOf(source, beats)}
  );

`,
    wiring: `${[...unpacking(source, 'offered'), ...offers].join('\n')}\n`,
    offer: `        if taken or offering = '0' then
          if sent < INPUTS and (not stalls or random_below(3) /= 0) then
            offering <= '1';
            offered <= STIMULUS(sent);
          else
            offering <= '0';
            offered <= not STIMULUS(random_below(INPUTS));  -- junk, which the core must ignore
          end if;
        end if;
`,
  };
}

/** A bench that needs only the core's file, and prints PASS or FAIL. */
export function benchEntity(core: Core, vectors: TestVectors): string {
  const { name } = core;
  const { input, output, clock, reset } = PORTS;
  const plan = planBench(core, vectors);
  const {
    constants,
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
  const source = sourceParts(plan, vectors.input);
  const ports = portsOf(core.circuit);
  const all = (signals: readonly string[]): string => `(${signals.join(' and ')}) = '1'`;
  const counts = raising.map((signals) => `if ${all(signals)} then raised := raised + 1; end if;`);
  const start = `      ${reset} <= '0';
      offering <= '0';
      for step in 1 to 2 loop
        wait for 4 ns;
        clock_edge;
      end loop;
      ${reset} <= '1';
`;
  const stallBy = (port: string): string => `        ${port} <= '1' when not stalls or
            (random_below(3) /= 0 and clocks / CLOCKS_PER_INPUT mod 32 < 27) else '0';
`;
  const stalls = `        -- Short stalls throughout, and now and then one long enough to fill the core.
${stalling.map(stallBy).join('')}`;
  const turns = channels.flatMap(({ turn }) => turn ?? []);
  const countFrame = core.streams.input.framed
    ? `          if ${input.last} = '1' then frames := frames + 1; end if;\n`
    : '';

  return `${LIBRARIES.join('\n')}
use ieee.math_real.uniform;

entity ${name}_tb is
end entity;

architecture bench of ${name}_tb is

${constants.map((each) => `  constant ${each.name} : natural := ${each.value};${each.note ? `  -- ${each.note}` : ''}`).join('\n')}

${ports.map((port) => `  signal ${port.name} : ${subtypeOf(port, true)} := ${zeros(port)};`).join('\n')}

  signal ${['offering', ...turns].join(', ')} : std_logic := '0';
  signal accepting : std_logic := '1';

${source.declarations}  subtype output_word is std_logic_vector(${sink.width - 1} downto 0);
  type output_words is array (0 to OUTPUTS - 1) of output_word;
  signal result : output_word;

  -- A dash allows any value there, though not an unknown one.
  constant EXPECTED : output_words := (
${listOf(sink, vectors.expected)}
  );

begin

  dut : entity work.${name}
    port map (
${ports.map((port) => `      ${port.name} => ${port.name}`).join(',\n')}
    );

${source.wiring}  accepting <= ${stalling.join(' and ') || "'1'"};
  result <= ${sink.fields.map(({ port }) => port).join(' & ')};

  process
    variable seed1, seed2 : positive := 1;
    variable errors : natural := 0;
    variable sent, frames, received, raised, clocks, quiet, first_input_clock : natural;
    variable taken, waiting, stalls : boolean;

    procedure print(text : string) is
    begin
      std.textio.write(std.textio.output, text & LF);
    end procedure;

    procedure complain(what : string) is
    begin
      errors := errors + 1;
      print("After " & to_string(sent) & " inputs and " & to_string(received) & " outputs: " & what);
    end procedure;

    impure function random_below(limit : positive) return natural is
      variable fraction : real;
    begin
      uniform(seed1, seed2, fraction);
      return integer(fraction * real(limit)) mod limit;
    end function;

    procedure clock_edge is
    begin
      wait for 1 ns;
      ${clock} <= '1';
      wait for 5 ns;
      ${clock} <= '0';
    end procedure;

    procedure check_outputs is
    begin
      if is_x(${handshake.length > 1 ? `std_logic_vector'(${handshake.join(' & ')})` : handshake.join('')}) then
        complain("the handshake is unknown");
      end if;
      if waiting and ${output.valid} /= '1' then complain("a result was withdrawn"); end if;
      if ${output.valid} = '1' then
        if received >= OUTPUTS then
          if IS_CUT = 0 then complain("a result too many"); end if;
        elsif is_x(result) or not std_match(result, EXPECTED(received)) then
          complain("got " & to_hstring(result) & ", expected " & to_hstring(EXPECTED(received)));
        end if;
        if not stalls and received = 0 and
            (clocks > ${firstResult.latest} or clocks < ${firstResult.earliest}) then
          complain("the latency is not as stated");
        end if;
      end if;
    end procedure;

    -- ${hasReset ? 'Resets the core, then streams' : 'Streams'} until it is idle, or until it has taken stop_after inputs.
    -- Gaps and stalls begin once it has taken more than calm_inputs.
    procedure run(calm_inputs, stop_after : integer) is
    begin
${hasReset ? start : ''}      sent := 0; frames := 0; received := 0; raised := 0; clocks := 0; quiet := 0;
      taken := false; waiting := false;
      while quiet < PATIENCE and sent /= stop_after and errors = 0 loop
        stalls := sent > calm_inputs;
${source.offer}${stalling.length > 0 ? stalls : ''}        wait for 4 ns;
        taken := ${taking.map(all).join(' or\n                 ')};
        if taken and sent = 0 then first_input_clock := clocks; end if;
        check_outputs;
        waiting := ${output.valid} = '1' and accepting = '0';
${counts.map((line) => `        ${line}\n`).join('')}        if accepting = '1' then quiet := quiet + 1; end if;
        if ${all([output.valid, 'accepting'])} then
          received := received + 1;
          quiet := 0;
        end if;
        if taken then
          if not stalls and sent < TIMED_INPUTS and clocks - first_input_clock >
              (sent + EVENTS) * CLOCKS_PER_INPUT + frames * FRAME_GAP + raised * PAUSE +
              (frames + raised + 1) * BUSY then
            complain("the rate is lower than stated");
          end if;
          sent := sent + 1;
${countFrame}          quiet := 0;
        end if;
        clocks := clocks + 1;
        clock_edge;
      end loop;
      if errors = 0 and sent /= stop_after then
        if sent /= INPUTS or received < OUTPUTS then complain("the core stopped"); end if;
        if raised /= EVENTS then complain("a wrong number of events"); end if;
      end if;
    end procedure;

  begin
${runs.map(({ calmInputs, stopAfter, note }) => `    run(${calmInputs}, ${stopAfter});${note ? `  -- ${note}` : ''}`).join('\n')}
    if errors = 0 then print("PASS"); else print("FAIL"); end if;
    assert errors = 0 report "The core does not match its model." severity failure;
    wait;
  end process;

end architecture;
`;
}
