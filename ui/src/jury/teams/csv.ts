// Writes tables as CSV.

/** A spreadsheet would run a cell that begins like a formula, so such a cell gets an apostrophe. */
const cell = (text: string) => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;

export const tableText = (rows: string[][], separator: string) =>
  rows.map((row) => `${row.map(cell).join(separator)}\r\n`).join('');

export function downloadCsv(name: string, rows: string[][]): void {
  // The byte-order mark tells Excel that this is UTF-8.
  const text = `\uFEFF${tableText(rows, ',')}`;
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
