import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { YosysPool } from '@tapwright/synth/node';
import { Argument, program } from 'commander';
import { format, resolveConfig } from 'prettier';
import { adaptive } from './adaptive.js';
import { area } from './area.js';
import { clockRate } from './clock-rate.js';
import { commands } from './commands.js';
import { constants } from './constants.js';
import { dualTrees } from './dual-trees.js';
import { dwtSchedulers } from './dwt-schedulers.js';
import { frames } from './frames.js';
import { imageFilters } from './image-filters.js';
import { imports } from './imports.js';
import { lifting } from './lifting.js';
import { multipliers } from './multipliers.js';
import { multirate } from './multirate.js';
import { reordering } from './reordering.js';
import type { Section } from './report.js';
import { shapes } from './shapes.js';
import { shipped } from './shipped.js';
import { simulation } from './simulation.js';
import { storedLogic } from './stored-logic.js';
import { choice, folding } from './trade-offs.js';

const SECTIONS: Readonly<Record<string, Section>> = {
  area,
  folding,
  'clock-rate': clockRate,
  choice,
  multirate,
  shapes,
  shipped,
  imports,
  frames,
  fir2d: imageFilters,
  reordering,
  multipliers,
  'stored-logic': storedLogic,
  lifting,
  'dwt-schedulers': dwtSchedulers,
  dtcwt: dualTrees,
  lms: adaptive,
  constants,
  simulation,
  commands,
};
const PAGE = new URL('../../../docs/benchmarks.md', import.meta.url);

const INTRODUCTION = [
  '# Benchmarks',
  '`npm run bench` measures all of this and writes this page. It needs Linux, Icarus Verilog, Verilator, a ' +
    'C++ compiler and [nextpnr](choosing.md#speed), and takes about an hour until Yosys is cached. ' +
    '`npm run bench -- area` prints one section. The filters are in `tools/bench`.',
  `Times are from ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, with Node ${process.versions.node}.`,
];

program
  .addArgument(new Argument('[sections...]', 'Prints only these.').choices(Object.keys(SECTIONS)))
  .option('--mcm-sets <FILE>', 'Published constant sets, with the fewest adders known.')
  .option('--fir-designs <FILE>', 'The filters of public projects, with their settings.')
  .option('--fir-compiler-files <FOLDER>', "Their .xci files, and AMD's recorded outputs.")
  .parse();
const { mcmSets, firDesigns, firCompilerFiles } =
  program.opts<Record<string, string | undefined>>();
const fromCaller = (path?: string): string | undefined =>
  path && resolve(process.env.INIT_CWD ?? '.', path);

const context = {
  pool: new YosysPool(),
  scratch: mkdtempSync(join(tmpdir(), 'tapwright-bench-')),
  mcmSets: fromCaller(mcmSets),
  firDesigns: fromCaller(firDesigns),
  firCompilerFiles: fromCaller(firCompilerFiles),
};
try {
  const isWhole = program.args.length === 0;
  // A missing nextpnr should not show only after the long sections.
  if (isWhole) context.pool.placer();
  const paragraphs: string[] = [];
  for (const [name, section] of Object.entries(SECTIONS)) {
    if (!isWhole && !program.args.includes(name)) continue;
    process.stderr.write(`Measuring ${name}...\n`);
    paragraphs.push(...(await section(context)));
  }
  const style = {
    ...(await resolveConfig(PAGE)),
    parser: 'markdown',
    proseWrap: 'always' as const,
  };
  const text = await format([...(isWhole ? INTRODUCTION : []), ...paragraphs].join('\n\n'), style);
  if (isWhole) writeFileSync(PAGE, text);
  process.stdout.write(text);
} finally {
  await context.pool.close();
  rmSync(context.scratch, { recursive: true });
}
