/** Paragraphs, tables and numbers as the docs show them. A missing figure is a dash. */

const MISSING = '–';

/** Prints one block, from its lines. */
export function print(...lines) {
  console.log(lines.join('\n') + '\n');
}

/** `columns` maps each heading to a function from a row to its cell. The first `labels` are text. */
export function printTable(rows, columns, { labels = 1 } = {}) {
  const headings = Object.keys(columns);
  const line = (cells) => `| ${cells.join(' | ')} |`;
  print(
    line(headings),
    line(headings.map((_, i) => (i < labels ? '---' : '--:'))),
    ...rows.map((row) => line(headings.map((heading) => columns[heading](row) ?? MISSING))),
  );
}

export function number(value, digits = 0, unit = '') {
  if (!Number.isFinite(value)) return MISSING;
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value.toLocaleString('en-US', places) + unit;
}

export const percentage = (value) => number(value, 2);
export const seconds = (value) => number(value, value < 10 ? 2 : 1, ' s');
export const milliseconds = (value) => number(value * 1000, value < 0.01 ? 2 : 1, ' ms');
export const megabytes = (bytes, digits = 0) => number(bytes / 1e6, digits, ' MB');
export const ratio = (value) => number(value, value < 10 ? 2 : 1, '×');
