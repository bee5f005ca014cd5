import Papa from 'papaparse';

/** A table with a heading. Text that a spreadsheet would take for a formula stays text. */
export function csvText(rows: readonly object[]): string {
  return `${Papa.unparse([...rows], { newline: '\n', escapeFormulae: true })}\n`;
}
