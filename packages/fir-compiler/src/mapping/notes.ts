import type { Values } from '@tapwright/core';
import type { Filter } from './filter.js';
import type { Evidence, Phase } from './phase.js';
import type { Recorded } from './recorded.js';

const PHASE_NOTES: Readonly<Record<Evidence, string>> = {
  recorded:
    "The decimation phase follows the rule that AMD's recorded outputs show for such a filter.",
  estimated:
    "The decimation phase is an estimate of how AMD pads a symmetric filter, which is not always right. Compare the first outputs with AMD's, and correct it with --phase.",
  unknown:
    "AMD's decimation phase is not known for such a filter. Compare the first outputs with AMD's, and correct it with --phase.",
};

export interface Findings {
  readonly filter: Filter;
  readonly phase?: Phase;
  readonly recorded?: Recorded;
  readonly parameters: Values;
}

export function describePhase({ evidence }: Phase): string {
  return PHASE_NOTES[evidence];
}

function arithmeticNotes({ filter, phase, parameters }: Findings): string[] {
  const { isReloaded, fraction, interpolate, structure } = filter;
  const hasRealTaps = fraction !== 0;
  const those = (items: readonly (string | false)[]): string => items.filter(Boolean).join('; ');
  const checked = those([
    'the layout and widths of tdata',
    !isReloaded && 'the full width',
    hasRealTaps && 'rounding taps to the nearest',
    'the sums at full precision',
  ]);
  const fromGuide = those([
    isReloaded && 'the full width',
    hasRealTaps && 'that ties in rounding a tap go towards zero',
    Number(parameters.drop ?? 0) > 0 && 'the rounding of results',
    'the other ports',
  ]);
  const delay =
    "AMD's guide says that it may pad a symmetric interpolator with zeros, which delays its results by some samples. This core has no such delay; a negative --phase adds one.";
  return [
    `Checked against AMD's recorded outputs and Vivado's files: ${checked}.`,
    ...(phase ? [describePhase(phase)] : []),
    `From AMD's guide PG149 alone: ${fromGuide}.`,
    ...(interpolate > 1 && structure !== 'none' ? [delay] : []),
  ];
}

function timingNotes({ recorded }: Findings): string[] {
  const { latency, multipliers, datapaths = 1 } = recorded ?? {};
  const theirs = `${multipliers}${datapaths > 1 ? ` in each of ${datapaths} datapaths, so ${Number(multipliers) * datapaths} at most` : ''}`;
  return [
    latency === undefined
      ? "Latency: {latency} clocks. AMD's is not known here; --latency pads this core to it."
      : `Latency: {latency} clocks, and AMD's is ${latency}.`,
    ...(multipliers === undefined
      ? []
      : [`Multipliers: {multipliers}, and AMD's core has ${theirs}.`]),
  ];
}

function portNotes({ filter, parameters }: Findings): string[] {
  const { isReloaded, sets } = filter;
  const notes: [applies: unknown, note: string][] = [
    [
      parameters.reset,
      'Reset differs: it always clears the history and brings back the first taps, and s_axis_data_tready stays low meanwhile.',
    ],
    [
      isReloaded || sets.length > 1,
      "A change of taps differs in its moment: it applies from the next sample, where AMD's waits for channel 0 and for a new output.",
    ],
    [
      isReloaded,
      `A reload differs: it has ${parameters.reloadSymmetric ? 'the first half of the taps' : 'all the taps'} in their natural order, with any zeros, and not in AMD's reload order.`,
    ],
  ];
  return notes.filter(([applies]) => applies).map(([, note]) => note);
}

/** For the datasheet: how far the core is known to match AMD's, and where it differs. */
export function notesOf(instanceName: string, findings: Findings): string {
  return [
    `This core stands in for AMD's FIR Compiler ${instanceName}. It has not been simulated beside that core.`,
    ...arithmeticNotes(findings),
    ...timingNotes(findings),
    ...portNotes(findings),
  ].join('\n');
}
