/** Which cells of a file's rows hold the pair: there may be a header row, and a column of numbers first. */
import { LINK, splitAtSpaces, wordsOf, type Pair } from './pair.js';

const ID_HEADING = /^(?:|#|n[or]?\.?|num(?:ber)?|(?:\w+[ _])?id|index|key|line|row)$/i;
const ENGLISH_HEADING =
  /^(?:(?:text|sentence)[ _])?(?:english|en|eng|en[-_]\w\w|ingl[eé]s|inglês|inglese|anglais|englisch|engels)(?:[ _](?:text|sentence|\(.*\))s?)?$/i;
const SOURCE_HEADING = /^(?:source|src|original|text|sentence)(?:[ _]?(?:text|sentence|1))?$/i;
const TARGET_HEADING =
  /^(?:target|tgt|trg|translat(?:ion|ed)|reference|text|sentence)(?:[ _]?(?:text|sentence|2))?$/i;
/** `7`, `7.`, `3.12`, `s7`, `doc1-7`, or nothing. */
const ID = /^(?:[a-z]{0,4}[-_#]?\d+(?:[-_.:]\d+)*\.?)?$/i;
/** A column of numbers must show within this many rows, so that a later pair of numbers is left whole. */
const ROWS_INSPECTED = 3;

const isShortName = (cell: string): boolean =>
  /^[^.!?。]{0,40}$/.test(cell) && splitAtSpaces(cell).length <= 3;
const isLinks = (cell = ''): boolean => LINK.test(splitAtSpaces(cell)[0] ?? '');

function hasIdHeading(cells: string[]): boolean {
  return cells.length > 2 && ID_HEADING.test(cells[0].trim()) && cells[2].trim() !== '';
}

/** Whether the cells name columns, as `English, Spanish` or `id, source, target` do. */
export function isHeader(cells: string[]): boolean {
  const names = cells.slice(Number(hasIdHeading(cells))).map((cell) => cell.trim());
  if (names.length < 2 || !names.every(isShortName) || isLinks(names[2])) return false;
  if (names.slice(0, 2).includes('')) return false;
  // `en` is also a word, so in the second column it counts only beside another language code.
  const isEnglishSecond =
    ENGLISH_HEADING.test(names[1]) &&
    (names[1].length > 3 || /^(?:es|fr|de|pt|ru|zh|ja)$/i.test(names[0]));
  return (
    ENGLISH_HEADING.test(names[0]) ||
    isEnglishSecond ||
    (SOURCE_HEADING.test(names[0]) && TARGET_HEADING.test(names[1])) ||
    (hasIdHeading(cells) && /^(?:id|#)$/i.test(cells[0].trim()))
  );
}

export interface ColumnOptions {
  /** The text is already cut into words, between spaces. */
  tokens?: boolean;
  /** Told what is not read, for each row that has it. `kind` is the same for the same cause. */
  onWarning?: (kind: string, message: string) => void;
}

/** Takes the rows of one file in order. */
export class PairColumns {
  /** How many rows with two filled cells it has seen. A title has only one. */
  private rows = 0;
  /** Whether the first column numbers the rows, and what showed that. */
  private ids: 'header' | 'cells' | undefined;

  constructor(private readonly options: ColumnOptions = {}) {}

  /**
   * A blank row and a header give a pair without words. `alignment` is the row's links from a file
   * of their own. The links are checked against the words.
   */
  pairOf(cells: string[], alignment?: string): Pair {
    const { tokens, onWarning } = this.options;
    const filled = cells.filter((cell) => cell.trim() !== '').length;
    if (filled === 0) return { source: [], target: [] };
    if (filled > 1 && this.rows++ === 0 && isHeader(cells)) {
      if (hasIdHeading(cells)) this.ids = 'header';
      const isSwapped =
        cells.findIndex((cell) => ENGLISH_HEADING.test(cell.trim())) > Number(hasIdHeading(cells));
      onWarning?.(
        'header',
        `this row is read as a header, not as a pair${isSwapped ? '; its English column is not the first, as it should be' : ''}`,
      );
      return { source: [], target: [] };
    }

    const [source, target = '', ...rest] = this.withoutIds(cells);
    const ownLinks = isLinks(rest[0]) ? rest.shift() : undefined;
    if (rest.some((cell) => cell.trim() !== '')) {
      onWarning?.('columns', 'columns after the pair and its links are not read');
    }
    alignment ??= ownLinks;
    if (alignment === undefined) {
      return tokens
        ? { source: splitAtSpaces(source), target: splitAtSpaces(target) }
        : { source, target };
    }
    wordsOf({ source, target, alignment });
    return { source, target, alignment };
  }

  private withoutIds(cells: string[]): string[] {
    const isId = (column: number): boolean => ID.test(cells[column].trim());
    // Tatoeba's own export has each sentence's number before it.
    if (cells.length === 4 && [cells[0], cells[2]].every((cell) => /^\d+$/.test(cell))) {
      return [cells[1], cells[3]];
    }
    const isEarly = this.rows <= ROWS_INSPECTED;
    if (cells.length < 3 || isLinks(cells[2])) {
      if (isEarly && /^\d+$/.test(cells[0]) && !/\d/.test(cells[1]) && cells[1].includes(' ')) {
        this.options.onWarning?.(
          'ids',
          'the first cell is a number; if it numbers the row, the translation is missing',
        );
      }
      return cells;
    }
    if (!this.ids && isEarly && isId(0) && !isId(1) && cells[2].trim() !== '') {
      this.ids = 'cells';
      this.options.onWarning?.(
        'ids',
        'the first column is read as row numbers, and the next two as the pair',
      );
    }
    return this.ids === 'header' || (this.ids && isId(0)) ? cells.slice(1) : cells;
  }
}
