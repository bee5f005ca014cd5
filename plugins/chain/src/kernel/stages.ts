import {
  at,
  controlsOf,
  flagOf,
  hasInput,
  InputError,
  quoted,
  shapeParameters,
  withOverrides,
} from '@tapwright/core';
import type { Core, Library, Setting, Values } from '@tapwright/core';
import { beatsPerResult, inheritedBy } from './inheritance.js';
import type { StageChoice } from './parameters.js';

/** These are the whole module's. */
const SHARED_KEYS = ['target', 'interface', 'hdl', 'vlnv', 'vivadoAttributes'];
/** So that a ratio of rates, in floating point, does not round a whole number of clocks the wrong way. */
const EPSILON = 1e-9;

export interface ChainStage {
  readonly core: Core;
  /** As the manifest records it: complete, but for what it inherits. */
  readonly choice: StageChoice;
  /** The chain's input beats for each of this stage's. */
  readonly decimation: number;
}

export interface ChainSpec {
  readonly stages: readonly ChainStage[];
  /** The clocks for each input beat that the slowest stage needs. */
  readonly clocksPerSample: number;
  /** The clocks that the stages were told they could take: those that the user spares, or a slow later stage does. */
  readonly spared?: number;
}

function requireChainable({ streams }: Core, { fifo }: StageChoice, index: number): void {
  const [channel] = controlsOf(streams);
  if (streams.address)
    throw new InputError(
      `It reads a memory of yours. ${streams.address.wayOut ?? 'Build it by itself.'}`,
    );
  if (index > 0 && !hasInput(streams))
    throw new InputError('It has no input. Make it the first stage.');
  if (channel && (index > 0 || streams.input.framed || fifo)) {
    throw new InputError(
      `It has a ${channel.control} channel, but only a first stage without frames or a buffer may: the moment of a change would not be defined. Build it by itself.`,
    );
  }
}

/** `spare` is in clocks for each of the stage's inputs. Unless it is binding, a stage that needs more gets more. */
function designStage(
  library: Library,
  choice: StageChoice,
  before: Core | undefined,
  own: Values,
  spare: { readonly clocks?: number; readonly isBinding: boolean },
): Omit<ChainStage, 'decimation'> {
  const given = choice.parameters;
  const kernel = library.kernel(choice.kernel);
  const shapeKeys = Object.keys(shapeParameters.shape).filter(
    (key) => !(key in kernel.parameters.shape),
  );
  const shared = [...SHARED_KEYS, ...shapeKeys].find((key) => key in given);
  if (shared)
    throw new InputError(
      `${flagOf(shared)} is for the whole chain. Move "${shared}" beside "stages".`,
    );
  const inherited = before ? inheritedBy(kernel, before, given) : {};
  const design = (clocksPerSample?: number): Core =>
    library.design({
      ...choice,
      parameters: withOverrides(kernel, { ...inherited, ...own, clocksPerSample }, given),
    });

  let core: Core;
  try {
    core = design(spare.clocks);
  } catch (error) {
    if (spare.isBinding || spare.clocks === undefined || !(error instanceof InputError))
      throw error;
    core = design();
  }
  // An interpolator that is short of clocks would rather have more of them than more lanes.
  const { input, output } = core.streams;
  if (!spare.isBinding && output.hasSampleLanes && !input.hasSampleLanes) core = design();
  // An inverse with another wavelet than its forward core connects, but undoes nothing.
  const departures = Object.entries((before && kernel.inherit?.(before, given)) ?? {})
    .filter(
      ([key, value]) => key !== 'inverse' && key in given && String(given[key]) !== String(value),
    )
    .map(
      ([key]) =>
        `${flagOf(key)} differs from that of ${before?.name}, which it would have taken over.`,
    );
  core = { ...core, warnings: [...core.warnings, ...departures] };
  const isImplied = (key: string): boolean =>
    !(key in given) &&
    (key in inherited || key in own || key === 'clocksPerSample' || SHARED_KEYS.includes(key));
  const parameters = Object.fromEntries(
    Object.entries(core.parameters).filter(([key]) => !isImplied(key)),
  );
  const { kernel: name, preset, fifo } = choice;
  return { core, choice: { kernel: name, arch: core.architecture.name, preset, parameters, fifo } };
}

function designAt(
  library: Library,
  choices: readonly StageChoice[],
  { target }: Partial<Setting>,
  spared?: number,
): ChainSpec {
  const stages: ChainStage[] = [];
  let [decimation, clocksPerSample] = [1, 1];
  choices.forEach((choice, index) => {
    const before = stages.at(-1)?.core;
    const period = Math.max(spared ?? 1, clocksPerSample) * decimation;
    const clocks = before ? Math.max(1, Math.floor(period + EPSILON)) : spared;
    try {
      const own = { name: `stage${index + 1}`, target: target?.name };
      const stage = designStage(library, choice, before, own, {
        clocks,
        isBinding: spared !== undefined,
      });
      const { core } = stage;
      requireChainable(core, choice, index);
      if (/^[sm]_axis/i.test(core.name))
        throw new InputError(`Its name ${quoted(core.name)} starts as the ports do. Rename it.`);
      if (stages.some((each) => each.core.name.toLowerCase() === core.name.toLowerCase()))
        throw new InputError(`An earlier stage is named ${quoted(core.name)} too. Rename either.`);
      stages.push({ ...stage, decimation });
      clocksPerSample = Math.max(
        clocksPerSample,
        Math.ceil(core.claims.clocksPerSample / decimation - EPSILON),
      );
      decimation *= beatsPerResult(core);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const where = `Stage ${index + 1} (${choice.kernel})`;
      const note = before
        ? ` It takes its input format, and ${clocks} for --clocks-per-sample, from ${before.name}.`
        : '';
      throw new InputError(
        error.problems.map(({ parameter = '', message }) => ({
          parameter: 'stages',
          message: `${where}: ${message}${!(parameter in choice.parameters) && ['width', 'clocksPerSample'].includes(parameter) ? note : ''}`,
        })),
      );
    }
  });
  return { stages, clocksPerSample, spared };
}

/** Designs each stage for what the one before gives it. */
export function designStages(
  library: Library,
  choices: readonly StageChoice[],
  setting: Partial<Setting>,
): ChainSpec {
  const first = designAt(library, choices, setting, setting.clocksPerSample);
  const { clocksPerSample, stages } = first;
  if (first.spared !== undefined || clocksPerSample <= at(stages, 0).core.claims.clocksPerSample)
    return first;
  // A later stage sets the pace, so the earlier ones have clocks to spare.
  try {
    return designAt(library, choices, setting, clocksPerSample);
  } catch (error) {
    if (error instanceof InputError) return first;
    throw error;
  }
}
