const COLUMNS = 100;

/** Breaks text at spaces so that lines fit. Lines after the first start with `continuation`. */
export function wrapLine(text: string, continuation: string): string[] {
  if (text.length <= COLUMNS) return [text];
  const lines: string[] = [];
  let line = '';
  for (const word of text.match(/\s*\S+/g) ?? []) {
    if (line === '' || line.length + word.length <= COLUMNS) {
      line += word;
    } else {
      lines.push(line);
      line = continuation + word.trimStart();
    }
  }
  return [...lines, line];
}

/** Pads each column but the last to its longest cell. */
export function alignColumns(rows: readonly (readonly string[])[]): string[][] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  return rows.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell)),
  );
}

/** Keeps text from outside on one line, so that it cannot escape from a comment or a table cell. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Cs}\p{Noncharacter_Code_Point}]+/gu, ' ');
}
