import { at, groupBy } from '@tapwright/core';
import type { Setting } from '../types.js';
import { BranchingMap } from './branches.js';
import type { Budget } from './refusals.js';
import { isKnown, mayBeEqual, newGap } from './spellings.js';
import { undecided } from './values.js';
import type { Targets, Value } from './values.js';

/** A project's IP and a block design's cells have names of their own. */
export type Home = 'project' | 'block design';
export type Settings = ReadonlyMap<string, Setting>;

export interface Cell {
  readonly name: Value;
  readonly home: Home;
  readonly ip: 'FIR Compiler' | 'other' | 'unknown';
  /** How many cells were made before it. */
  readonly order: number;
  /** The count of moves when it was made. Between two moves, a name means one cell. */
  readonly place: number;
  /** It may lie in a hierarchy, whose name then stands in front of its own. */
  readonly mayBeNested: boolean;
}

/** The cells that a script has made so far, and their settings. */
export class Design {
  readonly settings = new BranchingMap<Cell, Settings>(commonSettings);
  readonly filters: Cell[] = [];
  /** The names of parts that the script states. */
  readonly parts = new Set<string>();
  /** The script may have left before here, so the cells made before then may stay as they are. */
  cellsBeforeExit = 0;
  /** The cells before this one are out of reach of the procedure that is read, but for their names. */
  firstReachable = 0;
  readonly #budget: Budget;
  readonly #byLastName = new Map<string, Cell[]>();
  #count = 0;
  #place = 0;
  #hasHierarchy = false;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  get count(): number {
    return this.#count;
  }

  /** Notes a change to another project, design or level of the hierarchy. */
  move(to: 'hierarchy' | 'design'): void {
    this.#place++;
    this.#hasHierarchy = to === 'hierarchy';
  }

  create(name: Value, home: Home, ip: Cell['ip']): Cell {
    // Branches that make the same name make one cell, whose settings are then compared.
    let cell = this.#namesakes(name.spelling, name.line).find(
      (earlier) =>
        earlier.name.spelling === name.spelling &&
        earlier.home === home &&
        earlier.ip === ip &&
        earlier.place === this.#place &&
        earlier.order >= this.cellsBeforeExit,
    );
    if (!cell) {
      const mayBeNested = home === 'block design' && this.#hasHierarchy;
      cell = { name, home, ip, order: this.#count++, place: this.#place, mayBeNested };
      this.addName(cell, name);
      if (ip === 'FIR Compiler') this.filters.push(cell);
    }
    this.settings.set(cell, new Map());
    return cell;
  }

  addName(cell: Cell, { spelling, line }: Value): void {
    this.#byLastName.set(lastName(spelling), [...this.#namesakes(spelling, line), cell]);
  }

  /** The cells that a name or a pattern with `*` stands for. */
  find(name: string, home: Home | undefined, line: number): Targets {
    const path = withoutRoot(name);
    const isAtHome = (cell: Cell): boolean => home === undefined || cell.home === home;
    const named = this.#namesakes(path, line).filter(
      (cell) => isAtHome(cell) && this.settings.get(cell) && answersTo(cell, path),
    );
    const here = named.filter(
      (cell) => cell.place === this.#place && withoutRoot(cell.name.spelling) === path,
    );
    if (here.length > 0)
      return { sure: here.filter((cell) => isLastOfIp(cell, here)), possible: [] };
    if (named.length === 1) return { sure: named, possible: [] };
    if (named.length > 1) return { sure: [], possible: named };
    return this.#matching(path, this.reachableFilters(line).filter(isAtHome));
  }

  reachableFilters(line: number): Cell[] {
    this.#budget.spend(this.filters.length, line);
    return this.filters.filter(
      (cell) => cell.order >= this.firstReachable && this.settings.get(cell),
    );
  }

  configure(cell: Cell, changes: Settings, isSure: boolean, line: number): void {
    const before = this.settings.get(cell);
    if (!before) return;
    this.#budget.spend((before.size + changes.size) / 8, line);
    const after = new Map([...before, ...changes]);
    const isReached = isSure && cell.order >= this.cellsBeforeExit;
    this.settings.set(cell, isReached ? after : commonSettings([before, after]));
  }

  #namesakes(spelling: string, line: number): Cell[] {
    const cells = this.#byLastName.get(lastName(spelling)) ?? [];
    this.#budget.spend(cells.length, line);
    return cells;
  }

  #matching(pattern: string, filters: readonly Cell[]): Targets {
    const spelling = pattern.replace(/[*?]/g, newGap);
    const matches = filters.filter(
      (cell) =>
        mayBeEqual(spelling, withoutRoot(cell.name.spelling)) ||
        (cell.mayBeNested && mayBeEqual(lastName(spelling), lastName(cell.name.spelling))),
    );
    const isSure = ({ name, place }: Cell): boolean =>
      isKnown(pattern + name.spelling) &&
      !/[?/]/.test(pattern + name.spelling) &&
      place === this.#place;
    return { sure: matches.filter(isSure), possible: matches.filter((cell) => !isSure(cell)) };
  }
}

function withoutRoot(path: string): string {
  return path.replace(/^\//, '');
}

function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Whether a path that ends in one of the cell's names can lead to it. */
function answersTo(cell: Cell, path: string): boolean {
  const own = withoutRoot(cell.name.spelling);
  const isRenamed = lastName(own) !== lastName(path);
  return isRenamed || own === path || (cell.mayBeNested && path.endsWith(`/${own}`));
}

function isLastOfIp(cell: Cell, cells: readonly Cell[]): boolean {
  return cells.findLast(({ ip }) => ip === cell.ip) === cell;
}

/** The settings that hold whichever choice is true. A cell that was never made is no choice. */
function commonSettings(choices: readonly (Settings | undefined)[]): Settings {
  const made = choices.filter((choice) => choice !== undefined);
  const entries = made.flatMap((settings) => [...settings]);
  return new Map(
    [...groupBy(entries, ([key]) => key)].map(([key, group]) => {
      const settings = group.map(([, setting]) => setting);
      const last = at(settings, -1);
      const agree = settings.every(
        (setting) => 'text' in setting === 'text' in last && sourceOf(setting) === sourceOf(last),
      );
      if (agree && settings.length === made.length) return [key, last];
      return [key, { computed: undecided(settings.map(sourceOf)), line: last.line }];
    }),
  );
}

function sourceOf(setting: Setting): string {
  return 'text' in setting ? setting.text : setting.computed;
}
