import { libraryOf } from '@tapwright/core';
import type { Architecture, Library, Plugin } from '@tapwright/core';
import { z } from 'zod';
import { buildChain } from './build.js';
import { chainKernel } from './kernel/kernel.js';
import type { parameters } from './kernel/parameters.js';
import type { ChainSpec } from './kernel/stages.js';
import { presets } from './presets.js';

const options = z.object({});

/** The chain of the cores in a library. The command line gives it all that are installed. */
export function chainOf(
  library: Library,
): Architecture<typeof parameters, ChainSpec, typeof options> {
  return {
    kernel: chainKernel(library),
    name: 'streams',
    summary: 'the stages in one flat module, joined by AXI4-Stream handshakes',
    options,
    presets,
    using: chainOf,
    build: buildChain,
  };
}

const plugin: Plugin = {
  contract: 2,
  name: '@tapwright/chain',
  architectures: [chainOf(libraryOf([]))],
};
export default plugin;
