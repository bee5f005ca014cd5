import { Adders, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { delayChain } from '@tapwright/blocks/storage';
import { at, bit, chunks, mux, shiftRight, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Style } from '../arithmetic.js';
import { scaleByBand } from '../scaling.js';
import { borderFlags } from './borders.js';
import type { StripPlan } from './plan.js';
import { buildProcessors } from './processors.js';
import type { Coefficients } from './processors.js';
import type { Scan } from './scan.js';

/**
 * The column processors. Each serves two of a beat's coefficients, the high ones first: one as an even
 * row arrives, and the other during the odd row after it. Gives the words of a row in their order.
 */
export function columnProcessors(
  scope: Scope,
  plan: StripPlan,
  scan: Scan,
  rows: readonly Coefficients[],
  style: Style,
): TimedTerm[] {
  const control = scope.section('Column flags', { role: 'control' }).prefixed('column');
  const isOddRow = new PipelineStage(control).wire('odd_row', bit(scan.slot, 0));
  const rowsAgo = (within: Scope, name: string, word: Signal, count: number): Signal =>
    delayChain(within, name, within.named(name, word))(count * plan.beats);
  const served = chunks(
    [1, 0].flatMap((band) =>
      rows.map(({ low, high }, index) => ({
        term: band ? high : low,
        band,
        place: 2 * index + band,
      })),
    ),
    2,
  );
  const { stage } = at(rows, 0).low;

  const buffer = scope.section('Row-to-column buffer');
  const inputs = scope.section('Column operands');
  const operations = served.map((pair, processor) => {
    const own = buffer.prefixed(`cp${processor}`);
    const [first, second] = [
      at(pair, 0).term.signal,
      rowsAgo(own, 'second', at(pair, 1).term.signal, 1),
    ];
    const next = inputs.register(`cp${processor}_next`, mux(isOddRow(stage), second, first));
    const odd = inputs.register(
      `cp${processor}_odd`,
      rowsAgo(own, 'odd_row', mux(isOddRow(stage), first, second), 1),
    );
    const timed = (word: Signal): TimedTerm => timedTerm(word, { stage: stage + 1 });
    return { even: timed(rowsAgo(own, 'even_row', next, 2)), odd: timed(odd), next: timed(next) };
  });

  const scopes = times(plan.parallel, (index) =>
    scope.section(`Column processor ${index}`).prefixed(`cp${index}`),
  );
  const borders = borderFlags(control, scan, {
    count: shiftRight(scan.slot, 1),
    stride: 1,
    lengthOf: (level) => level.rows,
  });
  const coefficients = buildProcessors(
    scopes,
    plan.columnSteps,
    operations,
    {
      // An operation waits for the even row after its pair.
      border: (_, pair) => borders(pair + 1),
      previous: (step, results) =>
        results.map((term, index) => ({
          ...term,
          signal: rowsAgo(at(scopes, index), `step${step}_before`, term.signal, 2),
        })),
    },
    style,
  );

  const scaling = scope.section('Scaling');
  const scaled = coefficients.map(({ low, high }, processor) =>
    [low, high].map((term, isHigh) => {
      const scales = at(served, processor).map(({ band }) => at(plan.scales, 2 * isHigh + band));
      const result = scaleByBand(
        scaling.prefixed(`cp${processor}_${isHigh ? 'high' : 'low'}`),
        term.signal,
        isOddRow(term.stage),
        scales,
        style,
      );
      return { ...result, stage: term.stage + result.stage };
    }),
  );

  const last = Math.max(...scaled.flat().map((term) => term.stage));
  const waiting = new Adders(scaling, style.pipeline);
  const back = scope.section('Column-to-row buffer', { role: 'interface' });
  const words = scaled.flatMap((pair, processor) => {
    const own = back.prefixed(`cp${processor}`);
    const [low, high] = pair.map((term) => waiting.delay(term, last).signal) as [Signal, Signal];
    const late = rowsAgo(own, 'high_row', high, 1);
    const both = [
      rowsAgo(own, 'first_column', mux(isOddRow(last), late, low), 1),
      mux(isOddRow(last), low, late),
    ];
    return both.map((word, index) => ({ word, place: at(at(served, processor), index).place }));
  });
  return words
    .sort((a, b) => a.place - b.place)
    .map(({ word, place }) =>
      timedTerm(back.register(`result${place}`, word), { stage: last + 1 }),
    );
}
