import {
  areaOf,
  at,
  designCore,
  flagOf,
  InputError,
  listed,
  plural,
  PRICES,
  schemaOf,
} from '@tapwright/core';
import type { Architecture, Core, Values } from '@tapwright/core';
import { formObstacle } from '../checking/kernel-form.js';
import { PluginError } from '../registry/plugin-check.js';
import { predictResources } from './predict.js';
import type { Prediction } from './predict.js';

/** Ceilings that rule architectures out, if they are given. */
export interface HardBlockLimits {
  readonly maxDsps?: number;
  readonly maxBlockRams?: number;
}

export interface Chosen {
  readonly core: Core;
  /** Why this architecture. Missing if there was only one to choose from. */
  readonly reason?: string;
  /** Architectures that were passed over because their plugins failed. */
  readonly faults: readonly string[];
}

/** The architectures that have every one of these parameters. If none has, the nearest to it. */
export function architecturesFor(
  architectures: readonly Architecture[],
  parameters: Values,
): Architecture[] {
  const unknownTo = (architecture: Architecture): number => {
    const { shape } = schemaOf(architecture);
    const given = Object.keys(parameters).filter(
      (key) => key !== 'preset' && parameters[key] !== undefined,
    );
    return given.filter((key) => !Object.hasOwn(shape, key)).length;
  };
  const fewest = Math.min(...architectures.map(unknownTo));
  return architectures.filter((architecture) => unknownTo(architecture) === fewest);
}

export function isWithin({ dsps, blockRams }: Prediction, limits: HardBlockLimits): boolean {
  return dsps <= (limits.maxDsps ?? Infinity) && blockRams <= (limits.maxBlockRams ?? Infinity);
}

function describe({ luts, dsps, blockRams }: Prediction): string {
  const blocks = [
    ...(dsps > 0 ? [plural(dsps, 'DSP')] : []),
    ...(blockRams > 0 ? [plural(blockRams, 'block RAM')] : []),
  ];
  return listed([plural(luts, 'LUT'), ...blocks], 'and');
}

/** Those of some changes that leave alone what the user has set. */
export function openChanges(changes: readonly Values[] = [], parameters: Values): Values[] {
  return changes.filter((each) => Object.keys(each).every((key) => parameters[key] === undefined));
}

/** How some parameters are typed on the command line. */
export function flagsOf(changes: Values): string[] {
  return Object.entries(changes).map(([key, value]) => {
    if (typeof value !== 'boolean') return `${flagOf(key)} ${String(value)}`;
    return value ? flagOf(key) : flagOf(key).replace('--', '--no-');
  });
}

/** Builds each architecture that fits, and keeps the one whose predicted area is least. */
export function chooseCore(
  architectures: readonly Architecture[],
  parameters: Values,
  limits: HardBlockLimits = {},
): Chosen {
  const candidates = architecturesFor(architectures, parameters);
  // A parameter that none of them knows is refused once.
  const isKnown = (key: string): boolean =>
    key === 'preset' ||
    parameters[key] === undefined ||
    architectures.some((each) => Object.hasOwn(schemaOf(each).shape, key));
  if (candidates.length === 1 || !Object.keys(parameters).every(isKnown))
    return { core: designCore(at(candidates, 0), parameters), faults: [] };

  const built: { name: string; core: Core; predicted: Prediction }[] = [];
  const refusals: { name: string; error: InputError }[] = [];
  const faults: PluginError[] = [];
  const rank = ({ isLastResort = false }: Architecture): number => Number(isLastResort);
  for (const architecture of candidates.toSorted((a, b) => rank(a) - rank(b))) {
    if (built.some(({ core }) => rank(core.architecture) < rank(architecture))) break;
    const contenders = openChanges(architecture.contenders, parameters);
    for (const changes of [{}, ...contenders]) {
      const name = [architecture.name, ...flagsOf(changes)].join(' ');
      try {
        const core = designCore(architecture, { ...parameters, ...changes });
        const predicted = predictResources(core.circuit, core.target);
        // The defaults may have come to the same design by themselves.
        const isRepeat = built.some(
          (each) =>
            each.core.architecture === architecture &&
            describe(each.predicted) === describe(predicted),
        );
        if (!isRepeat) built.push({ name, core, predicted });
      } catch (error) {
        if (error instanceof PluginError) faults.push(error);
        else if (!(error instanceof InputError)) throw error;
        else if (!contenders.includes(changes)) refusals.push({ name, error });
      }
    }
  }
  if (built.length === 0) throw faults[0] ?? mergedRefusal(refusals.map(({ error }) => error));

  // Without a stated rate, a core is to be as near to one sample a clock as any gets.
  const fastest = Math.min(...built.map(({ core }) => core.claims.clocksPerSample));
  const objection = ({ core, predicted }: (typeof built)[number]): string => {
    if (!isWithin(predicted, limits)) return ', beyond your limit';
    if (formObstacle(core.single ?? core)) return ', but cannot be verified';
    const { clocksPerSample } = core.claims;
    const isSlow = core.sparedClocks === undefined && clocksPerSample > fastest;
    return isSlow ? ` at ${clocksPerSample} clocks a sample` : '';
  };
  const isRuledOut = (each: (typeof built)[number]): number => Number(objection(each) !== '');
  built.sort((a, b) => isRuledOut(a) - isRuledOut(b) || areaOf(a.predicted) - areaOf(b.predicted));
  const { name: winner, core, predicted } = at(built, 0);
  const rivals = [
    ...built.slice(1).map((rival) => {
      return `${rival.name} would take ${describe(rival.predicted)}${objection(rival)}`;
    }),
    ...(refusals.length > 0
      ? [
          `${listed(
            refusals.map(({ name }) => name),
            'and',
          )} cannot build it`,
        ]
      : []),
  ];
  const reason =
    `${winner} is predicted to be the smallest, at about ${describe(predicted)}: ` +
    `${rivals.join('; ')}. A DSP counts as ${PRICES.dsp} LUTs and a block RAM as ${PRICES.blockRam}.`;
  return {
    core,
    reason: rivals.length > 0 ? reason : undefined,
    faults: faults.map(({ message }) => message),
  };
}

/**
 * A fault in the kernel's parameters is the same for every architecture, and is told once. An architecture
 * that only points to the others has nothing to add, if one of those gives a reason.
 */
export function mergedRefusal(errors: readonly InputError[]): InputError {
  const problems = [
    ...new Map(
      errors.flatMap((error) => error.problems).map((each) => [each.message, each]),
    ).values(),
  ];
  const reasons = problems.filter(({ isReferral }) => !isReferral);
  return new InputError(reasons.length > 0 ? reasons : problems);
}
