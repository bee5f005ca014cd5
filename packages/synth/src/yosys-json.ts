/** The parts of Yosys's `write_json` format that the importer reads. */

/** A net's number, or one of the constants "0", "1", "x" and "z". */
export type NetBit = number | string;

export interface Cell {
  readonly type: string;
  /** Numbers are binary digits, the highest first. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly port_directions?: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, readonly NetBit[]>>;
}

export interface Module {
  readonly ports: Readonly<
    Record<string, { readonly direction: string; readonly bits: readonly NetBit[] }>
  >;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<
    Record<string, { readonly bits: readonly NetBit[]; readonly attributes: { init?: string } }>
  >;
}

export interface Netlist {
  /** Names the release of Yosys. */
  readonly creator: string;
  readonly modules: Readonly<Record<string, Module>>;
}

/** Binary digits as a number. Undefined ones count as zeros. */
export function binary(digits: string): bigint {
  return BigInt(`0b0${digits.replace(/[^1]/g, '0')}`);
}

export function parameter(cell: Cell, name: string): number {
  return Number(binary(cell.parameters[name] ?? ''));
}

export function connection(cell: Cell, port: string): readonly NetBit[] {
  return cell.connections[port] ?? [];
}
