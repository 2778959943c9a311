/** Substitution matrices, as NCBI writes them or as a spreadsheet does. */
import { check, isObject, ofType, oneOf } from '../base/check-options.js';
import { EspalierError, type Place } from '../base/errors.js';

/** A substitution matrix: what it costs or scores to align two letters. */
export interface Matrix {
  /** Whether like letters have high `scores` or low `costs`. */
  kind: 'scores' | 'costs';
  /** One character for each row and column. */
  letters: string;
  /** Square and symmetric. */
  values: readonly (readonly number[])[];
}

/** The options of `readMatrix`. */
export interface MatrixOptions {
  /** Whether the numbers are scores, where more is better, or costs. */
  kind: Matrix['kind'];
  /** What messages call the text. */
  file?: string;
}

const MOST_LETTERS = 94;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const LETTER = /^[!-~]$/;

function refuse(reason: string, place: Place = {}): never {
  throw new EspalierError('bad-file', reason, place);
}

/** A comma between digits is a decimal comma, unless a comma also ends the line's first cell. */
function cellsOf(line: string): string[] {
  const text = line
    .normalize('NFKC')
    .replace(/["'\u201c\u201d]/g, '')
    .replace(/[\u2212\u2013]/g, '-')
    .trim();
  const hasDecimalCommas = /\d,\d/.test(text) && !/^[^\s;,]*\s*,/.test(text);
  return text
    .split(hasDecimalCommas ? /[\s;]+/ : /[\s;,]+/)
    .filter((cell) => cell !== '')
    .map((cell) => cell.replace(/^([-+]?\d+),/, '$1.'));
}

/** The letters that end a line, if it has two or more. Any words before them fill the corner. */
function headingOf(cells: string[]): string | undefined {
  const letters = cells.slice(cells.findLastIndex((cell) => !LETTER.test(cell)) + 1).join('');
  return letters.length > 1 && !/\d/.test(letters) ? letters.toUpperCase() : undefined;
}

/** A corner such as `x` or `a / b` looks like letters, but only the last letters have rows. */
function withoutCorner(heading: string, rows: string[][]): string {
  const letters = heading.slice(-rows.length);
  const width = rows.reduce((most, cells) => Math.max(most, cells.length - 1), 0);
  const fits = rows.every(([first]) => letters.includes(first.toUpperCase()));
  return fits && width === rows.length ? letters : heading;
}

function isRow(cells: string[] = []): boolean {
  return cells.length > 1 && LETTER.test(cells[0]) && NUMBER.test(cells[1]);
}

/**
 * A line of letters, then for each letter a line with it and its numbers: all, or those up to the
 * diagonal. `#` starts a comment, and a title may stand above the letters.
 */
export function readMatrix(text: string, options: MatrixOptions): Matrix {
  check('the text', text, ofType('string'));
  check('the options', options, {
    expected: "{kind: 'scores'} or {kind: 'costs'}",
    accepts: (value) => isObject(value) && oneOf(['scores', 'costs']).accepts(value.kind),
  });
  const { kind, file } = options;
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, i) => ({ cells: cellsOf(line.replace(/#.*/, '')), place: { file, line: i + 1 } }))
    .filter(({ cells }) => cells.length > 0);
  const headings = [...lines.keys()].filter((i) => headingOf(lines[i].cells));
  // A title may end in letters too.
  const start = headings.find((i) => isRow(lines[i + 1]?.cells)) ?? headings.at(0);
  if (start === undefined)
    refuse('this is no matrix: it has no line of letters, such as "A C G T"', { file });
  const heading = headingOf(lines[start].cells)!;
  const body = lines.slice(start + 1);
  const letters = withoutCorner(
    heading,
    body.map(({ cells }) => cells),
  );
  checkLetters(letters, lines[start].place);

  const rows = new Map<string, number[]>();
  for (const { cells, place } of body) {
    const [letter, numbers] = [cells[0].toUpperCase(), cells.slice(1)];
    const index = letter.length === 1 ? letters.indexOf(letter) : -1;
    if (index < 0) refuse(`a row must start with one of ${letters}, not "${cells[0]}"`, place);
    if (rows.has(letter)) refuse(`this is a second row for ${letter}`, place);
    if (numbers.length !== letters.length && numbers.length !== index + 1) {
      refuse(`the row for ${letter} has ${numbers.length} numbers, not ${letters.length}`, place);
    }
    const odd = numbers.find((cell) => !NUMBER.test(cell));
    if (odd) refuse(`"${odd}" in the row for ${letter} is not a number`, place);
    rows.set(letter, numbers.map(Number));
  }
  const given = [...letters].map(
    (x) => rows.get(x) ?? refuse(`there is no row for ${x}`, { file }),
  );
  const values = given.map((row, x) => given.map((other, y) => row[y] ?? other[x]));
  return checkMatrix({ kind, letters, values }, { file });
}

function checkLetters(letters: string, place: Place): void {
  if (letters.length > MOST_LETTERS) refuse(`a matrix has at most ${MOST_LETTERS} letters`, place);
  const twice = [...letters].find((letter, i) => letters.indexOf(letter) !== i);
  if (twice) refuse(`the matrix has the letter ${twice} twice`, place);
}

export function checkMatrix(matrix: Matrix, place: Place = {}): Matrix {
  const { letters, values } = matrix;
  checkLetters(letters.toUpperCase(), place);
  const isWholeRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length === letters.length && row.every(Number.isFinite);
  if (values.length !== letters.length || !values.every(isWholeRow)) {
    refuse(`the matrix needs ${letters.length} rows of as many finite numbers`, place);
  }
  values.forEach((row, x) => {
    const y = row.findIndex((value, y) => value !== values[y][x]);
    if (y < 0) return;
    const entry = (a: number, b: number): string =>
      `${letters[a]} against ${letters[b]} is ${values[a][b]}`;
    refuse(`the matrix is not symmetric: ${entry(x, y)}, but ${entry(y, x)}`, place);
  });
  return matrix;
}
