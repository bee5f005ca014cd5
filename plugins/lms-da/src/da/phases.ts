import { burst, counter } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { and, not, or, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Loop } from '../frame.js';
import type { Plan } from './plan.js';

/** Where a filter cycle stands: refresh, filter, tree, error. */
export interface Phases {
  /** The flags' own section, for addresses that all units share. */
  readonly control: Scope;
  /** High on the given clock of a cycle, from 1. */
  readonly onClock: Carried;
  /** Its enable is that of the tables' writes. */
  readonly refreshing: Scope;
  readonly refreshStep: Signal;
  /** Counts the refreshes that have ended, up to the plan's `rotations`. */
  readonly rotation: Signal;
  readonly filtering: Signal;
  /** The bit of the weights that forms the addresses. */
  readonly plane: Signal;
  readonly isFirstPlane: Signal;
  readonly isSignPlane: Signal;
  readonly finishing: Signal;
}

/** After reset it refreshes the tables from a line of zeros, once for each rotation. */
export function phasesOf(scope: Scope, plan: Plan, planes: number, loop: Loop): Phases {
  const control = scope.section('Phases', {
    role: 'control',
    note: 'Table words stay in place. rotation says which address bit stands for which sample.',
  });
  const inRefresh = control.declareRegister('in_refresh', unsigned(1), { reset: 0n });
  const writes = control.wire('refreshes', or(inRefresh, loop.flushing));
  const refreshing = control.when('write_tables', writes);
  const step = counter(refreshing, 'refresh_step', plan.refreshClocks);
  const rotation = counter(refreshing.when('rotate', step.isLast), 'rotation', plan.rotations);
  inRefresh.drive(or(loop.taken, and(inRefresh, not(step.isLast))));
  const refreshEnds = control.named('refresh_ends', and(inRefresh, step.isLast));

  const plane = burst(control, { flag: 'filtering', step: 'plane' }, refreshEnds, planes);
  const now = new PipelineStage(control);
  return {
    control,
    onClock: now.flag('taken', loop.taken),
    refreshing,
    refreshStep: step.index,
    rotation: rotation.index,
    filtering: plane.active,
    plane: plane.index,
    isFirstPlane: control.register('is_first_plane', refreshEnds),
    isSignPlane: plane.isLast,
    finishing: now.flag('filter_ends', plane.isLast)(plan.treeClocks + 1),
  };
}
