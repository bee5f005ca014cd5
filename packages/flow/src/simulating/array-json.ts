import { InputError, plural, times } from '@tapwright/core';
import type { ArrayTree, LaidOutFrame, ShapedArray } from '@tapwright/core';
import type { ByteSink } from '@tapwright/formats';
import { isList } from './json-frames.js';

type Arrays = LaidOutFrame['arrays'];

function isArray(tree: ArrayTree): tree is ShapedArray {
  return 'shape' in tree;
}

function slices({ shape: [count = 0, ...shape], values }: ShapedArray): ShapedArray[] {
  const step = values.length / count;
  return times(count, (index) => ({
    shape,
    values: values.subarray(index * step, (index + 1) * step),
  }));
}

function onOneLine(array: ShapedArray): string {
  return `[${(array.shape.length > 1 ? slices(array).map(onOneLine) : array.values).join(', ')}]`;
}

function appendTree(sink: ByteSink, tree: ArrayTree, indent: string): void {
  if (isArray(tree) && tree.shape.length === 1) return sink.append(onOneLine(tree));
  sink.append('[');
  (isArray(tree) ? slices(tree) : tree).forEach((item, index) => {
    sink.append(`${index > 0 ? ',' : ''}\n${indent}  `);
    if (isArray(tree)) sink.append(onOneLine(item as ShapedArray));
    else appendTree(sink, item, `${indent}  `);
  });
  sink.append(`\n${indent}]`);
}

/** A JSON object with a line for each row of each array. */
export function appendArrays(sink: ByteSink, arrays: Arrays, indent: string): void {
  Object.entries(arrays).forEach(([key, tree], index) => {
    sink.append(`${index === 0 ? '{' : ','}\n${indent}  ${JSON.stringify(key)}: `);
    appendTree(sink, tree, `${indent}  `);
  });
  sink.append(`\n${indent}}`);
}

/** Copies parsed JSON into arrays whose shapes it must have. `numberOf` checks each value. */
export function fillArrays(
  arrays: Arrays,
  json: Readonly<Record<string, unknown>>,
  advice: string,
  numberOf: (value: unknown) => number,
): void {
  const refuse = (path: string, given: unknown, noun: string, wanted: string): InputError => {
    const found = isList(given) ? plural(given.length, noun) : 'no list';
    return new InputError(`${path} has ${found}${wanted}. ${advice}`, 'input');
  };
  const fill = (tree: ArrayTree, given: unknown, path: string): void => {
    if (!isArray(tree)) {
      if (!isList(given) || given.length !== tree.length)
        throw refuse(path, given, 'item', `, but the core takes ${tree.length}`);
      return tree.forEach((item, index) => fill(item, given[index], `${path}[${index}]`));
    }
    const flat = tree.shape.reduce(
      (items: unknown[], side, axis) => {
        const odd = items.findIndex((item) => !isList(item) || item.length !== side);
        if (odd < 0) return items.flat();
        const wanted = ` along axis ${axis}, but the core takes the shape ${tree.shape.join(' x ')}`;
        throw refuse(path, items[odd], 'value', wanted);
      },
      [given],
    );
    tree.values.set(flat.map(numberOf));
  };
  for (const [key, tree] of Object.entries(arrays)) fill(tree, json[key], key);
}
