/**
 * CSV as spreadsheets save it, as a stream. Each row is a document, whose text is in one column.
 * That column's name tells which row is the header, and so which separator the file has.
 */
import { parse } from 'csv-parse/browser/esm/sync';
import { EspalierError } from '../base/errors.js';
import { uniqueNamer, type Unit } from './unit.js';

/** Of two that fit equally well, the first is taken. */
const SEPARATORS = ['\t', ';', ',', '|'];
/** For a file of one column, in which a comma is text. */
const NO_SEPARATOR = '\0';
/** The header is looked for in this many characters, and this many rows. */
const HEAD = { characters: 1 << 16, rows: 100 };
const LONGEST_ROW = 10_000_000;

interface Layout {
  /** What stands between two cells. */
  separator: string;
  /** The header's cells, trimmed. */
  header: string[];
  /** How many rows come before the first document's. */
  skipped: number;
}

/** `isOpen` says that the text ends inside a quoted cell, whose row is then left out. */
function rowsOf(text: string, separator: string): { rows: string[][]; isOpen: boolean } {
  const rows: string[][] = [];
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: separator !== '\t',
      on_record: (row: string[]) => (rows.push(row), null),
    });
    return { rows, isOpen: false };
  } catch (error) {
    if ((error as { code?: string }).code === 'CSV_QUOTE_NOT_CLOSED') return { rows, isOpen: true };
    throw new EspalierError('bad-file', `this is not CSV: ${(error as Error).message}`);
  }
}

const filled = (cells: string[]): string[] => cells.filter((cell) => cell.trim() !== '');
const lineBreaks = (cells: string[]): number => cells.join('').split('\n').length - 1;
const keyOf = (name: string): string => name.trim().normalize().toLowerCase();

/** Prose that is cut at its commas may hold a column's name too, but the rows after it differ in width. */
function headsTable(rows: string[][], at: number): boolean {
  const later = rows.slice(at + 1).filter((row) => filled(row).length > 0);
  const fitting = later.filter((row) => row.length === rows[at].length);
  return filled(rows[at]).length > 1 && fitting.length >= Math.max(1, later.length / 2);
}

/** A form's columns are named by whole questions, so long cells count if the rows after them fit. */
function mayBeHeader(rows: string[][], at: number): boolean {
  const longest = headsTable(rows, at) ? 500 : 60;
  return rows[at].every((cell) => cell.length <= longest);
}

function layoutOf(head: string, field: string): Layout {
  const declared = /^"?sep=(.)"?[ \t]*\n/i.exec(head)?.[1];
  const tables = (declared ? [declared] : [...SEPARATORS, NO_SEPARATOR]).map((separator) => ({
    separator,
    rows: rowsOf(head, separator).rows.slice(0, HEAD.rows),
  }));
  const namesField = (row: string[]): boolean => row.some((cell) => keyOf(cell) === keyOf(field));
  const fitting = tables.flatMap(({ separator, rows }) => {
    // A title may be the very word that names the column, but it stands alone in its row.
    const wide = rows.findIndex((row, i) => namesField(row) && headsTable(rows, i));
    const at = wide < 0 ? rows.findIndex(namesField) : wide;
    if (at < 0 || (rows[at].length === 1 && separator !== NO_SEPARATOR && !declared)) return [];
    const header = rows[at].map((cell) => cell.trim());
    return { separator, header, skipped: at + 1, rank: wide < 0 ? HEAD.rows + at : at };
  });
  if (fitting.length > 0) return fitting.sort((a, b) => a.rank - b.rank)[0];
  const widest = tables
    .flatMap(({ rows }) => rows.slice(0, 10).filter((_, i) => mayBeHeader(rows, i)))
    .map(filled)
    .reduce((best, row) => (row.length > best.length ? row : best), []);
  const names = widest.slice(0, 20).map((name) => JSON.stringify(name.trim()));
  const advice =
    names.length > 1
      ? `name one of ${names.join(', ')} with --field`
      : 'name the column of text with --field or, if the file has no header, give --input lines';
  throw new EspalierError('bad-file', `there is no column "${field}"; ${advice}`);
}

