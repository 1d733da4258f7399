// Writes tables as CSV.

import { saveText } from '$lib/save';

/** A spreadsheet would run a cell that begins like a formula, so such a cell gets an apostrophe. */
const cell = (text: string) => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

export const tableText = (rows: string[][], separator: string) =>
  rows.map((row) => `${row.map(cell).join(separator)}\r\n`).join('');

export function downloadCsv(name: string, rows: string[][], onsaved: () => void): void {
  // The byte-order mark tells Excel that this is UTF-8.
  saveText(name, `\uFEFF${tableText(rows, ',')}`, 'text/csv', onsaved);
}
