import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { designCore, testVectors, times } from '@tapwright/core';
import type { Architecture, Plugin, Random, Resources, Values } from '@tapwright/core';
import { verify } from '@tapwright/flow';
import type { Yosys } from '@tapwright/synth';
import { YosysPool } from '@tapwright/synth/node';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { checkBudget, Specimen } from './checks.js';
import { randomParameters } from './random-cores.js';
import { requireTool } from './simulators.js';

/** A guard against hangs, far above vitest's own, which a cold Yosys would pass. */
const TIMEOUT_MS = 300_000;

export interface ConformanceOptions {
  /** The committed JSON file with each preset's Yosys figures. */
  readonly budgets: URL | string;
  /** How many seeded random cores each architecture gets. By default, 12. */
  readonly randomCores?: number;
  /** How many more are only simulated, which is many times quicker. By default, none. */
  readonly simulatedCores?: number;
  /** Draws the options that are no plain choice, switch or integer. */
  readonly randomOptions?: (random: Random, architecture: Architecture) => Values;
}

/**
 * Declares a plugin's conformance tests. With TAPWRIGHT_BUDGETS set to `check` or `update`, it
 * declares the slower tests instead: the Yosys budgets, and the presets in external tools.
 */
export function describeConformance(plugin: Plugin, options: ConformanceOptions): void {
  const pool = new YosysPool();
  afterAll(() => pool.close());
  const budgetMode = process.env.TAPWRIGHT_BUDGETS;
  if (budgetMode) {
    describeBudgets(plugin, options.budgets, budgetMode === 'update', pool.run);
    if (budgetMode !== 'update') describePresetsInTools(plugin, pool.run);
    return;
  }

  for (const architecture of plugin.architectures) {
    describe(`${architecture.kernel.name} by ${architecture.name}`, { timeout: TIMEOUT_MS }, () => {
      it('has a preset', () => expect(architecture.presets.length).toBeGreaterThan(0));
      for (const { name } of architecture.presets) {
        describeCore(`preset ${name}`, architecture, () => ({ preset: name }), { simulates: true });
      }
      const { randomCores = 12, simulatedCores = 0, randomOptions } = options;
      const draw = (seed: number): Values => randomParameters(architecture, seed, randomOptions);
      times(randomCores, (seed) =>
        describeCore(`random core ${seed}`, architecture, () => draw(seed), {
          simulates: true,
          yosys: pool.run,
        }),
      );
      times(simulatedCores, (index) => {
        const seed = randomCores + index;
        it(`random core ${seed} keeps to the model, the stream contract and its claims`, async () => {
          const parameters = draw(seed);
          const core = designCore(architecture, parameters);
          const { failures } = await verify(core, 'ir', core.circuit, testVectors(core));
          expect(failures, inspect(parameters, { breakLength: Infinity })).toEqual([]);
        });
      });
    });
  }
}

function describePresetsInTools({ architectures }: Plugin, yosys: Yosys): void {
  for (const architecture of architectures) {
    for (const [index, { name }] of architecture.presets.entries()) {
      const title = `${architecture.kernel.name} by ${architecture.name}, preset ${name}`;
      describeCore(title, architecture, () => ({ preset: name }), {
        simulates: false,
        yosys,
        isBrief: index > 0,
      });
    }
  }
}

interface Checks {
  readonly simulates: boolean;
  /** The external tools run only if this is given. */
  readonly yosys?: Yosys;
  /** Leaves out the two that test the back ends more than the core. */
  readonly isBrief?: boolean;
}

function describeCore(
  title: string,
  architecture: Architecture,
  draw: () => Values,
  { simulates, yosys, isBrief }: Checks,
): void {
  describe(title, { timeout: TIMEOUT_MS }, () => {
    let specimen: Specimen;
    let parameters: Values;
    beforeAll(() => {
      parameters = draw();
      specimen = new Specimen(architecture, parameters);
    }, TIMEOUT_MS);
    const expectNone = (failures: readonly string[]): void =>
      expect(failures, inspect(parameters, { breakLength: Infinity })).toEqual([]);

    if (simulates) {
      it('keeps to the model, the stream contract and its claims', async () => {
        expectNone(await specimen.checkCircuit());
      });
      it('gives the same bytes again', () => expectNone(specimen.checkRepeatable()));
    }
    if (!yosys) return;
    it.concurrent('passes its own bench in Icarus', async (context) => {
      requireTool('iverilog', context);
      expectNone(await specimen.checkBench());
    });
    it.concurrent("is clean under Verilator's lint", async (context) => {
      requireTool('verilator', context);
      expectNone(await specimen.checkLint());
    });
    if (isBrief) return;
    it.concurrent('does the same as Yosys reads its Verilog', async () => {
      expectNone(await specimen.checkVerilog(yosys));
    });
    it.concurrent('passes its VHDL bench in GHDL', async (context) => {
      requireTool('ghdl', context);
      expectNone(await specimen.checkVhdlBench());
    });
  });
}

function describeBudgets(plugin: Plugin, file: URL | string, update: boolean, yosys: Yosys): void {
  const budgets = existsSync(file)
    ? (JSON.parse(readFileSync(file, 'utf8')) as Record<string, Resources>)
    : {};
  const presets = plugin.architectures.flatMap((architecture) =>
    architecture.presets.map(({ name }) => ({
      architecture,
      name,
      key: `${architecture.kernel.name}/${architecture.name}/${name}`,
    })),
  );
  if (update) {
    afterAll(() => {
      const current = Object.fromEntries(presets.map(({ key }) => [key, budgets[key]]));
      writeFileSync(file, `${JSON.stringify(current, undefined, 2)}\n`);
    });
  }
  for (const { architecture, name, key } of presets) {
    it.concurrent(`${key} stays within its Yosys budget`, { timeout: TIMEOUT_MS }, async () => {
      const measured = await new Specimen(architecture, { preset: name }).measure(yosys);
      if (update) budgets[key] = measured;
      expect(checkBudget(measured, budgets[key])).toEqual([]);
    });
  }
}
