import type { Core, Kernel, Values } from '@tapwright/core';

/** For a kernel with `--inverse`: behind its forward core, the inverse has that one's parameters. */
export function inheritAsInverse(name: string): Required<Kernel>['inherit'] {
  return ({ architecture: { kernel }, parameters }: Core, given: Values): Values => {
    if (!given.inverse || kernel.name !== name || parameters.inverse) return {};
    const own = Object.entries(parameters).filter(([key]) => key in kernel.parameters.shape);
    return Object.fromEntries(own);
  };
}
