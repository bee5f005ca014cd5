import { at, InputError, quoted, times } from '@tapwright/core';
import { requireDecimal } from '../text/numbers.js';
import { lineHas, runsOf } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import type { Contents, Reading, Variable } from './types.js';

export const OCTAVE_MARK = /^[#%] name: .+\n[#%] type: /m;

const FIELD = /^[#%] (\w+): (.*)/;
const NUMERIC = /^(global )?((u?int\d+|float) )?(scalar|matrix)$/;

interface Block {
  readonly name: string;
  readonly line: number;
  readonly fields: Map<string, string>;
  readonly tokens: Token[];
}

function variableOf({ name, line, fields, tokens }: Block): Variable {
  const type = fields.get('type') ?? '';
  if (!NUMERIC.test(type)) {
    const fault = new InputError(
      `Line ${line}: ${name} is of the type ${quoted(type)}. Save it as a real matrix.`,
    );
    return {
      name,
      line,
      rows: [],
      fault,
      standing: /string|bool$|struct/.test(type) ? 'aside' : undefined,
    };
  }
  const values = tokens.map(requireDecimal);
  // Matrices of integers start with their dimensions, and go column by column.
  const dimensions = Number(fields.get('ndims') ?? 0);
  const size =
    dimensions > 0
      ? values.splice(0, dimensions)
      : [fields.get('rows') ?? 1, fields.get('columns') ?? 1];
  const [height = 0, width = 0] = size.map(Number);
  if (
    size.length !== 2 ||
    height * width !== values.length ||
    !(height > 0 && Number.isInteger(height) && Number.isInteger(width))
  ) {
    throw new InputError(
      `Line ${line}: ${name} is ${size.join(' x ')}, but has ${values.length} values. Save a list or a table, and leave it as it is.`,
    );
  }
  const rows = times(height, (row) =>
    times(width, (column) =>
      at(values, dimensions > 0 ? column * height + row : row * width + column),
    ),
  );
  return { name, line, rows, isScalar: type.endsWith('scalar') };
}

/** What Octave's `save` writes by default: for each variable, some comments and then its values. */
export function readOctave({ text }: Reading): Contents {
  const blocks: Block[] = [];
  text.split('\n').forEach((content, index) => {
    const [, field, value = ''] = FIELD.exec(content.trimEnd()) ?? [];
    if (field === 'name')
      blocks.push({ name: value, line: index + 1, fields: new Map(), tokens: [] });
    const block = blocks.at(-1);
    if (field) block?.fields.set(field, value);
    for (const token of runsOf(content.replace(/^[#%].*/, ''), index + 1)) {
      if (!block) throw new InputError(`${lineHas(token)} before any variable. Remove it.`);
      block.tokens.push(token);
    }
  });
  return { format: 'Octave text', variables: blocks.map(variableOf) };
}
