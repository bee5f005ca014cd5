import { execFileSync, spawnSync } from 'node:child_process';
import { requireTool } from '@tapwright/testkit';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { xmlXci } from '../../../packages/fir-compiler/test/layouts.js';
import { workspace } from './cli.js';
import { blocksIn, page } from './pages.js';

const CORES = {
  first: 'fir --arch da --coeffs 3,-5,7 --width 8',
  second: 'fir --arch da --coeffs 1,9,2,4 --width 8 --no-vivado-attributes',
};

async function twoCores(hdl, files) {
  const place = workspace(files);
  for (const [name, flags] of Object.entries(CORES)) {
    expect(
      (await place.run(`build ${flags} --hdl ${hdl} --name ${name} --out . --no-check`)).status,
    ).toBe(0);
  }
  const tool = (program, ...args) =>
    execFileSync(program, args, { cwd: place.folder, encoding: 'utf8', stdio: 'pipe' });
  return { ...place, tool };
}

it('two Verilog cores share a folder and a design', async (context) => {
  requireTool('iverilog', context);
  const { tool, list } = await twoCores('verilog', {
    'top.v': 'module top; first_tb one(); second two(); endmodule',
  });
  tool('iverilog', '-s', 'top', '-o', 'top', 'top.v', 'first.v', 'first_tb.v', 'second.v');
  expect(tool('vvp', '-n', 'top').trim()).toBe('PASS');
  expect(list().filter((name) => name.endsWith('.xml'))).toEqual([
    'component.xml',
    'second_component.xml',
  ]);
});

it('two VHDL cores share a library and a design, and each synthesises', async (context) => {
  requireTool('ghdl', context);
  const top =
    'entity top is end; architecture both of top is begin one : entity work.first_tb; two : entity work.second_tb; end;';
  const { tool } = await twoCores('vhdl', { 'top.vhd': top });
  tool(
    'ghdl',
    '-a',
    '--std=08',
    'first.vhd',
    'second.vhd',
    'first_tb.vhd',
    'second_tb.vhd',
    'top.vhd',
  );
  expect(tool('ghdl', '--elab-run', '--std=08', 'top')).toBe('PASS\nPASS\n');
  expect(tool('ghdl', '--synth', '--std=08', 'second')).toContain('entity second');
});

