import type { Loops } from '@tapwright/blocks/control';
import { reloadPort, tapRegisters } from '@tapwright/blocks/fir';
import type { ReloadPort } from '@tapwright/blocks/fir';
import type { Controls, SingleResult } from '@tapwright/blocks/stream';
import { and, at, constant, not, or, plural, unsigned, xor } from '@tapwright/core';
import type { Fact, Request, Scope, Signal } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import { arithBody, bitBody, countBody, romBody, romMultBody, romMultVarBody } from './bodies.js';
import type { Body } from './bodies.js';
import { fixedCoefficients, registeredDigits, storedDigits } from './coefficients.js';
import type { CoefficientDigit } from './coefficients.js';
import { tableLoader } from './loader.js';
import type { DcmOptions } from './options.js';
import type { FilterPlan } from './plan.js';
import { ramBody } from './ram-body.js';

/** Where a filter's taps are kept, and the modules that go with that. */
export interface Taps extends Pick<
  SingleResult,
  'controlReady' | 'events' | 'flushClocks' | 'pauseClocks'
> {
  readonly bodyIn: (scope: Scope) => Body;
  /** High while the tables are not fit to filter with. */
  readonly hold?: Signal;
  readonly facts?: readonly Fact[];
}

interface Surroundings {
  readonly request: Request<FirSpec, DcmOptions>;
  readonly plan: FilterPlan;
  readonly loops: Loops<'phase' | 'coefficientStep'>;
}

/** The bodies that take their coefficients as signals. */
function multiplyingBody(
  { request, plan, loops }: Surroundings,
  digit: CoefficientDigit,
): Taps['bodyIn'] {
  const { body } = request.options;
  const { signed } = plan.coefficientFormat;
  return (scope) => {
    if (body === 'bit') return bitBody(scope, digit, signed);
    if (body === 'count') return countBody(scope, digit, signed, loops.index.phase);
    return body === 'arith'
      ? arithBody(scope, digit)
      : romMultVarBody(scope, digit, plan.coefficients.digitBits);
  };
}

/** One set of taps, or several to pick from between two samples. */
function fixedTaps(scope: Scope, surroundings: Surroundings, { config }: Controls): Taps {
  const { request, plan, loops } = surroundings;
  const set = config
    ? scope
        .section('Choice of taps', { role: 'control' })
        .when('set_changes', and(config.valid, loops.ready))
        .register('set', at(config.lanes, 0), { reset: 0n })
    : constant(0);
  const fixed = fixedCoefficients(request.spec.sets, plan.coefficients, [
    loops.index.coefficientStep,
    set,
  ]);
  const controlReady = { config: loops.ready };
  const { body } = request.options;
  if (body === 'rom' || body === 'rom-mult') {
    return {
      controlReady,
      bodyIn: (modules) => (body === 'rom' ? romBody : romMultBody)(modules, fixed),
    };
  }
  const store = scope.section('Coefficient store', { role: 'control' });
  return {
    controlReady,
    bodyIn: multiplyingBody(surroundings, storedDigits(store, fixed, plan.coefficients)),
  };
}

/** With two halves, a reload fills the spare one at once. With one, loading waits until it is to apply. */
function selfLoadingTables(
  scope: Scope,
  { request, plan, loops }: Surroundings,
  port: ReloadPort,
): Taps & { isLoading: Signal } {
  const { pingPong, loader: kind } = request.options;
  const section = scope.section('Table loader', { role: 'control' });
  const start = pingPong ? port.completes : port.applies;
  const loader = tableLoader(section.prefixed('load'), plan, {
    port,
    start,
    initial: request.spec.taps.values,
    kind,
  });
  const isLoading = section.wire('tables_load', loader.isBusy);
  const common = {
    isLoading,
    flushClocks: loader.clocks,
    pauseClocks: loader.clocks,
    facts: [
      {
        label: 'Loading',
        value: `${plural(loader.clocks, 'clock')}, ${pingPong ? 'after each reload, while the filter runs on; it waits that long after reset' : 'after reset and when a reload is applied; the filter waits'}`,
      },
    ],
  };
  const bodyWith =
    (half?: Signal): Taps['bodyIn'] =>
    (modules) =>
      ramBody(modules, { ...loader, isBusy: isLoading }, loops.index.coefficientStep, half);
  if (!pingPong) return { ...common, hold: isLoading, bodyIn: bodyWith() };

  const isStarting = section.declareRegister('is_first_load', unsigned(1), { reset: 1n });
  isStarting.drive(and(isStarting, not(loader.finishes)));
  const half = section.declareRegister('live_half', unsigned(1), { reset: 1n });
  half.drive(xor(half, or(port.applies, and(isStarting, loader.finishes))));
  return { ...common, hold: isStarting, bodyIn: bodyWith(half) };
}

export function keepTaps(scope: Scope, surroundings: Surroundings, controls: Controls): Taps {
  const { reload, config } = controls;
  if (!reload || !config) return fixedTaps(scope, surroundings, controls);

  const { request, plan, loops } = surroundings;
  const initial = request.spec.taps.values;
  const section = scope.section('Reload port', { role: 'control' });
  const hasRam = request.options.body === 'rom';
  const loading = section.declareWire('is_loading', unsigned(1));
  const isLoading = hasRam ? loading : constant(0);
  const port = reloadPort(section, {
    reload,
    config,
    taps: initial.length,
    isLoading,
    isBetweenSamples: loops.ready,
  });
  const handshake = { controlReady: port.ready, events: port.events };
  if (hasRam) {
    const tables = selfLoadingTables(scope, surroundings, port);
    loading.drive(tables.isLoading);
    return { ...tables, ...handshake };
  }
  loading.drive(isLoading);
  const store = scope.section('Coefficient registers');
  const applying = store.when('taps_change', port.applies);
  const digit = registeredDigits(
    store,
    tapRegisters(store, port, initial, () => applying),
    plan.coefficients,
    loops.index.coefficientStep,
  );
  return { ...handshake, bodyIn: multiplyingBody(surroundings, digit) };
}
