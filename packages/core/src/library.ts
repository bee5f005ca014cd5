import { designCore } from './design.js';
import type { Core } from './design.js';
import { InputError } from './errors.js';
import type { Values } from './parameters.js';
import type { Architecture, Kernel } from './plugin.js';
import { listed, quoted } from './words.js';

/** A core, as a configuration or a stage of a chain names it. */
export interface CoreChoice {
  readonly kernel: string;
  readonly arch?: string;
  readonly preset?: string;
  readonly parameters: Values;
}

/** The architectures that a core can be made of. Both methods throw an `InputError` for what they lack. */
export interface Library {
  kernel(name: string): Kernel;
  design(choice: CoreChoice): Core;
}

/** A library for programs. It has no cost model: without `arch`, it takes the first of the kernel. */
export function libraryOf(architectures: readonly Architecture[]): Library {
  const find = (kernel: string, arch?: string): Architecture => {
    const found = architectures.find(
      (each) => each.kernel.name === kernel && each.name === (arch ?? each.name),
    );
    if (found) return found;
    const known = architectures.map((each) => `${each.kernel.name} by ${each.name}`);
    throw new InputError(
      `The library has no ${quoted(kernel)}${arch === undefined ? '' : ` by ${quoted(arch)}`}, ` +
        `but ${listed(known, 'and') || 'nothing'}. Add its architecture.`,
    );
  };
  return {
    kernel: (name) => find(name).kernel,
    design: ({ kernel, arch, preset, parameters }) =>
      designCore(find(kernel, arch), { ...parameters, preset }),
  };
}