it('the VHDL bench fails a core with one wrong table word', async (context) => {
  requireTool('ghdl', context);
  const { tool, read, write } = await twoCores('vhdl');
  write('first.vhd', read('first.vhd').replace(/(constant \w+ : \w+ := \(-?\d+, )-?\d+/, '$10'));
  tool('ghdl', '-a', '--std=08', 'first.vhd', 'first_tb.vhd');
  expect(() => tool('ghdl', '--elab-run', '--std=08', 'first_tb')).toThrow(
    expect.objectContaining({ stdout: expect.stringMatching(/got .*, expected .*\nFAIL/) }),
  );
});

it.each([
  ['verilog', 'axis', 'verilogSource'],
  ['vhdl', 'enable', 'vhdlSource-2008'],
])('packages a core in %s with the %s interface', async (hdl, kind, fileType) => {
  const { run, read, list } = workspace();
  const flags = `--hdl ${hdl} --interface ${kind} --name yes --vlnv acme.com:dsp:scan:2.3.1`;
  const { ports } = JSON.parse(
    (await run(`build reorder --order zigzag:2 ${flags} --out . --no-check --json`)).stdout,
  );

  expect(read('yes.core')).toMatch(/^CAPI=2:\n/);
  const { name, filesets, targets } = parse(read('yes.core'), { version: '1.1' });
  expect([name, targets.default.toplevel, targets.sim.toplevel]).toEqual([
    'acme.com:dsp:scan:2.3.1',
    'yes',
    'yes_tb',
  ]);
  for (const fileset of targets.sim.filesets.map((each) => filesets[each])) {
    expect([list().includes(fileset.files[0]), fileset.file_type]).toEqual([true, fileType]);
  }

  expect(XMLValidator.validate(read('component.xml'))).toBe(true);
  const isList = (tag) => ['portMap', 'parameter'].includes(tag);
  const { component } = new XMLParser({
    removeNSPrefix: true,
    parseTagValue: false,
    isArray: isList,
  }).parse(read('component.xml'));
  expect(component).toMatchObject({
    vendor: 'acme.com',
    library: 'dsp',
    name: 'scan',
    version: '2.3',
  });
  expect(
    component.model.ports.port.map(({ name, wire }) => ({
      name,
      direction: `${wire.direction}put`,
      width: Number(wire.vector?.left ?? 0) + 1,
    })),
  ).toEqual(ports);

  const buses = component.busInterfaces.busInterface;
  const maps = buses.flatMap((bus) =>
    bus.portMaps.portMap.map((map) => [
      map.physicalPort.name,
      `${bus.name} ${map.logicalPort.name}`,
    ]),
  );
  expect(maps.map(([port]) => port).sort()).toEqual(
    ports
      .map((port) => port.name)
      .filter((port) => !port.startsWith('event_'))
      .sort(),
  );
  expect(buses[0].parameters.parameter[0]).toEqual({
    name: 'ASSOCIATED_BUSIF',
    value: 'S_AXIS_DATA:M_AXIS_DATA',
  });
  const source = read(component.fileSets.fileSet[0].file.name);
  for (const [, role] of maps) expect(source).toContain(`:1.0 ${role}"`);
});

it('removes the Verilog of a core that is built again in VHDL', async () => {
  const { run, list } = workspace();
  await run('build cmul --constant 3 --out . --no-check');
  await run('build --config cmul.json --hdl vhdl --no-check');
  expect(list()).toEqual([
    'cmul.core',
    'cmul.json',
    'cmul.md',
    'cmul.vhd',
    'cmul_tb.vhd',
    'cmul_xgui.tcl',
    'component.xml',
  ]);
});

it('generates the documented core as FuseSoC would ask for it', async () => {
  const user = parse(blocksIn('docs/other-tools.md', 'yaml')[0]);
  const provider = parse(page('apps/cli/tapwright.core'));
  expect(provider.name).toContain(user.filesets.rtl.depend[0]);
  expect(provider.generators).toHaveProperty(user.generate.lowpass.generator);

  const { run, read, write, folder } = workspace({
    'design/taps.coe': 'radix=10; coefdata=1,5,1;',
  });
  const vlnv = 'acme:radio:receiver-lowpass:1.0';
  const input = {
    gapi: '1.0',
    files_root: `${folder}/design`,
    vlnv,
    parameters: user.generate.lowpass.parameters,
    toplevel: 'receiver',
  };
  write('lowpass_input.yml', stringify(input));
  expect((await run('fusesoc lowpass_input.yml')).stdout).toContain('passed');
  expect(parse(read('lowpass.core'))).toMatchObject({
    name: vlnv,
    filesets: { rtl: { files: ['lowpass.v'] } },
  });
  expect(JSON.parse(read('lowpass.json')).parameters).toMatchObject({
    coeffs: [1, 5, 1],
    clocksPerSample: 4,
  });
});

it.each([
  ['a: [', 'is no YAML'],
  ["{gapi: '1.0', files_root: ., vlnv: 'a:b:c:1', parameters: {}}", 'parameters.kernel'],
  [
    "{gapi: '1.0', files_root: ., vlnv: 'a:b:c:1', parameters: {kernel: cmul, constant: 3, widht: 8}}",
    '"widht"',
  ],
])('the generator refuses %s', async (text, message) => {
  const { run, list } = workspace({ 'input.yml': text });
  expect(await run('fusesoc input.yml')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(list()).toEqual(['input.yml']);
});

it('names a generated module after an instance with a hyphen', async () => {
  const input = {
    gapi: '1.0',
    files_root: '.',
    vlnv: 'a:b:my-radio-low-gain:1',
    parameters: { kernel: 'cmul', constant: 3, check: 'none' },
  };
  const { run, list } = workspace({ 'low-gain_input.yml': stringify(input) });
  await run('fusesoc low-gain_input.yml');
  expect(list()).toContain('low_gain.v');
});

it.for(['verilog', 'vhdl'])('FuseSoC runs the %s bench without a warning', async (hdl, context) => {
  // No package source that CI has offers FuseSoC, so this one test may always be skipped.
  if (spawnSync('fusesoc', ['--version']).error) context.skip('fusesoc is not on the PATH');
  const { run, folder } = workspace();
  await run(`build ${CORES.first} --hdl ${hdl} --out . --no-check`);
  const args = ['--cores-root', '.', 'run', '--target', 'sim', 'tapwright:ip:fir:1.0'];
  const { status, stdout, stderr } = spawnSync('fusesoc', args, { cwd: folder, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, expect.stringContaining('PASS')]);
  expect(stderr).not.toMatch(/deprecated/i);
});

it('gives Vivado a new revision with new taps, a dialog, and ports that may stay open', async () => {
  const { run, read } = workspace();
  const componentOf = async (taps) => {
    await run(`build fir --coeffs ${taps} --clock-enable --hdl vhdl --out . --no-check`);
    return new XMLParser({ removeNSPrefix: true }).parse(read('component.xml')).component;
  };
  const [first, second] = [await componentOf('1,2,1'), await componentOf('1,3,1')];
  const revisionOf = ({ vendorExtensions }) => vendorExtensions.coreExtensions.coreRevision;
  expect(revisionOf(second)).not.toBe(revisionOf(first));
  expect(second.parameters.parameter).toEqual({ name: 'Component_Name', value: 'fir' });
  expect(read(second.fileSets.fileSet.at(-1).file.name)).toContain('Component_Name');

  const open = ['aclken', 'aresetn', 'm_axis_data_tready'];
  const driven = second.model.ports.port.filter(({ wire }) => wire.driver?.defaultValue === 1);
  expect(driven.map(({ name }) => name)).toEqual(open);
  for (const port of open)
    expect(read('fir.vhd')).toMatch(new RegExp(`${port} +: in +std_logic := '1'`));
});

it.for(['verilog', 'vhdl'])(
  'asks Quartus for the MLABs that it counts, in %s',
  async (hdl, context) => {
    requireTool('ghdl', context);
    const { run, read, folder } = workspace();
    const { stdout } = await run(
      `build fir --coeffs 3,-5,7 --width 8 --input-fifo 16 --target intel-alm --hdl ${hdl} --out . --json`,
    );
    expect(JSON.parse(stdout).measurements.resources.cells).toHaveProperty('MISTRAL_MLAB');
    if (hdl === 'verilog')
      return expect(read('fir.v')).toContain('(* ramstyle = "MLAB" *) reg [7:0]');
    expect(read('fir.vhd')).toContain('attribute ramstyle of fifo_lanes_words');
    execFileSync('ghdl', ['-a', 'fir.vhd'], { cwd: folder });
  },
);

it('explores and catalogs a FIR Compiler', async () => {
  const settings = {
    CoefficientVector: '3,5',
    Data_Width: 4,
    RateSpecification: 'Input_Sample_Period',
  };
  const { run, list } = workspace({ 'tiny.xci': xmlXci('tiny', settings) });
  const { stdout } = await run('explore --config tiny.xci --arch dsp --json');
  expect(JSON.parse(stdout).points).toMatchObject([{ arch: 'dsp', failures: [] }]);
  expect((await run('catalog tiny.xci')).status).toBe(0);
  expect(list('site/cores/tiny')).toContain('tiny.v');
});
