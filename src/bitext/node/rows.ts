/**
 * The lines of a file of pairs as rows of cells. Plain files have tabs or ` ||| ` between the cells,
 * and their quotation marks are text. A spreadsheet's have commas or semicolons, or tabs and quotation
 * marks around every cell; csv-parse reads those, and is loaded only for them.
 */
import { EspalierError } from '../../base/errors.js';
import type { Line } from '../../node/corpus/read-lines.js';
import { isHeader } from '../columns.js';
import { badPair } from '../pair.js';

export interface PairRow {
  /** None for a blank line. */
  cells: string[] | EspalierError;
  /** Of its first line, from 1. */
  line: number;
}

/** Says a message once for each kind. */
export type WarnOnce = (kind: string, line: number, message: string) => void;

type ParseCsv = typeof import('csv-parse/sync').parse;

const DELIMITER_NAMES = { ';': 'semicolon', ',': 'comma', '\t': 'tab' };
type Delimiter = keyof typeof DELIMITER_NAMES;

/** A quotation mark that is still open after this many lines was never meant to open a cell. */
const MOST_LINES_IN_ROW = 20;
const LONGEST_QUOTED = 10_000;
const QUOTED = /^"(?:[^"]|"")*"$/;

const NAME_IT_CSV =
  '; if its columns have commas or semicolons between them, end the file name in .csv';
const SAVE_AS_CSV = '; if a quoted cell runs over several lines, save the file as CSV';

const isQuoted = (cell: string): boolean => cell.length < LONGEST_QUOTED && QUOTED.test(cell);
const isPlain = (text: string): boolean => text.includes('\t') || text.includes(' ||| ');

/** Numbers need no quotation marks. In tokenized text, a space follows a mark that is a word. */
function hasOnlyQuotedCells(text: string): boolean {
  const cells = text.split('\t').filter((cell) => !/^\d*$/.test(cell));
  return cells.length > 1 && cells.every((cell) => isQuoted(cell) && cell[1] !== ' ');
}

