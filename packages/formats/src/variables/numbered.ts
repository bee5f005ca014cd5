import { at, InputError } from '@tapwright/core';
import { namesFactor, namesScale, namesSetting, numbering } from '../text/names.js';
import { valuesOf } from './types.js';
import type { Variable } from './types.js';

interface Family {
  readonly stem: string;
  readonly members: Map<number, Variable>;
}

function listOf({ stem, members }: Family): Variable {
  const indices = [...members.keys()].sort((left, right) => left - right);
  const firstIndex = at(indices, 0);
  const { line, standing } = at([...members.values()], 0);
  const gap = indices.findIndex((index, place) => index !== firstIndex + place);
  if (gap >= 0) {
    const fault = new InputError(
      `${members.get(at(indices, gap))?.name} has a value, but none has the index ${firstIndex + gap}. Give it one, such as 0.`,
    );
    return { name: stem, line, standing, rows: [], fault };
  }
  const values = indices.flatMap((index) => valuesOf(members.get(index) as Variable));
  return { name: stem, line, standing, firstIndex, rows: [values] };
}

/** Joins values such as `h[0]` and `h[1]`, or `b0` and `b1`, into lists. An index that comes again starts the next. */
export function withNumberedJoined(variables: readonly Variable[]): Variable[] {
  const hasLists = variables.some(({ isScalar }) => !isScalar);
  const open = new Map<string, Family>();
  const entries = variables.flatMap((variable): (Variable | Family)[] => {
    const { stem, index = 0 } =
      (variable.isScalar ? numbering(variable.name ?? '') : undefined) ?? {};
    // G1 and G2 are the gains of two filters.
    if (stem === undefined || (namesFactor(stem) && hasLists)) return [variable];
    const known = open.get(stem);
    const family = known && !known.members.has(index) ? known : { stem, members: new Map() };
    open.set(stem, family);
    family.members.set(index, variable);
    return family === known ? [] : [family];
  });
  return entries.map((entry) => {
    if (!('members' in entry)) return entry;
    const isAlone = entry.members.size === 1 && !/^-?[ab]$/i.test(entry.stem);
    return isAlone ? at([...entry.members.values()], 0) : listOf(entry);
  });
}

/**
 * Says what each variable counts for. Beside a list with a name, a scalar matters only if it may be a factor.
 * Beside values that were written one by one, it may be one of them under a wrong name.
 */
export function withStandings(written: readonly Variable[]): Variable[] {
  const lists = written.filter(({ isScalar, standing }) => !isScalar && !standing);
  const hasList = lists.length > 0;
  const hasNamedList = lists.some(({ name }) => name !== undefined);
  const joined = withNumberedJoined(written);
  return joined.map((variable) => {
    const { name = '', isScalar, firstIndex, standing } = variable;
    const isFamily = firstIndex !== undefined;
    if (isFamily && standing && !hasList && !namesSetting(name))
      return { ...variable, standing: undefined };
    if (standing || !(isScalar || isFamily) || joined.length === 1) return variable;
    const matters =
      (isScalar ? namesScale(name) : namesFactor(name)) &&
      valuesOf({ ...variable, fault: undefined }).some((value) => value !== 1);
    const isIncidental =
      namesSetting(name) || namesFactor(name) || (hasNamedList && isScalar && name !== '');
    return isIncidental && !matters ? { ...variable, standing: 'incidental' } : variable;
  });
}
