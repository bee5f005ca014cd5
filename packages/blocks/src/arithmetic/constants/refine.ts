import type { Random } from '@tapwright/core';
import { combinations, findRecipe, neededRecipes, recipeFor, searchLimit } from './fundamentals.js';
import type { Recipe } from './fundamentals.js';

export interface Refinement {
  readonly targets: readonly number[];
  readonly costOf: (recipes: readonly Recipe[]) => number;
  readonly steps: number;
  /** A rise in cost that is often accepted at the start, and never at the end. */
  readonly temperature: number;
  readonly random: Random;
}

/** A new recipe is looked for among this many fundamentals at most. */
const PARTNERS_TRIED = 32;

/**
 * Simulated annealing on a working graph. Each step makes one fundamental in another way, perhaps
 * through a new helper, and drops the helpers that this leaves idle.
 */
export function refine(start: readonly Recipe[], job: Refinement): readonly Recipe[] {
  const { targets, costOf, steps, temperature, random } = job;
  const limit = searchLimit(targets);
  let current = { recipes: start, cost: costOf(start) };
  let best = current;
  for (let step = 0; step < steps && current.recipes.length > 0; step++) {
    const changes = propose(current.recipes, limit, random);
    if (changes.length === 0) continue;
    const byValue = new Map(
      [...current.recipes, ...changes].map((recipe) => [recipe.value, recipe]),
    );
    const recipes = neededRecipes(byValue, targets);
    const cost = costOf(recipes);
    // A linear threshold, unlike Math.exp, gives the same graph on every platform.
    const tolerance = temperature * (1 - step / steps) * (random.word() / 2 ** 31);
    if (cost > current.cost + tolerance) continue;
    current = { recipes, cost };
    if (cost < best.cost) best = current;
  }
  return best.recipes;
}

function propose(recipes: readonly Recipe[], limit: number, random: Random): Recipe[] {
  const { value } = random.pick(recipes);
  const usable = new Set([1]);
  for (const recipe of recipes) {
    if (recipe.value !== value && recipe.parts.every(({ of }) => usable.has(of)))
      usable.add(recipe.value);
  }
  const list = [...usable];
  const from = random.integer(0, list.length - 1);
  const partners = [...list.slice(from), ...list.slice(0, from)].slice(0, PARTNERS_TRIED);
  if (random.chance(0.5)) {
    const recipe = findRecipe(value, partners, usable, limit);
    return recipe ? [recipe] : [];
  }

  const partner = random.pick(list);
  const options = combinations(value, partner, limit);
  const helper = Math.min(random.pick(options), random.pick(options));
  if (usable.has(helper)) return [recipeFor(value, partner, helper)];
  if (recipes.some((recipe) => recipe.value === helper)) return [];
  const helperRecipe = findRecipe(helper, partners, usable, limit);
  return helperRecipe ? [helperRecipe, recipeFor(value, partner, helper)] : [];
}
