// What programs and scripts can rely on in a built checkout, as lists of names.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { publishedPackages } from '../workspace.js';

/** Each export, and `Export.member` for the members of classes and interfaces. */
function exportsOf(checkout) {
  const entries = publishedPackages(checkout).flatMap(({ name, folder, exports = {} }) =>
    Object.entries(exports)
      .filter(([, { types }]) => types)
      .map(([path, { types }]) => ({
        specifier: name + path.slice(1),
        file: join(folder, types.replace('dist', 'src').replace('.d.ts', '.ts')),
      })),
  );
  const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, checkout);
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    options,
  );
  const checker = program.getTypeChecker();

  const namesOf = (exported) => {
    const symbol =
      exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const hasMembers = symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    const members = hasMembers ? checker.getDeclaredTypeOfSymbol(symbol).getProperties() : [];
    return [
      exported.name,
      ...[...members, ...(hasMembers ? (symbol.exports?.values() ?? []) : [])]
        .filter(({ name }) => !/^(#|__|prototype$)/.test(name))
        .map(({ name }) => `${exported.name}.${name}`),
    ];
  };
  return entries.map(({ specifier, file }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    return [`exports of ${specifier}`, checker.getExportsOfModule(module).flatMap(namesOf)];
  });
}

/** The flags in each command's help. Those of the kernels come from their schemas. */
function commandsOf(checkout) {
  const help = (...words) =>
    execFileSync(
      process.execPath,
      [join(checkout, 'apps/cli/bin/tapwright.js'), ...words, '--help'],
      { encoding: 'utf8' },
    );
  const commands = help()
    .split('Commands:')[1]
    .match(/(?<=^ {2})(?!help|tapwright)[a-z]+/gm);
  return commands.map((command) => {
    // The flags for reading files appear with a kernel that reads one.
    const text = ['build', 'sim', 'explore'].includes(command)
      ? help(command, 'fir')
      : help(command);
    return [`flags of tapwright ${command}`, text.match(/(?<=^ {2})--[\w-]+/gm) ?? []];
  });
}

async function architecturesOf(checkout) {
  const load = (folder) => import(pathToFileURL(join(folder, 'dist/index.js')).href);
  const { commonParameters, describeParameters, designCore } = await load(
    join(checkout, 'packages/core'),
  );
  const { Registry } = await load(join(checkout, 'packages/flow'));
  const plugins = publishedPackages(checkout).filter(({ keywords }) =>
    keywords?.includes('tapwright-plugin'),
  );
  const registry = new Registry(
    await Promise.all(plugins.map(async ({ folder }) => (await load(folder)).default)),
  );

  const flagsIn = (schema) =>
    describeParameters(schema).flatMap(({ flag, default: value, choices = [] }) => [
      flag,
      ...(value === undefined ? [] : [`${flag} by default ${value}`]),
      ...choices.map((choice) => `${flag} ${choice}`),
    ]);
  const portsOf = ({ circuit }) => [
    ...circuit.inputs.map(({ name, width }) => `in ${name} ${width}`),
    ...circuit.outputs.map(({ name, width }) => `out ${name} ${width}`),
  ];
  return [
    ['flags of every core', flagsIn(commonParameters)],
    ...registry.entries.flatMap(({ architecture }) => {
      const { kernel, name, options, features = [], presets } = architecture;
      const title = `${kernel.name} by ${name}`;
      return [
        [`flags of ${kernel.name}`, flagsIn(kernel.parameters)],
        [`flags of ${title}`, [...flagsIn(options), ...features.map((key) => `honours ${key}`)]],
        ...presets.map(({ name: preset }) => [
          `ports of ${title}, preset ${preset}`,
          portsOf(designCore(architecture, { preset })),
        ]),
      ];
    }),
  ];
}

export async function surfaceOf(checkout) {
  return Object.fromEntries([
    ...exportsOf(checkout),
    ...commandsOf(checkout),
    ...(await architecturesOf(checkout)),
  ]);
}
