import { datapathCore, outputStage } from '@tapwright/blocks/stream';
import { at, narrow } from '@tapwright/core';
import type { Counts, Design, Fact, Request, Scope, Signal } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';
import { coefficientsOf } from './coefficients.js';
import type { Coefficients, ReadingStage } from './coefficients.js';
import { takeBlocks } from './intake.js';
import type { Blocks } from './intake.js';
import type { CommonOptions } from './options.js';
import { describeStorage, patchOf, storageFor } from './patch.js';
import type { Row } from './patch.js';

export interface Operands {
  readonly blocks: Blocks;
  readonly patch: readonly Row[];
  readonly matrix: Coefficients['matrix'];
}

export interface Sums {
  /** The exact result of each lane. */
  readonly lanes: readonly Signal[];
  /** They are whole on a block's last step at this stage. */
  readonly stage: number;
  readonly counts: Partial<Counts>;
  readonly facts: readonly Fact[];
}

/** What sets one architecture apart: how it turns a patch into results. */
interface Convolver {
  /** For each block. */
  readonly clocks: number;
  readonly readingStage: ReadingStage;
  build(scope: Scope, operands: Operands): Sums;
}

/** Puts a convolver between the line buffers and the output stage. */
export function filterCore(
  request: Request<Fir2dSpec, CommonOptions>,
  convolver: Convolver,
): Design {
  const { spec, options, streams } = request;
  const { clocks } = convolver;
  const storage = storageFor(spec, options.lines);

  const { core, datapath } = datapathCore(request, (scope, input, { reload }) => {
    const blocks = takeBlocks(scope, input, spec, clocks);
    const patch = patchOf(scope, blocks, spec.matrix.length, storage);
    const { matrix, port } = coefficientsOf(scope, spec, reload, blocks, convolver.readingStage);
    const sums = convolver.build(scope, { blocks, patch, matrix });

    const latency = sums.stage + clocks - 1;
    const output = {
      valid: blocks.steps?.last(sums.stage) ?? blocks.valid(sums.stage),
      lanes: sums.lanes.map((sum) => narrow(sum, spec.exact)),
      last: blocks.endsFrame(latency),
    };
    return {
      ...outputStage(scope, { output, latency }, spec.output, streams.output),
      ...port,
      ready: blocks.ready,
      events: { ...blocks.events, ...port?.events },
      clocksPerSample: clocks,
      sparseOutput: clocks > 1,
      fillClocks: blocks.perLine * spec.size.height * clocks,
      counts: sums.counts,
      facts: sums.facts,
    };
  });
  return { ...core, facts: [describeStorage(spec, storage), ...datapath.facts] };
}

/** The rows and columns of the matrix. */
export function shapeOf({ matrix }: Fir2dSpec): { rows: number; columns: number } {
  return { rows: matrix.length, columns: at(matrix, 0).length };
}
