import { chunkWidths, splitWord, staged } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { beatsToCover, Tables } from '@tapwright/blocks/storage';
import {
  bits,
  constant,
  flagOf,
  InputError,
  plural,
  select,
  shiftLeft,
  sumOf,
  times,
  trailingZeros,
  wrapValue,
} from '@tapwright/core';
import type { Request, Scope, Signal } from '@tapwright/core';
import type { MulSpec } from '@tapwright/kernels/arithmetic';
import { multipleName } from '../names.js';
import type { OddmuxOptions } from '../options.js';
import type { PartialProducts } from '../partial-products.js';
import { OPERAND_STAGE } from './multiplier.js';
import type { Operands } from './multiplier.js';
import { packRows } from './packing.js';

const WIDEST_CHUNK = 6;

function requireChunks(key: string, widths: readonly number[], width: number): void {
  const refuse = (fault: string): never => {
    throw new InputError(`${flagOf(key)} is ${widths.join(',')}, ${fault}`, key);
  };
  if (widths.some((each) => each < 1 || each > WIDEST_CHUNK)) {
    refuse(`but a chunk has 1 to ${WIDEST_CHUNK} bits. Cut the operand into such chunks.`);
  }
  const covered = sumOf(widths);
  if (covered !== width)
    refuse(`which makes ${covered} bits, but the operand has ${width}. Make them agree.`);
}

/** A small multiplier without adders. Odd multiples of the chunk come from tables, and even ones from those by wiring. */
function block(
  scope: Scope,
  tables: Tables,
  name: string,
  chunk: Signal,
  selector: Signal,
): Signal {
  const lookUp = (factor: bigint): Signal => {
    const multiple = multipleName(factor);
    const table = `${chunk.signed ? 's' : 'u'}${chunk.width}_${multiple}`;
    return scope.wire(
      `${name}_${multiple}`,
      tables.read(table, [chunk], (value) => value * factor),
    );
  };
  const oddMultiples = new Map([[1n, chunk]]);
  const multiples = times(2 ** selector.width, (code) => {
    const factor = wrapValue(BigInt(code), selector);
    if (factor === 0n) return constant(0);
    const odd = factor >> BigInt(trailingZeros(factor));
    const multiple = oddMultiples.get(odd) ?? lookUp(odd);
    oddMultiples.set(odd, multiple);
    return shiftLeft(multiple, trailingZeros(factor));
  });
  return select(bits(selector, 0, selector.width), multiples);
}

/** One for each odd value of the selector but 1, which a single sign bit does not have. */
function tablesFor({ width, signed }: Signal): number {
  return 2 ** (width - 1) - (signed && width === 1 ? 0 : 1);
}

/** A block for each pair of chunks. Those of one chunk of `b` are packed into as few rows as they allow. */
export function oddmuxProducts(
  scope: Scope,
  operands: Operands,
  { options, target }: Request<MulSpec, OddmuxOptions>,
): PartialProducts {
  const section = scope.section('Blocks', { note: 'aI_bJ is chunk I of a times chunk J of b.' });
  // These measure smallest: a block is then one table of triples and a four-way multiplexer.
  const usual = { a: target.lutInputs >= WIDEST_CHUNK ? WIDEST_CHUNK : 2, b: 2 };
  const chunksOf = (name: keyof Operands): TimedTerm[] => {
    const { width } = operands[name];
    const widths = options[`${name}Chunks`] ?? chunkWidths(width, options.chunkBits ?? usual[name]);
    requireChunks(`${name}Chunks`, widths, width);
    return splitWord(operands[name], widths, OPERAND_STAGE).map((chunk, index) => ({
      ...chunk,
      signal: section.wire(`${name}${index}`, chunk.signal),
    }));
  };
  const [aChunks, bChunks] = [chunksOf('a'), chunksOf('b')];

  const tables = new Tables(section);
  const rows = bChunks.flatMap((b, j) => {
    const products = aChunks.map((a, i) => {
      const name = `a${i}_b${j}`;
      const signal = block(section, tables, name, a.signal, b.signal);
      return staged(section, name, { ...a, signal, shift: a.shift + b.shift }, options.pipeline);
    });
    return packRows(section, `b${j}`, products);
  });

  const [aWidths, bWidths] = [aChunks, bChunks].map((list) =>
    list.map(({ signal }) => signal.width),
  ) as [number[], number[]];
  const tablesPerChunk = sumOf(bChunks, ({ signal }) => tablesFor(signal));
  return {
    rows,
    counts: {
      tables: tablesPerChunk * aChunks.length,
      tableWords: tablesPerChunk * sumOf(aWidths, (width) => 2 ** width),
    },
    facts: [
      {
        label: 'Blocks',
        value: `${plural(aChunks.length * bChunks.length, 'block')}: a in chunks of ${aWidths.join(', ')} bits, b in ${bWidths.join(', ')}`,
      },
    ],
    randomBeats: beatsToCover(Math.max(...aWidths) + Math.max(...bWidths)),
  };
}
