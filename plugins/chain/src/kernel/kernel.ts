import type { Kernel, Library } from '@tapwright/core';
import { describeChain } from './describe.js';
import { chainEvents, chainModel, chainStimulus } from './model.js';
import { parameters } from './parameters.js';
import { randomStages } from './random.js';
import { designStages } from './stages.js';
import type { ChainSpec } from './stages.js';
import { chainStreams } from './streams.js';

/** Cores of a library in a row. Its model is theirs, one after the other. */
export function chainKernel(library: Library): Kernel<typeof parameters, ChainSpec> {
  return {
    name: 'chain',
    summary: 'Several cores in a row, as one module',
    parameters,
    specify({ stages }, warn, setting) {
      const spec = designStages(library, stages, setting ?? {});
      spec.stages.forEach(({ core: { name, warnings, streams } }, index) => {
        for (const warning of warnings) warn(`${name}: ${warning}`);
        if (spec.stages[index - 1]?.core.streams.output.framed && !streams.input.framed)
          warn(`${name} takes an endless stream, so it runs across the frames, and tlast is lost.`);
        const before = spec.stages[index - 1]?.core.streams;
        if (before?.input.userWidth && before.output.userWidth && !streams.input.userWidth)
          warn(`${name} takes no tuser, so that of the stage before is lost.`);
      });
      return spec;
    },
    streams: chainStreams,
    model: chainModel,
    events: chainEvents,
    stimulus: chainStimulus,
    describe: describeChain,
    randomParameters: (random) => ({ stages: randomStages(random) }),
  };
}
