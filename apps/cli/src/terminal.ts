import type { Fact } from '@tapwright/core';
import type { Progress } from '@tapwright/flow';

const CLEAR_LINE = '\r\x1b[K';
/** A log gets a line this often while a task runs. A terminal's line is redrawn more often. */
const LOG_INTERVAL_MS = 15_000;
const REDRAW_INTERVAL_MS = 250;
const TEXT_COLUMNS = 100;

let status: { task: string; note?: string; since: number; timer: NodeJS.Timeout } | undefined;

function showStatus(): void {
  if (!status) return;
  const seconds = Math.floor((Date.now() - status.since) / 1000);
  const details = [status.note, seconds > 0 ? `${seconds} s` : ''].filter(Boolean).join(', ');
  const text = `${status.task}... ${details}`.trimEnd();
  const { stderr } = process;
  stderr.write(stderr.isTTY ? CLEAR_LINE + text.slice(0, stderr.columns - 1) : `${text}\n`);
}

export function endProgress(): void {
  if (!status) return;
  clearInterval(status.timer);
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  status = undefined;
}

/** What the messages of the moment are about, such as one core of a project. */
let subject = '';

export async function about<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  subject = `${name}: `;
  try {
    return await work();
  } finally {
    subject = '';
  }
}

export const progress: Progress = (step, note) => {
  const task = subject + step;
  if (status?.task === task) {
    status.note = note;
    return;
  }
  endProgress();
  const interval = process.stderr.isTTY ? REDRAW_INTERVAL_MS : LOG_INTERVAL_MS;
  status = { task, since: Date.now(), timer: setInterval(showStatus, interval).unref() };
  showStatus();
};

function report(kind: string, message: string): void {
  const start = status && process.stderr.isTTY ? CLEAR_LINE : '';
  process.stderr.write(`${start}${kind}: ${subject}${message}\n`);
}

export function note(message: string): void {
  report('note', message);
}

export function warn(message: string): void {
  report('warning', message);
}

export function complain(message: string): void {
  report('error', message);
}

export function print(text: string): void {
  endProgress();
  process.stdout.write(`${text}\n`);
}

/** Integers keep all their digits. */
export function printJson(value: unknown): void {
  const marked = JSON.stringify(
    value,
    (_, item: unknown) => (typeof item === 'bigint' ? `\0${item}` : item),
    2,
  );
  print(marked.replace(/"\\u0000(-?\d+)"/g, '$1'));
}

/** Labels in one column, and values wrapped beside them. */
export function factLines(facts: readonly Fact[], indent = '  '): string {
  const width = Math.max(...facts.map(({ label }) => label.length));
  const room = Math.max(40, TEXT_COLUMNS - indent.length - width - 2);
  const pieces = new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, 'g');
  return facts
    .flatMap(({ label, value }) =>
      (value.match(pieces) ?? ['']).map((line, index) =>
        `${indent}${(index === 0 ? label : '').padEnd(width)}  ${line}`.trimEnd(),
      ),
    )
    .join('\n');
}

/** Rows in columns. The last is text, and the others are aligned like numbers. */
export function tableLines(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number, { length }: readonly string[]): string =>
    column < length - 1 ? cell.padStart(widthOf(column)) : cell;
  return rows.map((row) => `  ${row.map(pad).join('  ')}`).join('\n');
}
