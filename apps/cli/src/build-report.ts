import {
  CHECK_LABELS,
  describeAccuracy,
  describeActivity,
  describeMeasurements,
} from '@tapwright/core';
import type { Core, Fact, Measurements } from '@tapwright/core';
import { VHDL_CHECK_NOTE } from '@tapwright/flow';
import type { Build } from '@tapwright/flow';
import { factLines } from './terminal.js';

export function buildReport({ name, target, hdl }: Core, { summary, measurements }: Build): string {
  const { title, facts, interfaceFacts, architectureFacts } = summary;
  const { checks, activity, trial, resources } = measurements;
  const parts = [
    `${name}: ${title}\n${factLines([...facts, ...interfaceFacts, ...architectureFacts])}`,
  ];
  const remarks = hdl === 'vhdl' ? [{ label: 'VHDL', value: VHDL_CHECK_NOTE }] : [];
  if (checks.length > 0)
    parts.push(`Verification\n${factLines([...checkFacts(measurements), ...remarks])}`);
  if (activity)
    parts.push(`Switching activity, simulated\n${factLines(describeActivity(activity))}`);
  if (trial) parts.push(`Trial on the simulated circuit\n${factLines(trial.facts)}`);
  if (resources) {
    parts.push(
      `Resources on ${target.title}, by Yosys ${resources.yosysVersion}\n${factLines(describeMeasurements(measurements))}`,
    );
  }
  return parts.join('\n\n');
}

function checkFacts({ checks, accuracy }: Measurements): Fact[] {
  // The comparison with the kernel is reached only by a circuit that matches its model.
  const isKernelsFault = accuracy?.largestError !== undefined && !accuracy.isVerified;
  const facts = checks.map(({ subject, outputs, failures }) => ({
    label: CHECK_LABELS[subject],
    value:
      failures.length > Number(isKernelsFault)
        ? 'failed'
        : `passed: ${outputs} outputs exact, through gaps, stalls and resets`,
  }));
  return [...facts, ...(accuracy ? describeAccuracy(accuracy) : [])];
}
