import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { at, chunks, patienceFor, sumOf, times } from '@tapwright/core';
import type { Beat, Core } from '@tapwright/core';
import { sourceOf } from '@tapwright/formats';
import { Simulator, StreamDriver } from '@tapwright/sim';
import type { RecordedDesign } from './amd-arithmetic.js';
import { importedCore } from './imported-core.js';

type Designs = Readonly<Record<string, RecordedDesign>>;
/** The outputs that match, and those on record. */
type Score = readonly [matching: number, recorded: number];

/** Every path gets the same samples. */
function beatsOf({ streams: { input } }: Core, samples: readonly number[]): Beat[] {
  const values = samples.flatMap((sample) => times(input.paths ?? 1, () => BigInt(sample)));
  return chunks(values, input.lanes.length).map((lanes) => ({ lanes }));
}

/** The results of the last path. */
async function resultsOf(core: Core, beats: readonly Beat[]): Promise<bigint[]> {
  const simulator = await Simulator.compile(core.circuit);
  const driver = new StreamDriver(simulator, core.streams, { patience: patienceFor(core.claims) });
  const values = driver
    .send(beats)
    .concat(driver.drain())
    .flatMap(({ lanes }) => lanes);
  return chunks(values, core.streams.output.paths ?? 1).map((paths) => at(paths, -1));
}

function scoreOf(results: readonly bigint[], recorded: readonly number[]): Score {
  return [
    recorded.filter((value, index) => results[index] === BigInt(value)).length,
    recorded.length,
  ];
}

function golden<Content>(root: string, name: string): Content {
  return JSON.parse(readFileSync(join(root, 'golden', name), 'utf8')) as Content;
}

function coreNamed(root: string, designs: Designs, xci: string): Core {
  const design = Object.values(designs).find((each) => basename(each.xci ?? '') === xci);
  return importedCore(join(root, design?.xci ?? xci));
}

/** Between the stages, System Generator drops low bits. Each stage takes the recorded output of the one before. */
async function chainScores(root: string, designs: Designs): Promise<Score[]> {
  const { input, stages } = golden<{
    input: number[];
    stages: { xci: string; drop: number; out: number[] }[];
  }>(root, 'sysgen-chain.json');
  const scores: Score[] = [];
  for (const [index, { xci, drop, out }] of stages.entries()) {
    const core = coreNamed(root, designs, xci);
    const results = await resultsOf(core, beatsOf(core, stages[index - 1]?.out ?? input));
    scores.push(
      scoreOf(
        results.map((value) => value >> BigInt(drop)),
        out,
      ),
    );
  }
  return scores;
}

function impulseScores(root: string, designs: Designs): Promise<Score[]> {
  const { outputs } = golden<{ outputs: Record<string, number[]> }>(root, 'uhd-dec3-impulse.json');
  const core = coreNamed(root, designs, 'fir_dec3_4spc.xci');
  return Promise.all(
    Object.entries(outputs).map(async ([place, recorded]) => {
      const impulse = times(4 * recorded.length, (sample) => Number(sample === Number(place)));
      return scoreOf(await resultsOf(core, beatsOf(core, impulse)), recorded);
    }),
  );
}

/** These come without a file of settings, so a script is written from their description. */
async function setScores(root: string): Promise<Score[]> {
  const { sets, input, outputs } = golden<{
    sets: number[][];
    input: number[];
    outputs: number[][];
  }>(root, 'amd-hls-decimator.json');
  const script = `create_ip -name fir_compiler -module_name decimator
    set_property -dict [list CONFIG.CoefficientVector {${sets.flat().join(',')}} \\
      CONFIG.Coefficient_Sets ${sets.length} CONFIG.Filter_Type Decimation CONFIG.Decimation_Rate 2 \\
      CONFIG.RateSpecification Input_Sample_Period CONFIG.SamplePeriod 0.5] [get_ips decimator]`;
  const core = importedCore(sourceOf('decimator.tcl', script));
  const beats = sets.flatMap((_, set): Beat[] => [
    { control: 'config', lanes: [BigInt(set)] },
    ...beatsOf(core, input),
  ]);
  return [scoreOf(await resultsOf(core, beats), outputs.flat())];
}

/** A row for each record of AMD's outputs. */
export async function recordedRuns(root: string, designs: Designs): Promise<string[][]> {
  const row = (title: string, scores: readonly Score[]): string[] => {
    const [matching, recorded] = [0, 1].map((part) =>
      sumOf(scores, (score) => at(score, part)).toLocaleString('en'),
    );
    return [title, `${matching} of ${recorded} outputs`];
  };
  return [
    row('Seven decimators in a row, from System Generator', await chainScores(root, designs)),
    row("UHD's decimator by 3, on 4 lanes and 2 paths", await impulseScores(root, designs)),
    row("AMD's own test of a decimator with 3 sets on 2 lanes", await setScores(root)),
  ];
}
