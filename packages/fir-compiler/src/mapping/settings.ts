import { flagOf, InputError, listed, quoted } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import type { Instance } from '../files/index.js';
import { DEFAULTS, isKnownSetting } from './known-settings.js';
import type { SettingName } from './known-settings.js';

const BY_BRANCH = /depending on how the script runs$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** An instance's settings, with the user's flags on top. `key` is always that of the parameter that overrides one. */
export class Settings {
  readonly instance: Instance;
  readonly overrides: Values;

  constructor(instance: Instance, overrides: Values) {
    this.instance = instance;
    this.overrides = overrides;
    const unknown = [...instance.settings.keys()].find((name) => !isKnownSetting(name));
    if (unknown === undefined) return;
    throw new InputError(
      `${this.#lineOf(unknown)}${quoted(unknown)} is no setting that this release knows, so the core might differ. If it does not matter, remove it from a copy of the file.`,
    );
  }

  has(name: SettingName): boolean {
    return this.instance.settings.has(name.toLowerCase());
  }

  isOverridden(...keys: readonly string[]): boolean {
    return keys.some((key) => this.overrides[key] !== undefined);
  }

  /** A sentence that starts with the setting's line and name. */
  refusal(name: SettingName, rest: string): InputError {
    return new InputError(`${this.#lineOf(name)}${name} ${rest}`);
  }

  text(name: SettingName, key?: string): string {
    const setting = this.instance.settings.get(name.toLowerCase());
    const wayOut = key
      ? `Give it with ${flagOf(key)}.`
      : 'Write its value into a copy of the file.';
    if (setting && 'computed' in setting) {
      const { computed } = setting;
      const cause = BY_BRANCH.test(computed)
        ? 'depends on how the script runs'
        : `is computed by ${quoted(computed)}`;
      throw this.refusal(name, `${cause}, and Tcl is never run. ${wayOut}`);
    }
    const text = setting?.text.trim() ?? DEFAULTS[name];
    if (text === undefined) throw this.refusal(name, `is not set. ${wayOut}`);
    return text;
  }

  /** One of the values that we can honour, in any letter case. */
  choice<Choice extends string>(
    name: SettingName,
    choices: readonly Choice[],
    key?: string,
  ): Choice {
    const text = this.text(name, key);
    const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
    if (choice) return choice;
    throw this.refusal(
      name,
      `is ${quoted(text)}, but only ${listed(choices, 'or')} can be built. Change it, or keep AMD's core for this filter.`,
    );
  }

  flag(name: SettingName, key?: string): boolean {
    return ['true', '1'].includes(this.choice(name, ['true', 'false', '1', '0'], key));
  }

  /** A number above zero. */
  real(name: SettingName, key?: string): number {
    const text = this.text(name, key);
    if (DECIMAL.test(text) && Number(text) > 0 && Number.isFinite(Number(text)))
      return Number(text);
    throw this.refusal(name, `is ${quoted(text)}, but it must be a number above zero.`);
  }

  integer(name: SettingName, key?: string, range = { least: 1, most: 4096 }): number {
    const given =
      key === undefined ? undefined : (this.overrides[key] as number | string | undefined);
    const text = given === undefined ? this.text(name, key) : String(given);
    const value = DECIMAL.test(text) ? Number(text) : NaN;
    if (Number.isInteger(value) && value >= range.least && value <= range.most) return value;
    const rule = `is ${quoted(text)}, but it must be a whole number from ${range.least} to ${range.most}.`;
    throw key !== undefined && given !== undefined
      ? new InputError(`${flagOf(key)} ${rule}`, key)
      : this.refusal(name, rule);
  }

  /** The user's value if there is one. Only otherwise are the settings read. */
  unlessGiven<Value>(key: string, read: () => Value): Value {
    return (this.overrides[key] as Value | undefined) ?? read();
  }

  #lineOf(name: string): string {
    const line = this.instance.settings.get(name.toLowerCase())?.line;
    return line === undefined ? '' : `Line ${line}: `;
  }
}
