import { chunkWidths, splitWord, staged } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { FunctionTable, requireTablesFit } from '@tapwright/blocks/storage';
import { at, plural, sumOf } from '@tapwright/core';
import type { Scope, Signal, Target } from '@tapwright/core';
import { multipleName } from '../names.js';
import type { TableOptions } from '../options.js';
import type { Factor, Products } from './products.js';

/**
 * Cuts an input into chunks, and looks up the product of each with each factor. The unsigned chunks
 * are ports of one table. A signed top chunk needs its own.
 */
export function productTables(
  scope: Scope,
  input: TimedTerm,
  factors: readonly Factor[],
  { chunkBits, pipeline }: Pick<TableOptions, 'chunkBits' | 'pipeline'>,
  target: Target,
): Products {
  const widths = chunkWidths(input.signal.width, chunkBits ?? target.lutInputs);
  const section = scope.section('Tables');
  const chunks = splitWord(input.signal, widths, input.stage).map((chunk, index) => ({
    ...chunk,
    signal: section.wire(`chunk${index}`, chunk.signal),
  }));
  // The first chunk of a kind is its widest.
  const kinds = [false, true].flatMap(
    (signed) => chunks.find(({ signal }) => signal.signed === signed)?.signal ?? [],
  );
  requireTablesFit(at(widths, 0), factors.length * kinds.length, {
    parameter: 'chunkBits',
    cause: `chunks of ${at(widths, 0)} bits`,
    advice: 'Lower --chunk-bits.',
  });

  const rows = factors.map(({ name, value }) => {
    const place = (kind: Signal): ((chunk: Signal) => Signal) => {
      const title = `${kind.signed ? 'signed_' : ''}${multipleName(value)}`;
      return new FunctionTable(title, [kind], (chunk) => chunk * value).place(section);
    };
    const tables = kinds.map(place);
    return chunks.map((chunk, index) => {
      const read = at(tables, chunk.signal.signed ? -1 : 0);
      return staged(
        section,
        `${name}_word${index}`,
        { ...chunk, signal: read(chunk.signal) },
        pipeline,
      );
    });
  });
  return {
    rows,
    bias: 0n,
    counts: {
      tables: factors.length * kinds.length,
      tableWords: factors.length * sumOf(kinds, ({ width }) => 2 ** width),
    },
    facts: [
      { label: 'Input', value: `${plural(widths.length, 'chunk')}, of ${widths.join(', ')} bits` },
    ],
  };
}
