import { describeParameters, designCore, InputError, Random, TARGET_NAMES } from '@tapwright/core';
import type { Architecture, Parameter, Values } from '@tapwright/core';

const MOST_ATTEMPTS = 200;

/** A value for an option whose schema says enough, or `undefined` to leave it at its default. */
function randomOption({ type, choices, min, max }: Parameter, random: Random): unknown {
  if (choices) return random.pick(choices);
  if (type === 'boolean') return random.chance(0.5);
  if (type !== 'integer' || min === undefined || random.chance(0.5)) return undefined;
  return random.integer(min, Math.min(max ?? Infinity, min + 6));
}

/**
 * The first parameters from a seed that an architecture accepts. `more` draws the options that no
 * schema can describe. Refusing is fine, but any other error is a fault, and is passed on.
 */
export function randomParameters(
  architecture: Architecture,
  seed: number,
  more?: (random: Random, architecture: Architecture) => Values,
): Values {
  const random = new Random(seed);
  const options = describeParameters(architecture.options);
  let refusal: unknown;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const parameters = {
      target: random.pick([...TARGET_NAMES, 'xc7', 'xc7']),
      interface: random.chance(0.2) ? 'enable' : 'axis',
      clocksPerSample: random.pick([undefined, 1, 2, 3, 4, 6, 9, 13, 100]),
      ...architecture.kernel.randomParameters(random),
      ...Object.fromEntries(options.map((option) => [option.key, randomOption(option, random)])),
      ...more?.(random, architecture),
    };
    try {
      designCore(architecture, parameters);
      return parameters;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusal = error;
    }
  }
  throw new Error(`${architecture.name} refused ${MOST_ATTEMPTS} random cores.`, {
    cause: refusal,
  });
}
