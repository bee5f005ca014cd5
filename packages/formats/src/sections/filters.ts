import { at, InputError, plural } from '@tapwright/core';
import type { CoefficientFileOptions } from '../coefficients/options.js';
import { variablesNamed } from '../variables/lists.js';
import type { Contents, Variable } from '../variables/types.js';
import { roleOf, tagOf } from './roles.js';

const MOST_LISTED = 6;

/** Each numerator or matrix, with the variables that its name binds to it. */
function filtersAmong(variables: readonly Variable[]): Variable[][] {
  // Values that are listed one by one repeat their names for each section of one filter.
  const heads = variables.filter(
    (each) => each.firstIndex === undefined && ['b', 'sos'].includes(roleOf(each) ?? ''),
  );
  return heads.map((head) => {
    const tag = tagOf(head);
    const rivals = heads.filter((each) => tagOf(each) === tag);
    const partners = (['a', 'gain'] as const).flatMap((role) => {
      const alike = variables.filter((each) => roleOf(each) === role && tagOf(each) === tag);
      const rank = rivals.filter((each) => roleOf(each) === roleOf(head)).indexOf(head);
      if (role === 'a' && roleOf(head) === 'sos') return [];
      return alike.length > 1 && rivals.length > 1 ? alike.slice(rank, rank + 1) : alike;
    });
    return [head, ...partners];
  });
}

export function holdsSeveralFilters({ variables }: Contents): boolean {
  const isRecursive = (filter: readonly Variable[]): boolean =>
    filter.some((each) => ['a', 'sos'].includes(roleOf(each) ?? ''));
  return filtersAmong(variables).filter(isRecursive).length > 1;
}

/** The variables of the filter that is meant, and the options that are left once it is picked. */
export function oneFilterOf(
  { variables, format }: Contents,
  options: CoefficientFileOptions,
): { variables: readonly Variable[]; options: CoefficientFileOptions } {
  const { variable, set, layout } = options;
  const filters = format === 'MATLAB .fcf' ? [] : filtersAmong(variables);
  const bound = new Set(filters.flat());
  const common = variables.filter(
    (each) =>
      !bound.has(each) && (roleOf(each) === 'gain' || (each.standing === 'aside' && each.isScalar)),
  );
  const withCommon = (own: readonly Variable[]): Variable[] => [
    ...own,
    ...common.filter((each) => each.name !== variable),
  ];
  if (variable !== undefined) {
    const named = filters.filter((filter) => filter.some(({ name }) => name === variable));
    if (named.length <= 1)
      return {
        variables: withCommon(named[0] ?? variablesNamed(variables, variable, '--variable')),
        options,
      };
  }
  if (filters.length <= 1) return { variables, options };
  const rest = { ...options, set: undefined, layout: undefined };
  if (layout === 'list') {
    const matrices = variables.filter((each) => roleOf(each) === 'sos');
    const joined =
      matrices.length > 0 ? [{ name: 'sos', rows: matrices.flatMap(({ rows }) => rows) }] : [];
    return {
      variables: [...joined, ...variables.filter((each) => !matrices.includes(each))],
      options: rest,
    };
  }
  const picked = filters[set ?? -1];
  if (picked) return { variables: withCommon(picked), options: rest };
  const choices = filters
    .slice(0, MOST_LISTED)
    .map(
      (filter, index) =>
        `--set ${index} (${at(filter, 0).name}${at(filter, 0).line ? `, line ${at(filter, 0).line}` : ''})`,
    );
  throw new InputError(
    `The file holds ${plural(filters.length, 'IIR filter')}. Pick one: ${choices.join(', ')}. If they are the stages of one, use --layout list.`,
    'set',
  );
}
