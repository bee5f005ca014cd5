import { beatsOfPath, joinPaths, testVectors, times, vectorsFor } from '@tapwright/core';
import type {
  Accuracy,
  Activity,
  Check,
  Circuit,
  Core,
  Measurements,
  TestVectors,
} from '@tapwright/core';
import { FULL_RATE, ProtocolError, RELUCTANT_SINK, Simulator } from '@tapwright/sim';
import { letTimersRun } from '../progress.js';
import { holdToKernel } from './accuracy.js';
import { Bench, Mismatch } from './bench.js';
import { checkBlocks, claimFaults, handshakeFaults } from './claims.js';

/** A way to drive a core. */
interface Scenario {
  readonly name: string;
  run(bench: Bench): void;
}

/** Short runs show a core that holds results back until more input comes. */
const SHORT_RUNS = [1, 2, 3, 17];
const RESETS = 6;
const BRIEF_RUN = 40;

const SCENARIOS: readonly Scenario[] = [
  {
    name: 'From power-up at full rate',
    run(bench) {
      bench.stream(FULL_RATE);
      bench.checkTiming();
    },
  },
  {
    name: 'With gaps and stalls',
    run(bench) {
      bench.driver.reset();
      bench.stream(bench.randomPacing());
    },
  },
  {
    name: 'With a sink that waits for valid',
    run(bench) {
      for (const length of SHORT_RUNS) {
        bench.driver.reset();
        bench.stream(RELUCTANT_SINK, length);
      }
    },
  },
  {
    name: 'After a reset in mid-stream',
    run(bench) {
      for (let round = 0; round < RESETS; round++) {
        // The first round fills and checks all the history. The others vary the moment.
        const length = round === 0 ? undefined : BRIEF_RUN;
        bench.interrupt(round % 2 === 0 ? FULL_RATE : bench.randomPacing(), length);
        bench.stream(FULL_RATE, length);
        bench.checkTiming();
      }
    },
  },
];

const AGAINST_KERNEL = 'Against the kernel';

/** Whether a failure is one of a circuit that does match its own model. */
export function isAgainstKernel(failure: string): boolean {
  return failure.includes(`${AGAINST_KERNEL}: `);
}

type Verdict = Check & Pick<Measurements, 'accuracy' | 'activity'>;

/** The cores that a core is made of, each by itself. */
async function verifyParts(
  parts: readonly Core[],
): Promise<{ failures: string[]; accuracies: NonNullable<Accuracy['parts']> }> {
  const failures: string[] = [];
  const accuracies = [];
  for (const part of parts) {
    const { name } = part;
    const verdict = await verify(part, 'ir', part.circuit, testVectors(part));
    failures.push(...verdict.failures.map((failure) => `${name}, by itself. ${failure}`));
    accuracies.push({ name, isVerified: false, outputs: 0, ...verdict.accuracy });
  }
  return { failures, accuracies };
}

/** The kernel describes one path. The last one is held to it, with the same input on all. */
function accuracyOf(
  core: Core,
  vectors: TestVectors,
  bench: Bench,
): ReturnType<typeof holdToKernel> {
  const { single, streams } = core;
  if (!single) return holdToKernel(core, vectors, (input) => bench.resultsOf(input));
  const { paths = 1 } = streams.input;
  return holdToKernel(single, vectorsFor(single, beatsOfPath(vectors.input, paths, 0)), (input) =>
    beatsOfPath(bench.resultsOf(joinPaths(times(paths, () => input))), paths, paths - 1),
  );
}

/**
 * Simulates one form of a core against its model, the stream contract and its claims: the core's
 * own circuit, or one that Yosys made of its text. The own circuit is held to the kernel too, and
 * on blocks it also shows its activity.
 */
export async function verify(
  core: Core,
  subject: Check['subject'],
  circuit: Circuit,
  vectors: TestVectors,
): Promise<Verdict> {
  const isOwn = subject === 'ir';
  const failures = isOwn ? [...handshakeFaults(circuit), ...claimFaults(core.single ?? core)] : [];
  const simulator = await Simulator.compile(circuit);
  const found: { outputs: number; accuracy?: Accuracy; activity?: Activity } = { outputs: 0 };
  let doing = 'At the ports';
  try {
    const bench = new Bench(core, simulator, vectors);
    for (const scenario of SCENARIOS) {
      doing = scenario.name;
      scenario.run(bench);
      found.outputs = bench.comparedOutputs;
      await letTimersRun();
    }
    if (isOwn) {
      doing = AGAINST_KERNEL;
      const { fault, ...accuracy } = accuracyOf(core, vectors, bench);
      found.accuracy = accuracy;
      if (fault) throw new Mismatch(fault);
    }
    const { blockBeats } = core.streams.input;
    if (isOwn && blockBeats !== undefined) {
      doing = 'With good blocks back to back';
      const { single } = core;
      const ofOnePath = single ? await Simulator.compile(single.circuit) : simulator;
      found.activity = checkBlocks(single ?? core, ofOnePath, blockBeats);
    }
  } catch (error) {
    if (!(error instanceof Mismatch || error instanceof ProtocolError)) throw error;
    failures.push(`${doing}: ${error.message.replace(/^[A-Z]/, (letter) => letter.toLowerCase())}`);
  }
  if (isOwn && core.parts) {
    const parts = await verifyParts(core.parts);
    failures.push(...parts.failures);
    found.accuracy &&= {
      ...found.accuracy,
      isVerified: found.accuracy.isVerified && parts.accuracies.every((each) => each.isVerified),
      parts: parts.accuracies,
    };
  }
  return { subject, ...found, failures };
}
