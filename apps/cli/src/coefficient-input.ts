import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { typedList } from '@tapwright/flow';
import { openSource } from '@tapwright/flow/node';
import type { ByteSource } from '@tapwright/formats';

/** A path as it is from the present folder, given where it starts. */
export function within(folder: string, path: string): string {
  return isAbsolute(path) || folder === '.' ? path : join(folder, path);
}

/** A file, looked for in `folder`, or else numbers typed in its place. */
export function coefficientSource(argument: string, folder = '.'): ByteSource {
  const path = within(folder, argument);
  return (existsSync(path) ? undefined : typedList(argument)) ?? openSource(path);
}
