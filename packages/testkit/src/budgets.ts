import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { Plugin, Resources } from '@tapwright/core';
import { fingerprint } from '@tapwright/emit';
import { synthesisRecipe } from '@tapwright/synth';
import type { YosysPool } from '@tapwright/synth/node';
import { afterAll, expect, it } from 'vitest';
import { checkBudget, Specimen } from './checks.js';
import { requireTool, TOOLS, versionOf } from './simulators.js';

/** A guard against hangs. It includes the wait for Yosys's threads, which all the presets share. */
const TIMEOUT_MS = 1_200_000;
/** One unchanged preset in this many runs all the same. */
const SAMPLE_PERIOD = 16;
const FINGERPRINT_DIGITS = 16;

export interface Budget extends Resources {
  /** Of the HDL, the benches and the tools with which it last passed. */
  readonly fingerprint?: string;
}

export function fingerprintOf(specimen: Specimen, yosysRelease: string): string {
  const tools = [yosysRelease, synthesisRecipe(specimen.core.target.name), ...TOOLS.map(versionOf)];
  return fingerprint(JSON.stringify([tools, specimen.sources()])).slice(0, FINGERPRINT_DIGITS);
}

/** The same for one commit, so that a failure can be had again, and another for the next. */
export function isInSample(key: string, commit: string): boolean {
  return parseInt(fingerprint(`${commit} ${key}`).slice(0, 8), 16) % SAMPLE_PERIOD === 0;
}

function currentCommit(): string {
  return spawnSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8' }).stdout?.trim() ?? '';
}

/**
 * Declares a test for each preset: it is within its budget in Yosys, and passes in every external
 * tool. One whose fingerprint is as recorded is left out, unless `mode` is `all`, or `check` and the
 * commit picks it. `update` records the figures, and the fingerprint of each preset that passes.
 */
export function describeBudgets(
  plugin: Plugin,
  file: URL | string,
  mode: string,
  pool: YosysPool,
): void {
  const budgets = existsSync(file)
    ? (JSON.parse(readFileSync(file, 'utf8')) as Record<string, Budget>)
    : {};
  const presets = plugin.architectures.flatMap((architecture) =>
    architecture.presets.map(({ name }) => ({
      architecture,
      name,
      key: `${architecture.kernel.name}/${architecture.name}/${name}`,
    })),
  );
  const isUpdate = mode === 'update';
  const commit = currentCommit();
  if (isUpdate) {
    afterAll(() => {
      const current = Object.fromEntries(presets.map(({ key }) => [key, budgets[key]]));
      writeFileSync(file, `${JSON.stringify(current, undefined, 2)}\n`);
    });
  }

  for (const { architecture, name, key } of presets) {
    const title = `${key} stays within its Yosys budget, and passes in the external tools`;
    it.concurrent(title, { timeout: TIMEOUT_MS }, async (context) => {
      const specimen = new Specimen(architecture, { preset: name });
      const print = fingerprintOf(specimen, pool.release);
      const isPicked = mode === 'all' || (!isUpdate && isInSample(key, commit));
      if (print === budgets[key]?.fingerprint && !isPicked)
        context.skip('unchanged since it last passed');

      const measured = await specimen.measure(pool.run);
      if (isUpdate) budgets[key] = measured;
      expect(checkBudget(measured, budgets[key])).toEqual([]);
      expect(await specimen.checkVerilog(pool.run), 'as Yosys reads it').toEqual([]);
      const checks = {
        iverilog: () => specimen.checkBench(),
        verilator: () => specimen.checkLint(),
        ghdl: () => specimen.checkVhdlBench(),
      };
      for (const tool of TOOLS.filter(versionOf)) expect(await checks[tool](), tool).toEqual([]);
      if (isUpdate) budgets[key] = { ...measured, fingerprint: print };
      for (const tool of TOOLS) requireTool(tool, context);
    });
  }
}
