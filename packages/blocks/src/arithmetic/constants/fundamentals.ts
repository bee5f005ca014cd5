/**
 * Shifts and signs are free, so only odd positive multiples of the input need adders. These are the
 * fundamentals. They stay far below 2^53, so the searches use plain numbers.
 */

/** An earlier fundamental times `2^shift`, perhaps negated. A negative shift divides exactly. */
export interface Part {
  readonly of: number;
  readonly shift: number;
  readonly negate: boolean;
}

/** One adder. */
export interface Recipe {
  readonly value: number;
  readonly parts: readonly [Part, Part];
}

function oddPart(value: number): number {
  let odd = value;
  while (odd % 2 === 0 && odd > 0) odd /= 2;
  return odd;
}

/** Fundamentals more than a bit longer than the largest target are of no use. */
export function searchLimit(targets: readonly number[]): number {
  return 2 ** (Math.floor(Math.log2(Math.max(1, ...targets))) + 2);
}

/**
 * Every fundamental that one adder makes of two others. This also runs backwards: `t` is among the
 * combinations of `u` and `v` exactly when `u` is among those of `t` and `v`.
 */
export function combinations(u: number, v: number, limit: number): number[] {
  const results = u === v ? [] : [oddPart(u + v), oddPart(Math.abs(u - v))];
  addShifted(results, u, v, limit);
  if (u !== v) addShifted(results, v, u, limit);
  return results;
}

function addShifted(results: number[], shifted: number, other: number, limit: number): void {
  for (let doubled = 2 * shifted; doubled - other <= limit; doubled *= 2) {
    if (doubled + other <= limit) results.push(doubled + other);
    results.push(Math.abs(doubled - other));
  }
}

/** The fundamentals from which one adder, fed twice, makes `target`: `target / (2^k ± 1)`. */
export function quotients(target: number): number[] {
  return combinations(1, 1, target)
    .filter((factor) => factor > 1 && target % factor === 0)
    .map((factor) => target / factor);
}

/** The adder that makes `value` of `u` and `v`, which must be among their combinations. */
export function recipeFor(value: number, u: number, v: number): Recipe {
  for (const [plain, scaled] of [
    [u, v],
    [v, u],
  ] as const) {
    for (const sign of [1, -1]) {
      const ratio = (value - sign * plain) / scaled;
      const shift = Math.round(Math.log2(Math.abs(ratio)));
      if (shift < 1 || 2 ** shift !== Math.abs(ratio)) continue;
      return {
        value,
        parts: [
          { of: plain, shift: 0, negate: sign < 0 },
          { of: scaled, shift, negate: ratio < 0 },
        ],
      };
    }
  }
  const [larger, smaller] = [Math.max(u, v), Math.min(u, v)];
  const negate = oddPart(larger + smaller) !== value;
  const shift = -Math.round(Math.log2((negate ? larger - smaller : larger + smaller) / value));
  return {
    value,
    parts: [
      { of: larger, shift, negate: false },
      { of: smaller, shift, negate },
    ],
  };
}

/** An adder that makes `value` of available fundamentals. `candidates` are tried in order. */
export function findRecipe(
  value: number,
  candidates: Iterable<number>,
  available: ReadonlySet<number>,
  limit: number,
): Recipe | undefined {
  for (const u of candidates) {
    const v = combinations(value, u, limit).find((each) => available.has(each));
    if (v !== undefined) return recipeFor(value, u, v);
  }
  return undefined;
}

/** The adders that a value takes as a plain sum of its fewest signed binary digits. */
export function signedDigitAdders(value: number): number {
  // A signed digit stands wherever the bits of x and 3x differ.
  const tripled = 3 * value;
  const high = Math.floor(value / WORD) ^ Math.floor(tripled / WORD);
  return countOnes(value ^ tripled) + countOnes(high) - 1;
}

const WORD = 2 ** 32;

function countOnes(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The recipes that the targets need, each after those that it uses. */
export function neededRecipes(
  recipes: ReadonlyMap<number, Recipe>,
  targets: readonly number[],
): Recipe[] {
  const needed = new Set<Recipe>();
  const visit = (value: number): void => {
    const recipe = recipes.get(value);
    if (!recipe || needed.has(recipe)) return;
    for (const { of } of recipe.parts) visit(of);
    needed.add(recipe);
  };
  targets.forEach(visit);
  return [...needed];
}

/** Wires up fundamentals that can be made of each other, each at its least depth. */
export function connect(values: Iterable<number>, targets: readonly number[]): Recipe[] {
  const limit = searchLimit(targets);
  const made = new Set([1]);
  const recipes = new Map<number, Recipe>();
  let waiting = [...values].filter((value) => value !== 1);
  let newest = [1];
  while (newest.length > 0) {
    const level = waiting.flatMap((value) => findRecipe(value, newest, made, limit) ?? []);
    newest = level.map(({ value }) => value);
    for (const recipe of level) {
      recipes.set(recipe.value, recipe);
      made.add(recipe.value);
    }
    waiting = waiting.filter((value) => !made.has(value));
  }
  return neededRecipes(recipes, targets);
}
