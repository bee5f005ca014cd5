import type { Scope, Signal } from '@tapwright/core';
import { PipelineStage } from './stage.js';
import type { Carried } from './stage.js';

/** Follows a pipeline that moves on every clock, from stage 0. */
export function validPipeline(scope: Scope, valid: Signal): Carried {
  const control = scope.section('Valid pipeline', { role: 'control' });
  return new PipelineStage(control).flag('valid', valid);
}
