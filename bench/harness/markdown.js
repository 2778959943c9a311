/**
 * Paragraphs, tables and numbers as the docs show them. `null` is a figure that does not apply, such
 * as an absent peer's, and prints as a dash. `undefined` and `NaN` are faults and print as themselves,
 * so that a reader and the test of the parts see them.
 */

const MISSING = '–';

/** Prints one block, from its lines. */
export function print(...lines) {
  console.log(lines.join('\n') + '\n');
}

/** `columns` maps each heading to a function from a row to its cell. The first `labels` are text. */
export function printTable(rows, columns, { labels = 1 } = {}) {
  const headings = Object.keys(columns);
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const cell = (value) => (value === null ? MISSING : String(value));
  print(
    line(headings),
    line(headings.map((_, i) => (i < labels ? '---' : '--:'))),
    ...rows.map((row) => line(headings.map((heading) => cell(columns[heading](row))))),
  );
}

export function number(value, digits = 0, unit = '') {
  if (value === null) return MISSING;
  if (typeof value !== 'number') return String(value);
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value.toLocaleString('en-US', places) + unit;
}

/** `value` times `factor`, or null if `value` is. */
export const scaled = (value, factor) => (value === null ? null : value * factor);

export const percentage = (value) => number(value, 2);
export const seconds = (value) => number(value, value < 10 ? 2 : 1, ' s');
export const milliseconds = (value) => number(scaled(value, 1000), value < 0.01 ? 2 : 1, ' ms');
export const megabytes = (bytes, digits = 0) => number(scaled(bytes, 1e-6), digits, ' MB');
export const ratio = (value) => number(value, value < 10 ? 2 : 1, '×');
