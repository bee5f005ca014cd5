import type { Core, TestVectors } from '@tapwright/core';
import type { Summary } from '../summary.js';

/** What differs between the hardware description languages. */
export interface Language {
  readonly title: string;
  readonly extension: string;
  coreFile(core: Core, summary: Summary): string;
  benchFile(core: Core, vectors: TestVectors): string;
  /** How to run the bench of the core with this name. */
  benchCommand(name: string): string;
  instantiation(core: Core): string[];
}

export function sourceFiles(
  name: string,
  { extension }: Language,
): { core: string; bench: string } {
  return { core: `${name}.${extension}`, bench: `${name}_tb.${extension}` };
}
