import { storedTables } from '../src/binary/stored-tables.js';
import { sourceOf } from '../src/index.js';
import binaryFiles from './binary-files.json';
import sampleFiles from './sample-files.json';

export const FILES = { ...sampleFiles, ...binaryFiles };

export const stored = (name) => Buffer.from(FILES[name].base64, 'base64');

export const tablesIn = (name, content = stored(name)) =>
  storedTables(sourceOf(name, content), () => undefined);
