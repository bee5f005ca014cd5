import { designCore, RESOURCE_LABELS, testVectors } from '@tapwright/core';
import type { Architecture, Core, Hdl, Resources, Values } from '@tapwright/core';
import { render, VERSION } from '@tapwright/emit';
import type { Files } from '@tapwright/emit';
import { verify } from '@tapwright/flow';
import { estimate, readBack } from '@tapwright/synth';
import type { Source, Yosys } from '@tapwright/synth';
import { lint, runBench, runVhdlBench } from './simulators.js';

/** One core under test. Each check gives what is wrong with it, so an empty list is a pass. */
export class Specimen {
  readonly core: Core;
  readonly files: Files;
  readonly #makeAgain: () => Core;

  constructor(architecture: Architecture, parameters: Values) {
    this.#makeAgain = () => designCore(architecture, parameters);
    this.core = this.#makeAgain();
    this.files = render(this.core).files();
  }

  /** The model, the stream contract, and the claimed latency, rate and counts. */
  async checkCircuit(): Promise<readonly string[]> {
    const { core } = this;
    return (await verify(core, 'ir', core.circuit, testVectors(core))).failures;
  }

  /** The same, on what Yosys reads from the Verilog. */
  async checkVerilog(yosys: Yosys): Promise<readonly string[]> {
    const circuit = await readBack(yosys, this.#source());
    return (await verify(this.core, 'hdl', circuit, testVectors(this.core))).failures;
  }

  /** The same bytes from the same parameters, and from the parameters in the manifest. */
  checkRepeatable(): string[] {
    const { name, architecture, preset } = this.core;
    const { parameters } = JSON.parse(this.files[`${name}.json`] ?? '') as { parameters: Values };
    const fromManifest = designCore(architecture, { ...parameters, preset: preset?.name });
    const differences = (core: Core, when: string): string[] =>
      Object.entries(render(core).files())
        .filter(([file, text]) => text !== this.files[file])
        .map(([file]) => `${file} differs ${when}.`);
    return [
      ...differences(this.#makeAgain(), 'the second time'),
      ...differences(fromManifest, 'when made from the manifest'),
    ];
  }

  /** The core and its bench in both languages, but for the release that wrote them. */
  sources(): string[] {
    const { name } = this.core;
    const [verilog, vhdl] = [this.#filesIn('verilog'), this.#filesIn('vhdl')];
    const texts = [
      verilog[`${name}.v`],
      verilog[`${name}_tb.v`],
      vhdl[`${name}.vhd`],
      vhdl[`${name}_tb.vhd`],
    ];
    return texts.map((text = '') => text.replaceAll(`Tapwright ${VERSION}`, 'Tapwright'));
  }

  async checkBench(): Promise<string[]> {
    const printed = await runBench(this.core.name, this.#filesIn('verilog'));
    return printed === 'PASS' ? [] : [printed];
  }

  async checkVhdlBench(): Promise<string[]> {
    const printed = await runVhdlBench(this.core.name, this.#filesIn('vhdl'));
    return printed === 'PASS' ? [] : [printed];
  }

  async checkLint(): Promise<string[]> {
    const printed = await lint(this.core.name, this.#filesIn('verilog'));
    return printed === '' ? [] : [printed];
  }

  async measure(yosys: Yosys): Promise<Resources> {
    const measured = await estimate(yosys, this.#source(), this.core.target.name);
    const { luts, flipFlops, carries, dsps, blockRams } = measured;
    return { luts, flipFlops, carries, dsps, blockRams };
  }

  #filesIn(hdl: Hdl): Files {
    return hdl === this.core.hdl ? this.files : render({ ...this.core, hdl }).files();
  }

  #source(): Source {
    const { name } = this.core;
    return { top: name, verilog: this.#filesIn('verilog')[`${name}.v`] ?? '' };
  }
}

/** The resources that have grown past a budget. */
export function checkBudget(measured: Resources, budget: Resources | undefined): string[] {
  if (!budget) return ['There is no budget. Record one with TAPWRIGHT_BUDGETS=update.'];
  return (Object.keys(RESOURCE_LABELS) as (keyof Resources)[])
    .filter((kind) => !(measured[kind] <= budget[kind]))
    .map((kind) => `${RESOURCE_LABELS[kind]} grew from ${budget[kind]} to ${measured[kind]}.`);
}
