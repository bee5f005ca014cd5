import type { Check, Fact, Plot, Resources } from '@tapwright/core';
import type { Settings } from '../parameters/settings.js';

export const CATALOG_VERSION = 1;

/** `catalog.json`. */
export interface Catalog {
  readonly formatVersion: typeof CATALOG_VERSION;
  readonly generator: { readonly name: string; readonly version: string };
  readonly title: string;
  readonly cores: readonly CatalogEntry[];
  /** The files of the pages themselves, so that a later build can remove those that it outdates. */
  readonly siteFiles: readonly string[];
}

interface Identity {
  /** Names its folder under `cores`, and its file under `views`. */
  readonly id: string;
  readonly kernel: string;
  readonly arch?: string;
  readonly preset?: string;
}

/** A core that could not be built, or did not pass. It has no files. */
export interface FailedEntry extends Identity {
  readonly status: 'failed';
  readonly failures: readonly string[];
}

export interface PassedEntry extends Identity {
  readonly status: 'passed';
  /** False if it was compared only with its own model. Catalogs of the first release lack it. */
  readonly isVerified?: boolean;
  readonly arch: string;
  /** The module's name. */
  readonly name: string;
  readonly vlnv: string;
  readonly title: string;
  readonly description: string;
  /** The package that has its architecture. */
  readonly plugin: string;
  readonly target: string;
  readonly hdl: string;
  /** The same for cores that compute the same, on the same target. */
  readonly problem: string;
  readonly clocksPerSample: number;
  readonly latency: number;
  readonly resources: Resources;
  /** LUTs, with hard blocks at their prices. */
  readonly area: number;
  readonly paper?: string;
  readonly published?: readonly Fact[];
  /** In its folder. The core's HDL comes first. */
  readonly files: readonly string[];
}

export type CatalogEntry = PassedEntry | FailedEntry;

/** The sections of a circuit, and the signals between them. */
export interface BlockDiagram {
  readonly blocks: readonly {
    readonly title: string;
    readonly role: 'port' | 'datapath' | 'control' | 'interface';
    /** What it is made of, such as "3 adders". */
    readonly parts: readonly string[];
  }[];
  /** `from` and `to` are positions in `blocks`. A wire that has data counts only those bits. */
  readonly wires: readonly {
    readonly from: number;
    readonly to: number;
    readonly bits: number;
    readonly isData: boolean;
  }[];
}

/** The ports on some clocks of a simulation. */
export interface Waveform {
  /** In order, but a long wait is left out. */
  readonly clocks: readonly number[];
  readonly signals: readonly {
    readonly name: string;
    readonly isFlag: boolean;
    /** For each clock, in decimal. Empty where the value means nothing. */
    readonly values: readonly string[];
  }[];
}

/** What a page shows of a core, besides its entry and its files. */
export interface CoreView {
  /** The module's name. */
  readonly name: string;
  readonly formula: string;
  readonly facts: readonly Fact[];
  /** Our own figures, to stand beside a paper's. */
  readonly figures: readonly Fact[];
  readonly checks: readonly (Check & { readonly label: string })[];
  /** How it compares with its kernel. */
  readonly accuracy?: { readonly isVerified: boolean; readonly facts: readonly Fact[] };
  readonly settings: Settings;
  readonly command: string;
  readonly plots: readonly Plot[];
  readonly diagram: BlockDiagram;
  readonly waveform: Waveform;
}
