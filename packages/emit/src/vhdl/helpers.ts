import type { Namespace } from '@tapwright/core';
import { INDENT } from '../hdl/layout.js';
import type { Paragraph } from '../hdl/layout.js';
import type { Type } from './syntax.js';

const DEFINITIONS = {
  flag: (name: string) => `
function ${name}(condition : boolean) return std_logic is
begin
  if condition then return '1'; else return '0'; end if;
end function;`,

  pick: (name: string, type: Type) => `
function ${name}(condition : std_logic; if_high, if_low : ${type}) return ${type} is
begin
  if condition = '1' then return if_high; else return if_low; end if;
end function;`,

  low_bits: (name: string) => `
-- Unlike resize, this does not keep the sign bit.
function ${name}(value : signed; width : positive) return signed is
begin
  return signed(resize(unsigned(value), width));
end function;`,

  index: (name: string) => `
-- An address may be anything while its word is not needed, which must not stop a simulation.
function ${name}(address : unsigned; depth : positive) return natural is
begin
  -- pragma translate_off
  if is_x(std_logic_vector(address)) or address >= depth then return 0; end if;
  -- pragma translate_on
  return to_integer(address);
end function;`,
} satisfies Record<string, (name: string, type: Type) => string>;

type Helper = keyof typeof DEFINITIONS;

/** The few functions that expressions need. Each core declares those that it uses, and no package. */
export class Helpers {
  readonly #names: ReadonlyMap<string, string>;
  readonly #used = new Set<string>();

  constructor(names: Namespace) {
    this.#names = new Map(Object.keys(DEFINITIONS).map((helper) => [helper, names.claim(helper)]));
  }

  /** `type` picks among overloads. */
  call(helper: Helper, operands: readonly (string | number)[], type: Type = 'std_logic'): string {
    const name = this.#names.get(helper) ?? helper;
    this.#used.add(DEFINITIONS[helper](name, type).trim());
    return `${name}(${operands.join(', ')})`;
  }

  declarations(): Paragraph[] {
    return [...this.#used].map((text) => text.split('\n').map((line) => INDENT + line));
  }
}
