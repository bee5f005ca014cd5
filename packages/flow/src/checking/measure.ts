import { CHECK_LABELS } from '@tapwright/core';
import type { Check, Circuit, Core, Measurements, TestVectors } from '@tapwright/core';
import { estimate, readBack, readMapped, synthesise } from '@tapwright/synth';
import type { Placer, Yosys } from '@tapwright/synth';
import type { Progress } from '../progress.js';
import { runTrial } from './trial.js';
import { isAgainstKernel, verify } from './verify.js';

export interface Services {
  /** Without it, only the core's own circuit is checked. */
  readonly yosys?: Yosys;
  /** If given, cores for iCE40 are placed and routed. */
  readonly placer?: Placer;
  readonly progress?: Progress;
}

export interface Subject {
  readonly core: Core;
  readonly verilog: string;
  readonly vectors: TestVectors;
  readonly checkNetlist?: boolean;
}

/** Verifies a core and, unless its own circuit already fails, its text, and synthesises it. */
export async function measure(
  subject: Subject,
  { yosys, placer, progress }: Services,
): Promise<Measurements> {
  const { core, verilog, vectors, checkNetlist } = subject;
  progress?.('Simulating the circuit against the model');
  const { accuracy, activity, ...own } = await verify(core, 'ir', core.circuit, vectors);
  if (own.failures.length > 0) return { checks: [own], accuracy, activity };
  const trial = await runTrial(core);
  if (!yosys) return { checks: [own], accuracy, activity, trial };

  const source = { top: core.name, verilog };
  const target = core.target.name;
  const check = async (what: Check['subject'], circuit: Promise<Circuit>): Promise<Check> =>
    verify(core, what, await circuit, vectors);
  progress?.(`Reading the Verilog back and synthesising for ${target} with Yosys`);
  const [resources, ...others] = await Promise.all([
    estimate(yosys, source, target),
    check('hdl', readBack(yosys, source)),
    ...(checkNetlist ? [check('netlist', readMapped(yosys, source, target))] : []),
  ]);
  const measurements = { checks: [own, ...others], accuracy, activity, trial, resources };
  if (!placer || target !== 'ice40') return measurements;
  progress?.('Placing and routing with nextpnr');
  return { ...measurements, placement: await placer(await synthesise(yosys, source, target)) };
}

export function failedChecks({ checks }: Measurements): string[] {
  return checks.flatMap(({ subject, failures }) =>
    failures.map((each) => (isAgainstKernel(each) ? each : `${CHECK_LABELS[subject]}. ${each}`)),
  );
}