class CsvReader {
  /** The text that is in no row yet, with LF for every line ending. */
  private unread = '';
  /** The line on which it starts. */
  private line = 1;
  /** How long it must be for another try. Doubling that keeps the time linear in a long cell. */
  private due = HEAD.characters;
  /** Whether the last chunk ended in CR, which may be half of a line ending. */
  private afterReturn = false;
  /** Known after the first try. */
  private layout: (Layout & { column: number; names: string[] }) | undefined;

  constructor(private readonly field: string) {}

  push(chunk: string): Iterable<Unit> {
    const text = this.afterReturn && chunk[0] === '\n' ? chunk.slice(1) : chunk;
    this.afterReturn = chunk.endsWith('\r');
    this.unread += text.replace(/\r\n?/g, '\n');
    return this.unread.length < this.due ? [] : this.read(false);
  }

  /** Rows before a fault come before its error. */
  *read(isLast: boolean): Iterable<Unit> {
    if (isLast && this.unread.trim() === '') return;
    const whole = isLast ? this.unread : this.unread.slice(0, this.unread.lastIndexOf('\n') + 1);
    // Spaces after the last cell's closing quotation mark would make that mark part of the text.
    const text = whole.replace(/"[ ]{1,100}(?=\n|$)/g, '"');
    const layout = (this.layout ??= this.findLayout(text));
    const { rows, isOpen } = rowsOf(text, layout.separator);
    const first = this.line;
    for (const cells of rows) {
      const isHeader = cells.join('\n') === layout.header.join('\n');
      if (layout.skipped > 0) layout.skipped--;
      else if (filled(cells).length > 0 && !(isHeader && cells.length > 1))
        yield this.unitOf(cells);
      this.line += 1 + lineBreaks(cells);
    }
    let used = 0;
    for (let line = first; line < this.line; line++) used = whole.indexOf('\n', used) + 1;
    this.unread = isLast ? '' : this.unread.slice(used);
    this.due = Math.min(Math.max(HEAD.characters, 2 * this.unread.length), LONGEST_ROW + 1);
    const place = { line: this.line };
    if (isLast && isOpen) {
      const reason = 'a quotation mark opens a cell in this row, and is never closed';
      throw new EspalierError('bad-file', reason, place);
    }
    if (this.unread.length > LONGEST_ROW) {
      const reason =
        'this row is longer than the limit of 10,000,000 characters; a quotation mark may be left open';
      throw new EspalierError('too-large', reason, place);
    }
  }

  private findLayout(text: string): NonNullable<CsvReader['layout']> {
    const { field } = this;
    const layout = layoutOf(text.slice(0, HEAD.characters), field);
    const { header } = layout;
    const exact = header.filter((name) => name === field);
    const found = exact.length > 0 ? exact : header.filter((name) => keyOf(name) === keyOf(field));
    if (found.length > 1) {
      throw new EspalierError(
        'bad-file',
        `${found.length} columns are named "${field}"; rename one`,
      );
    }
    const unique = uniqueNamer();
    const names = header.map((name, i) => unique(name || `column_${i + 1}`));
    return { ...layout, column: header.indexOf(found[0]), names };
  }

  private unitOf(cells: string[]): Unit {
    const { header, column, names } = this.layout!;
    // Spreadsheets add empty columns without a name.
    const columns = names
      .map((name, i): [string, string] => [name, cells.at(i) ?? ''])
      .filter(([, cell], i) => i !== column && (header[i] !== '' || cell !== ''));
    const row = { line: this.line, columns: Object.fromEntries(columns) };
    if (filled(cells.slice(header.length)).length > 0) {
      const fault = `this row has ${cells.length} cells, and the header ${header.length}; a cell that holds the separator needs quotation marks`;
      return { text: '', line: this.line, row, fault };
    }
    const line = this.line + lineBreaks(cells.slice(0, column));
    return { text: cells.at(column) ?? '', line, row };
  }
}

/** A unit for each row that is not blank. `field` names the column of text, in any letter case. */
export async function* readCsv(
  chunks: AsyncIterable<string> | Iterable<string>,
  field: string,
): AsyncIterable<Unit> {
  const reader = new CsvReader(field);
  for await (const chunk of chunks) yield* reader.push(chunk);
  yield* reader.read(true);
}
