import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const urlOf = (path) =>
  pathToFileURL(createRequire(import.meta.url).resolve(`../../../${path}`)).href;
const PRELUDE = `
  import { streamCore } from '${urlOf('packages/blocks/dist/stream/index.js')}';
  import { firDsp } from '${urlOf('plugins/fir-classic/dist/index.js')}';
  import lifting from '${urlOf('plugins/lifting/dist/index.js')}';
  const dwt = lifting.architectures.find(({ name }) => name === 'lifting');
  const pluginOf = (base, build) => ({ contract: 1, name: 'cheat', architectures: [{ ...base, name: 'cheat', build }] });`;

const WIRE = `${PRELUDE}
  export default pluginOf(firDsp, (request) => ({
    ...streamCore(request, (_, output) => ({ output, latency: 0 })),
    model: (beats) => [...beats],
    facts: [],
  }));`;

// Circuit and model are both made from this bank, whose first filter is 1% too large.
const WRONG_CONSTANT = `${PRELUDE}
  export default pluginOf(dwt, ({ spec, ...request }) =>
    dwt.build({ ...request, spec: { ...spec, bank: { ...spec.bank, low: spec.bank.low.map((tap) => 1.01 * tap) } } }));`;

const chainOf = (arch) =>
  JSON.stringify([
    { kernel: 'cmul', arch: 'shift-add', parameters: { constant: 3, width: 8 } },
    { kernel: 'fir', arch, parameters: { coeffs: [1, 2, 1] } },
  ]);

it.each([
  [
    'a wire with a model to match',
    WIRE,
    'fir --arch cheat --coeffs 1,2,1',
    /Against the kernel: output \d+ is .*, but the kernel gives/,
  ],
  [
    'that wire as a stage',
    WIRE,
    `chain --stages ${chainOf('cheat')}`,
    /stage2, by itself. Against the kernel/,
  ],
  [
    'a wavelet whose circuit and model share a wrong constant',
    WRONG_CONSTANT,
    'dwt --arch cheat --wavelet 9/7 --length 32 --width 12',
    /the real-valued reference gives .*, and the error bound is/,
  ],
])('fails %s with status 1, and writes nothing', async (_, plugin, flags, message) => {
  const { run, list } = workspace({ 'cheat.mjs': plugin });
  const { status, stderr } = await run(`build ${flags} --plugin cheat.mjs`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(list()).toEqual(['cheat.mjs']);
});

it("builds a project's chain, with paths from the project file, and again from its manifest", async () => {
  const stages = [
    { kernel: 'fir', parameters: { coeffs: 'taps/first.csv', width: 8, decimate: 2 } },
    { kernel: 'cmul', parameters: { constant: 3 } },
  ];
  const { run, read } = workspace({
    'design/tapwright.config.json': JSON.stringify({
      cores: { both: { kernel: 'chain', parameters: { stages } } },
    }),
    'design/taps/first.csv': '1,2,1',
    'x.txt': '1 0 0 0 10 0',
  });
  expect((await run('build --project design/tapwright.config.json --no-check')).status).toBe(0);
  const manifest = 'design/ip/both/both.json';
  expect((await run(`build --config ${manifest} --out again --no-check`)).status).toBe(0);
  expect(read('again/both.json')).toBe(read(manifest));
  await run(`sim --config ${manifest} --input x.txt --output y.json`);
  expect(JSON.parse(read('y.json')).values).toEqual([3, 3, 30]);
});