/** As in a row of CSV whose text has a tab. */
function hasTabsOnlyInQuotes(text: string): boolean {
  return /"[,;]"/.test(text) && !isPlain(text.replace(/"[^"]*"/g, ''));
}

/** Delimiters that running text would not have: no space follows, and they are not inside a number. */
function tightDelimiters(text: string, delimiter: Delimiter): number {
  const bare = text.replace(/"[^"]*"/g, '""').replace(/\d,\d{3}\b/g, '0');
  return bare.split(delimiter).filter((after, i) => i > 0 && !after.startsWith(' ')).length;
}

class RowReader {
  /** `plain` or a delimiter, once a line has shown which. */
  private dialect: 'plain' | Delimiter | undefined;
  /** How many cells the first row of a CSV file has. */
  private width = 0;
  private parseCsv: ParseCsv | undefined;
  /** Lines that no row has taken yet: those of a cell whose quotation mark is still open. */
  private readonly pending: Line[] = [];

  constructor(
    private readonly isNamedCsv: boolean,
    private readonly warn: WarnOnce,
  ) {}

  /** The rows that this line completes. Without a line, all that are left. */
  async rowsAfter(next?: Line): Promise<PairRow[]> {
    const { pending } = this;
    if (next) pending.push(next);
    const rows: PairRow[] = [];
    while (pending.length > 0) {
      const [{ text, line }] = pending;
      if (
        this.dialect !== 'plain' &&
        (this.dialect || this.isNamedCsv || text.includes('"') || !isPlain(text))
      ) {
        this.parseCsv ??= (await import('csv-parse/sync')).parse;
      }
      const cells = this.cellsOf(pending.map((part) => part.text).join('\n'), line);
      const isOpen = cells === 'open';
      if (isOpen && next && pending.length < MOST_LINES_IN_ROW) break;
      rows.push({
        line,
        cells: isOpen ? badPair('a quotation mark opens a cell and is never closed') : cells,
      });
      // After a bad row, the lines that it had swallowed get their own turn.
      const rest = pending.splice(0).slice(Array.isArray(cells) ? Infinity : 1);
      for (const again of rest) rows.push(...(await this.rowsAfter(again)));
    }
    return rows;
  }

  private cellsOf(text: string, line: number): PairRow['cells'] | 'open' {
    if (text.trim() === '') return [];
    const declared = this.dialect ? undefined : /^"?sep=([,;])"?$/i.exec(text.trim());
    if (declared) {
      this.dialect = declared[1] as Delimiter;
      return [];
    }
    if (!this.dialect && !isPlain(text) && /^# /.test(text)) {
      this.warn(
        'comment',
        line,
        'lines that start with # above the first pair are read as comments',
      );
      return [];
    }
    if (!this.dialect && isPlain(text) && !hasTabsOnlyInQuotes(text)) {
      // A header may lack the quotation marks that its rows have.
      if (isHeader(text.split('\t'))) return this.plainCells(text, line);
      this.dialect = hasOnlyQuotedCells(text) ? '\t' : 'plain';
      if (this.dialect === '\t') {
        this.warn(
          'quotes',
          line,
          'every cell has quotation marks around it, which are not read as words',
        );
      }
    }
    // The first line was dialogue, or a stray one: the file is plain after all.
    if (isPlain(text) && !/"|\n/.test(text) && !this.isNamedCsv) this.dialect = 'plain';
    if (this.dialect === 'plain') return this.plainCells(text, line);

    const delimiter = this.dialect ?? this.delimiterOf(text);
    if (!delimiter && this.isNamedCsv) {
      return badPair('this line has no tab, comma or semicolon between two well-formed cells');
    }
    if (!delimiter) return noTab(/[,;]/.test(text) ? NAME_IT_CSV : '');
    const cells = this.split(text, delimiter);
    // Between tabs, quotation marks that do not enclose cells are text, unless the last cell is open.
    const isText = !cells || (cells === 'open' && !/(^|\t)"[^\t"]*$/.test(text));
    if (delimiter === '\t' && isText && !text.includes('\n')) return this.plainCells(text, line);
    if (cells === 'open') return cells;
    if (!cells)
      return badPair('a cell has a stray quotation mark; inside a quoted cell, write it twice');
    if (!this.dialect && !this.isNamedCsv && !text.includes('"') && !isHeader(cells)) {
      this.warn(
        'delimiter',
        line,
        `there is no tab, so the columns are cut at each ${DELIMITER_NAMES[delimiter]}`,
      );
    }
    this.dialect = delimiter;
    return delimiter === '\t' ? cells : this.ofEqualWidth(cells, delimiter);
  }

  /** Here only a doubled quotation mark inside a cell shows that a spreadsheet added the outer ones. */
  private plainCells(text: string, line: number): PairRow['cells'] {
    if (!isPlain(text)) return noTab(/^"[^"]*$|^[^"]*"$/.test(text) ? SAVE_AS_CSV : '');
    return text.split(text.includes('\t') ? '\t' : ' ||| ').map((cell) => {
      if (!isQuoted(cell)) return cell;
      if (cell.slice(1, -1).includes('""')) return cell.slice(1, -1).replaceAll('""', '"');
      if (/^"\S.*[,;]/.test(cell)) {
        this.warn(
          'quotes',
          line,
          'the quotation marks around a cell are read as words; if a spreadsheet added them, save the file as CSV',
        );
      }
      return cell;
    });
  }

  private delimiterOf(text: string): Delimiter | undefined {
    const [best] = ([';', ','] as const)
      .map((delimiter) => ({
        delimiter,
        cells: this.split(text, delimiter),
        tight: tightDelimiters(text, delimiter),
      }))
      .filter(({ cells, tight }) => {
        if (cells === 'open') return this.isNamedCsv || tight > 0;
        if (!cells || cells.length < 2) return false;
        return this.isNamedCsv || tight > 0 || isHeader(cells) || /"[,;] +"/.test(text);
      })
      .sort((a, b) => b.tight - a.tight);
    return best?.delimiter;
  }

  /** Null if the text is not one row with this delimiter. */
  private split(text: string, delimiter: Delimiter): string[] | 'open' | null {
    try {
      const rows = this.parseCsv!(text, { delimiter, trim: true, record_delimiter: '\n' });
      return rows.length === 1 ? rows[0].map((cell) => cell.replace(/[\t\r\n]+/g, ' ')) : null;
    } catch (error) {
      const { code } = error as { code?: string };
      if (code === 'CSV_QUOTE_NOT_CLOSED') return 'open';
      // A quotation mark in the middle of an unquoted cell is text.
      if (code !== 'INVALID_OPENING_QUOTE' || text.includes('\n')) return null;
      const cells = text.split(delimiter);
      return cells.some((cell) => cell.trimStart().startsWith('"')) ? null : cells;
    }
  }

  /** A row with more cells than the first has a delimiter in its text, and would be misread. */
  private ofEqualWidth(cells: string[], delimiter: Delimiter): PairRow['cells'] {
    const filled = cells.findLastIndex((cell) => cell !== '') + 1;
    if (filled === 0) return [];
    this.width ||= cells.length;
    if (cells.length > 1 && filled <= this.width) return cells;
    const name = DELIMITER_NAMES[delimiter];
    return badPair(
      cells.length === 1
        ? `this line has no ${name} between the English and its translation`
        : `this row has ${filled} cells, but the first has ${this.width}; put quotation marks around a cell with a ${name} in it`,
    );
  }
}

function noTab(hint: string): EspalierError {
  return badPair(`this line has no tab between the English and its translation${hint}`);
}

/** Gives each row as soon as it is whole. `file` is the name of the lines' source. */
export async function* readRows(
  lines: AsyncIterable<Line | EspalierError>,
  file: string,
  warn: WarnOnce,
): AsyncIterable<PairRow> {
  const reader = new RowReader(/\.csv(\.gz)?$/i.test(file), warn);
  for await (const line of lines) {
    if (!(line instanceof EspalierError)) yield* await reader.rowsAfter(line);
    else yield* [...(await reader.rowsAfter()), { cells: line, line: line.place.line! }];
  }
  yield* await reader.rowsAfter();
}
