import {
  and,
  at,
  bits,
  chunks,
  constant,
  constantValue,
  formatOf,
  narrow,
  not,
  or,
  shiftLeft,
  sum,
  total,
  wrap,
  xor,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import { repeated } from '../words.js';
import { Adders } from './adders.js';
import { ADDERS_PER_STAGE } from './pipelining.js';
import type { Pipelining } from './pipelining.js';
import { timedTerm } from './terms.js';
import type { TimedTerm } from './terms.js';

export interface CompressorOptions {
  readonly pipeline: Pipelining;
  readonly finalAdder: 'carry-chain' | 'prefix';
}

/** The columns `from` up to `to` of a row. */
function columns({ signal, shift }: TimedTerm, from: number, to: number): Signal {
  return bits(signal, from - shift, to - from);
}

/** Unsigned rows with the same sum as the terms, modulo `2^top`. All constants make one row. */
function plainRows(terms: readonly TimedTerm[], top: number): TimedTerm[] {
  const constants: bigint[] = [];
  const rows = terms.flatMap((term): TimedTerm[] => {
    const { signal, shift, negate } = term;
    const value = constantValue(signal);
    if (shift >= top) return [];
    if (value !== undefined && typeof negate === 'boolean') {
      constants.push((negate ? -value : value) << BigInt(shift));
      return [];
    }
    const row = (word: Signal): TimedTerm => ({ ...term, signal: word, negate: false });
    const extended = bits(signal, 0, top - shift);
    if (negate === false)
      return [row(signal.signed || signal.width > top - shift ? extended : signal)];
    if (negate !== true) return [row(xor(extended, repeated(negate, top - shift))), row(negate)];
    constants.push(1n << BigInt(shift));
    return [row(not(extended))];
  });
  const offset = BigInt.asUintN(top, total(constants));
  return offset === 0n && rows.length > 0 ? rows : [...rows, timedTerm(constant(offset))];
}

/** A row of full adders. There are carries only where at least two of the three rows have bits. */
function compress(
  scope: Scope,
  name: string,
  rows: readonly TimedTerm[],
  top: number,
): TimedTerm[] {
  const ascending = (values: number[]): number[] => values.sort((a, b) => a - b);
  const starts = ascending(rows.map(({ shift }) => shift));
  const ends = ascending(rows.map(({ shift, signal }) => shift + signal.width));
  const { stage } = at(rows, 0);
  const sumBits = xor(...rows.map((row) => columns(row, at(starts, 0), at(ends, 2))));
  const sums = timedTerm(scope.wire(`${name}_sum`, sumBits), { shift: at(starts, 0), stage });

  const [from, to] = [at(starts, 1), Math.min(at(ends, 1), top - 1)];
  if (from >= to) return [sums];
  const [a, b, c] = rows.map((row) => columns(row, from, to)) as [Signal, Signal, Signal];
  const majority = scope.wire(`${name}_carry`, or(and(a, b), and(a, c), and(b, c)));
  return [sums, timedTerm(majority, { shift: from + 1, stage })];
}

/** Finds every carry by recursive doubling, in as many levels as the width has bits. */
function prefixSum(scope: Scope, name: string, a: Signal, b: Signal): Signal {
  const { width } = a;
  const up = (word: Signal, distance: number): Signal => bits(word, -distance, width);
  const halfSum = scope.wire(`${name}_propagate`, xor(a, b));
  let [generate, propagate] = [scope.wire(`${name}_generate`, and(a, b)), halfSum];
  for (let span = 1; span < width - 1; span *= 2) {
    generate = scope.wire(
      `${name}_generate${2 * span}`,
      or(generate, and(propagate, up(generate, span))),
    );
    propagate = scope.wire(`${name}_propagate${2 * span}`, and(propagate, up(propagate, span)));
  }
  return xor(halfSum, up(generate, 1));
}

/**
 * A Wallace tree: carry-save adders turn every three rows into two, until one adder can finish the
 * sum. A level counts as an adder for pipelining. `range` must hold every sum.
 */
export function compressorTree(
  scope: Scope,
  name: string,
  terms: readonly TimedTerm[],
  range: Range,
  { pipeline, finalAdder }: CompressorOptions,
): TimedTerm {
  const format = formatOf(range);
  const top = format.width;
  const registers = new Adders(scope, pipeline);
  const start = Math.max(...terms.map(({ stage }) => stage));
  let rows = plainRows(
    terms.map((term) => registers.delay(term, start)),
    top,
  ).map((row, index) => ({
    ...row,
    signal: scope.named(`${name}_row${index}`, row.signal),
    stage: start,
  }));

  let level = 0;
  const endLevel = (): void => {
    if (++level % ADDERS_PER_STAGE[pipeline] === 0) {
      rows = rows.map((row) => registers.delay(row, row.stage + 1));
    }
  };
  while (rows.length > 2) {
    rows = chunks(rows, 3).flatMap((group, index) =>
      group.length < 3 ? group : compress(scope, `${name}_level${level}_${index}`, group, top),
    );
    endLevel();
  }

  const [first, second] = [at(rows, 0), rows[1]];
  const word =
    second && finalAdder === 'prefix'
      ? prefixSum(scope, name, columns(first, 0, top), columns(second, 0, top))
      : second
        ? sum(rows.map(({ signal, shift }) => ({ signal, shift })))
        : shiftLeft(first.signal, first.shift);
  return timedTerm(scope.wire(name, narrow(wrap(word, format), range)), { stage: first.stage });
}
