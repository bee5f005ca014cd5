import { InputError } from '@tapwright/core';
import { extensionOf } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import type { Instance } from './types.js';

export type { Instance, Setting } from './types.js';

export function isSettingsFile(name: string, text: string): boolean {
  return ['xci', 'tcl'].includes(extensionOf(name)) || text.includes('xilinx.com:ip:fir_compiler');
}

export function readInstances(source: ByteSource): Instance[] {
  throw new InputError(`${source.name}: This layout cannot be read yet.`);
}
