import type { Values } from '@tapwright/core';
import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { firDcm } from '@tapwright/stored-logic';
import mainFilters from '../filters.json' with { type: 'json' };
import otherFilters from '../other-filters.json' with { type: 'json' };

export interface Filter {
  readonly name: string;
  readonly inputWidth: number;
  readonly taps: readonly number[];
}

function listOf(filters: Readonly<Record<string, Omit<Filter, 'name'>>>): Filter[] {
  return Object.entries(filters).map(([name, filter]) => ({ name, ...filter }));
}

export const FILTERS = listOf(mainFilters);
export const OTHER_FILTERS = listOf(otherFilters);
export const LOWPASS_32: Filter = { name: 'lowpass-32', ...mainFilters['lowpass-32'] };

/** All but the last resorts, which are slow to synthesise and have a section of their own. */
export const ARCHITECTURES = [firShiftAdd, firDsp, firDa, firDcm];

export function parametersOf({ taps, inputWidth }: Filter): Values {
  return { coeffs: taps, width: inputWidth };
}
