import { addTerm } from '@tapwright/blocks/arithmetic';
import type { Adder } from '@tapwright/blocks/arithmetic';
import { at, chunks, formatOf, InputError, plural, rangeOfValues, times } from '@tapwright/core';
import type { Request } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';
import { shapeOf } from '../filter-core.js';
import type { MuxDaOptions } from '../options.js';
import { lookAheadAdder } from './look-ahead.js';

/** Larger cores are more than Yosys can check in minutes, and adders in gates get there sooner. */
const MOST_MULTIPLEXERS = { native: 8192, cla4: 512 };

/** Neighbouring taps of one row, whose coefficient bits make one address. */
export interface Group {
  readonly row: number;
  /** Its number within the row. */
  readonly index: number;
  readonly columns: readonly number[];
}

export interface Plan extends MuxDaOptions {
  /** The bits of a coefficient that are not zero throughout, and whether the top one is a sign. */
  readonly bits: number;
  readonly isSigned: boolean;
  /** A block takes `clocks` steps, each on `planes` bits of every coefficient. */
  readonly clocks: number;
  readonly planes: number;
  /** The groups of each accumulator in a lane, in one list for each tree that joins accumulators. */
  readonly units: readonly (readonly (readonly Group[])[])[];
  readonly add: Adder;
}

function unitsOf(spec: Fir2dSpec, { groupSize, segment }: MuxDaOptions): Plan['units'] {
  const { rows, columns } = shapeOf(spec);
  const groups = times(rows, (row) =>
    chunks([...at(spec.matrix, row).keys()], groupSize).map((own, index) => ({
      row,
      index,
      columns: own,
    })),
  );
  if (segment === undefined) return [[groups.flat()]];
  if (segment % groupSize !== 0 && segment < columns) {
    throw new InputError(
      `--segment is ${segment}, but it must hold whole groups of ${groupSize} taps. ` +
        `Use ${Math.ceil(segment / groupSize) * groupSize}, or change --group-size.`,
      'segment',
    );
  }
  return groups.map((row) => chunks(row, Math.ceil(segment / groupSize)));
}

export function planOf({
  spec,
  options,
  clocksPerSample = 1,
}: Request<Fir2dSpec, MuxDaOptions>): Plan {
  const { width: bits, signed: isSigned } =
    spec.reloadFormat ?? formatOf(rangeOfValues(spec.coefficients.values));
  const planes = Math.ceil(bits / clocksPerSample);
  const units = unitsOf(spec, options);

  const multiplexers = spec.lanes * planes * units.flat(2).length;
  const most = MOST_MULTIPLEXERS[options.adder];
  if (multiplexers > most) {
    throw new InputError(
      `${plural(spec.lanes, 'lane')} on ${plural(planes, 'coefficient bit')} a clock take ` +
        `${multiplexers} multiplexers, but the most is ${most} with --adder ${options.adder}. ` +
        'Raise --clocks-per-sample or --group-size, or lower --lanes.',
      'clocksPerSample',
    );
  }
  const add = options.adder === 'cla4' ? lookAheadAdder : addTerm;
  return { ...options, bits, isSigned, clocks: Math.ceil(bits / planes), planes, units, add };
}
