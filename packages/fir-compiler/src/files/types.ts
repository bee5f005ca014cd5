/** A value as the file has it, or why it is unknown. */
export type Setting =
  | { readonly text: string; readonly line?: number }
  | { readonly computed: string; readonly line?: number };

/** One FIR Compiler of a file. The keys of its maps and sets are in lower case. */
export interface Instance {
  /** The module's or cell's name, as written. */
  readonly name: string;
  /** By key, without `CONFIG.` in front. */
  readonly settings: ReadonlyMap<string, Setting>;
  /** What Vivado worked out from the settings. A script has none. */
  readonly derived: ReadonlyMap<string, string>;
  /** The project's part. A script gives at most `device`, which is then the part's whole name. */
  readonly part: ReadonlyMap<string, string>;
  /** A script makes it as a cell, so its widths may come from upstream. */
  readonly isInBlockDesign: boolean;
  /** The keys with `KEY.VALUE_SRC USER` in a script, or with the source "user" in an .xci. */
  readonly userSet: ReadonlySet<string>;
}
