import { datapathCore } from '@tapwright/blocks/stream';
import type { Datapath, Stage } from '@tapwright/blocks/stream';
import { listed, plural } from '@tapwright/core';
import type { Design, Fact, Request, Scope } from '@tapwright/core';
import { subbandsOf, waveletStreams } from '@tapwright/kernels/wavelets';
import type { FilterBankPlan } from '@tapwright/kernels/wavelets';
import { CHART_CLOCKS, chartOf } from '../schedules/operation.js';
import { pyramidSchedule, pyramidStarts } from '../schedules/pyramid.js';
import type { Pyramid } from '../schedules/pyramid.js';

/** A datapath, and the schedule that it keeps to at full rate. */
export interface Scheduled extends Datapath {
  readonly pyramid: Pyramid;
}

interface Endless extends Required<Pick<Design, 'model' | 'facts'>> {
  readonly plan: FilterBankPlan;
  readonly startsOdd: boolean;
  readonly build: (scope: Scope, input: Stage) => Scheduled;
}

const PAPER_ALIGNMENT: Fact = {
  label: 'Alignment',
  value:
    "the paper's: each level has a zero before its first word, so the first sample completes them all",
};

/** A core on an endless stream, with the chart of its schedule. */
export function endlessDesign(
  request: Request,
  { plan, startsOdd, build, model, facts }: Endless,
): Design {
  const streams = waveletStreams(plan, subbandsOf(plan, startsOdd));
  const { core, datapath } = datapathCore({ ...request, streams }, build);
  const { pyramid } = datapath;
  const { levels, latency = 1, clocksPerSample = 1 } = pyramid;
  const starts = pyramidStarts(pyramid);
  const firsts = starts.map(
    (start, above) => `${clocksPerSample * 2 ** (above + 1)}i${start > 0 ? ` + ${start}` : ''}`,
  );
  const shown = Math.max(...starts) + 2 * clocksPerSample * 2 ** levels;
  return {
    ...core,
    model,
    facts: [
      ...facts,
      {
        label: 'Schedule',
        value: `operation i of ${levels > 1 ? 'each level' : 'the level'} starts on clock ${listed(firsts, 'and')}, and takes ${plural(latency, 'clock')}`,
      },
      ...(startsOdd ? [PAPER_ALIGNMENT] : []),
      ...plan.facts,
    ],
    timelines: [
      chartOf(pyramidSchedule(pyramid, Math.min(shown, CHART_CLOCKS)), {
        name: 'schedule',
        title: 'Schedule',
        caption:
          'When each operation enters the shared unit, at full rate. Labels count the operations of a level.',
        levels,
        period: clocksPerSample * 2 ** levels,
        legend: [plan.isInverse ? 'two samples' : 'a low and a high result'],
        clocksOf: () => clocksPerSample,
      }),
    ],
  };
}
