import { inspect } from 'node:util';
import { designCore, testVectors, times } from '@tapwright/core';
import type { Architecture, Core, Plugin, Random, Values } from '@tapwright/core';
import { verify } from '@tapwright/flow';
import type { Yosys } from '@tapwright/synth';
import { YosysPool } from '@tapwright/synth/node';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeBudgets } from './budgets.js';
import { Specimen } from './checks.js';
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
  /** Fails a core that cannot be compared with its kernel, only with its own model. By default, it passes. */
  readonly requireVerified?: boolean;
  /** Draws the options that are no plain choice, switch or integer. */
  readonly randomOptions?: (random: Random, architecture: Architecture) => Values;
}

/**
 * Declares a plugin's conformance tests. With TAPWRIGHT_BUDGETS set to `check`, `all` or `update`,
 * it declares the slower tests instead: the presets in Yosys and in the external tools.
 */
export function describeConformance(plugin: Plugin, options: ConformanceOptions): void {
  const pool = new YosysPool();
  afterAll(() => pool.close());
  const budgetMode = process.env.TAPWRIGHT_BUDGETS;
  if (budgetMode) {
    describeBudgets(plugin, options.budgets, budgetMode, pool);
    return;
  }

  for (const architecture of plugin.architectures) {
    describe(`${architecture.kernel.name} by ${architecture.name}`, { timeout: TIMEOUT_MS }, () => {
      it('has a preset', () => expect(architecture.presets.length).toBeGreaterThan(0));
      for (const { name } of architecture.presets) {
        describeCore(`preset ${name}`, architecture, () => ({ preset: name }), options);
      }
      const { randomCores = 12, simulatedCores = 0, randomOptions } = options;
      const draw = (seed: number): Values => randomParameters(architecture, seed, randomOptions);
      times(randomCores, (seed) =>
        describeCore(`random core ${seed}`, architecture, () => draw(seed), options, pool.run),
      );
      times(simulatedCores, (index) => {
        const seed = randomCores + index;
        it(`random core ${seed} keeps to the model, the stream contract and its claims`, async () => {
          const parameters = draw(seed);
          const core = designCore(architecture, parameters);
          const failures = await circuitFaults(core, options);
          expect(failures, inspect(parameters, { breakLength: Infinity })).toEqual([]);
        });
      });
    });
  }
}

async function circuitFaults(
  core: Core,
  { requireVerified }: ConformanceOptions,
): Promise<readonly string[]> {
  const { failures, accuracy } = await verify(core, 'ir', core.circuit, testVectors(core));
  if (failures.length > 0 || !requireVerified || accuracy?.isVerified) return failures;
  return ["Its results have another form than the kernel's. Say how they map back, with toKernel."];
}

/** The external tools run only if `yosys` is given. */
function describeCore(
  title: string,
  architecture: Architecture,
  draw: () => Values,
  options: ConformanceOptions,
  yosys?: Yosys,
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

    it('keeps to the model, the stream contract and its claims', async () => {
      expectNone(await circuitFaults(specimen.core, options));
    });
    it('gives the same bytes again', () => expectNone(specimen.checkRepeatable()));
    if (!yosys) return;
    it.concurrent('passes its own bench in Icarus', async (context) => {
      requireTool('iverilog', context);
      expectNone(await specimen.checkBench());
    });
    it.concurrent("is clean under Verilator's lint", async (context) => {
      requireTool('verilator', context);
      expectNone(await specimen.checkLint());
    });
    it.concurrent('does the same as Yosys reads its Verilog', async () => {
      expectNone(await specimen.checkVerilog(yosys));
    });
    it.concurrent('passes its VHDL bench in GHDL', async (context) => {
      requireTool('ghdl', context);
      expectNone(await specimen.checkVhdlBench());
    });
  });
}
