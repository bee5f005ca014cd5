import { execFile, spawnSync } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Files } from '@tapwright/emit';

export const TOOLS = ['iverilog', 'verilator', 'ghdl'] as const;
export type Tool = (typeof TOOLS)[number];

/** The part of vitest's test context that is needed to skip. */
interface Skippable {
  skip(note?: string): never;
}

const versions = new Map<Tool, string | undefined>();

/** Missing if it is not installed. */
export function versionOf(tool: Tool): string | undefined {
  if (!versions.has(tool)) {
    const { error, stdout } = spawnSync(tool, [tool === 'iverilog' ? '-V' : '--version'], {
      encoding: 'utf8',
    });
    versions.set(tool, error ? undefined : (/\d+(\.\d+)+/.exec(stdout)?.[0] ?? 'unknown'));
    if (error) process.stderr.write(`Skipped: tests that need it, as ${tool} is not installed.\n`);
  }
  return versions.get(tool);
}

/** Skips a test, and says so, if a tool is missing. With TAPWRIGHT_REQUIRE_TOOLS set, fails it. */
export function requireTool(tool: Tool, context: Skippable): void {
  if (versionOf(tool)) return;
  const note = `${tool} is not installed`;
  if (process.env.TAPWRIGHT_REQUIRE_TOOLS) throw new Error(`${note}, and skipping is not allowed.`);
  context.skip(note);
}

/** Runs commands in turn in a fresh folder that holds only these files, and gives all they print. */
async function runWith(files: Files, commands: readonly (readonly string[])[]): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'tapwright-'));
  try {
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
    let printed = '';
    for (const [program = '', ...args] of commands) {
      const failed = await new Promise<boolean>((resolve) => {
        execFile(program, args, { cwd: folder, maxBuffer: 1 << 26 }, (error, stdout, stderr) => {
          // A bench that fails has said so itself.
          const isExplained = stderr !== '' || /FAIL\s*$/.test(stdout);
          printed += stdout + (isExplained ? stderr : (error?.message ?? ''));
          resolve(error !== null);
        });
      });
      if (failed) break;
    }
    return printed.trim();
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function only(files: Files, names: readonly string[]): Files {
  return Object.fromEntries(names.map((name) => [name, files[name] ?? '']));
}

/** What `N_tb.v` prints in Icarus Verilog, warnings included. A good core gives just `PASS`. */
export function runBench(name: string, files: Files): Promise<string> {
  const sources = [`${name}.v`, `${name}_tb.v`];
  return runWith(only(files, sources), [
    ['iverilog', '-g2005', '-Wall', '-o', 'bench', ...sources],
    ['vvp', '-n', 'bench'],
  ]);
}

/**
 * What `N_tb.vhd` prints in GHDL, warnings included. A good core gives just `PASS`. The core must
 * also analyse as VHDL-93.
 */
export function runVhdlBench(name: string, files: Files): Promise<string> {
  const sources = [`${name}.vhd`, `${name}_tb.vhd`];
  return runWith(only(files, sources), [
    ['ghdl', '-s', '--std=93', `${name}.vhd`],
    ['ghdl', '-a', '--std=08', ...sources],
    ['ghdl', '--elab-run', '--std=08', `${name}_tb`],
  ]);
}

/** What `verilator --lint-only -Wall` says of `N.v`: nothing, for a clean file. */
export async function lint(name: string, files: Files): Promise<string> {
  const source = `${name}.v`;
  const printed = await runWith(only(files, [source]), [
    ['verilator', '--lint-only', '-Wall', source],
  ]);
  // Newer releases end with a report even when all is well.
  return printed.replace(/^- V.*\n?/gm, '');
}
