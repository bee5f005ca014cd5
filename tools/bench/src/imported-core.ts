import { missingFeature } from '@tapwright/core';
import type { Core, Values } from '@tapwright/core';
import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { chooseCore, readVendorFile } from '@tapwright/flow';
import { nearbyFile, openSource } from '@tapwright/flow/node';
import type { ByteSource } from '@tapwright/formats';

const quietly = (): void => {};

/** The core that `build --config` makes of a FIR Compiler's file. */
export function importedCore(file: string | ByteSource, overrides: Values = {}): Core {
  const source = typeof file === 'string' ? openSource(file) : file;
  const { parameters } = readVendorFile(source).configFor({
    overrides,
    findFile: (path) => nearbyFile(source.name, path, quietly),
    warn: quietly,
  });
  const able = [firDsp, firShiftAdd, firDa].filter((each) => !missingFeature(each, parameters));
  return chooseCore(able, parameters).core;
}
