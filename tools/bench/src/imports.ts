import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chunks, dataWidth, Random, times, vectorsFor } from '@tapwright/core';
import type { Core } from '@tapwright/core';
import { render } from '@tapwright/emit';
import { amdOutputs } from './amd-arithmetic.js';
import type { RecordedDesign } from './amd-arithmetic.js';
import { importedCore } from './imported-core.js';
import { recordedRuns } from './recorded-runs.js';
import { table } from './report.js';
import type { Section } from './report.js';
import { zeroPacked } from './shipped-designs.js';

const OUTPUT_BEATS = 40;

interface Outcome {
  readonly hasWidths: boolean;
  readonly hasTaps: boolean;
  readonly passes: boolean;
  readonly hasLatency: boolean;
}

/** Runs the core in Icarus on noise, against results that are computed from the design's record and its taps. */
function passesInIcarus(core: Core, design: RecordedDesign, folder: string): boolean {
  const { lanes, channels = 1, framed } = core.streams.input;
  const random = new Random(1);
  const rounds = design.taps.length / design.sets + OUTPUT_BEATS * design.decimate;
  const input = times(Math.ceil(rounds) * channels, (beat) => ({
    lanes: lanes.map(({ range }) => random.within(range)),
    last: framed && beat % channels === channels - 1,
  }));
  const own = vectorsFor(core, input);
  const values = amdOutputs(design, input, Number(core.parameters.phase ?? 0));
  const size = core.streams.output.lanes.length;
  const expected = own.expected.map((beat, index) => ({
    ...beat,
    lanes: values.slice(index * size, (index + 1) * size),
  }));
  const files = render(core).files({ vectors: { ...own, expected } });
  mkdirSync(folder);
  const sources = [`${core.name}.v`, `${core.name}_tb.v`];
  for (const name of sources) writeFileSync(join(folder, name), files[name] ?? '');
  execFileSync('iverilog', ['-o', 'bench', ...sources], { cwd: folder });
  try {
    return execFileSync('vvp', ['-n', 'bench'], { cwd: folder, encoding: 'utf8' }).includes('PASS');
  } catch {
    return false;
  }
}

export const imports: Section = async ({ firCompilerFiles: root, scratch }) => {
  if (!root) return [];
  const designs = JSON.parse(readFileSync(join(root, 'designs.json'), 'utf8')) as Record<
    string,
    RecordedDesign
  >;
  const outcomes = readdirSync(join(root, 'xci')).map((name): Outcome => {
    const design = designs[name] as RecordedDesign;
    const core = importedCore(join(root, design.xci));
    const { input, output } = core.streams;
    const taps = (core.parameters.coeffs as bigint[]).map(Number);
    const sets = chunks(design.taps, design.taps.length / design.sets);
    const outcome = {
      hasTaps: String(taps) === String(sets.flatMap((set) => zeroPacked(set, design.zeroPack))),
      hasWidths:
        dataWidth(input) === design.amd.inputBits && dataWidth(output) === design.amd.outputBits,
      passes: passesInIcarus(
        core,
        { ...design, taps, zeroPack: 1 },
        join(scratch, `import-${name}`),
      ),
      hasLatency: core.claims.latency === design.amd.latency,
    };
    process.stderr.write(`  ${name}: ${JSON.stringify(outcome)}\n`);
    return outcome;
  });
  const share = (key: keyof Outcome): string =>
    `${outcomes.filter((outcome) => outcome[key]).length} of ${outcomes.length}`;
  return [
    "## In place of AMD's FIR Compiler",
    'Each `.xci` of those projects is imported with no flags, and the architecture is chosen. The last three rows ' +
      "compare the simulated circuit with outputs that were recorded from AMD's models, or asserted of its core.",
    table(
      ['Check', 'Holds for'],
      [
        ['Both `tdata` ports are as wide as Vivado recorded', `${share('hasWidths')} files`],
        ['The taps are those of `designs.json`', `${share('hasTaps')} files`],
        ["In Icarus, the outputs follow AMD's rules of arithmetic", `${share('passes')} files`],
        ["The latency is AMD's; the others need more clocks", `${share('hasLatency')} files`],
        ...(await recordedRuns(root, designs)),
      ],
    ),
    'For a half-band decimator, the check in Icarus takes our phase, as no general rule is known. ' +
      'Where taps differ, they lie exactly halfway between two words: `designs.json` rounds those away from zero, and we follow PG149. ' +
      '`--fir-compiler-files FOLDER` names the folder with `designs.json`, `xci` and `golden`; without it, this section is left out.',
  ];
};
