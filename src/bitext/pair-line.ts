/** One line of a file of pairs: English, a tab, the translation, and perhaps a tab and their links. */
import { badPair, LINK, splitAtSpaces, wordsOf, type Pair } from './pair.js';

export interface LineOptions {
  /** The text is already cut into words, between spaces. */
  tokens?: boolean;
  /** The links from a file of their own. */
  alignment?: string;
  /** Told of each line that has columns which are not read. */
  onExtraColumns?: () => void;
}

/** As a spreadsheet saves a cell with quotation marks in it. */
const QUOTED = /^"(?=.*"".*"$)(?:[^"]|"")*"$/;
const LONGEST_QUOTED = 10_000;

const unquoted = (cell: string): string =>
  cell.length < LONGEST_QUOTED && QUOTED.test(cell)
    ? cell.slice(1, -1).replaceAll('""', '"')
    : cell;

/** A blank line is a pair without words. The links are checked against the words. */
export function readPairLine(line: string, options: LineOptions = {}): Pair {
  if (line.trim() === '') return { source: [], target: [] };
  let cells = line.split(line.includes('\t') ? '\t' : ' ||| ').map(unquoted);
  if (cells.length < 2)
    throw badPair('this line has no tab between the English and its translation');
  // Tatoeba's own export has each sentence's number before it.
  if (cells.length === 4 && [cells[0], cells[2]].every((cell) => /^\d+$/.test(cell)))
    cells = [cells[1], cells[3]];

  const [source, target, ...rest] = cells;
  const hasLinks = LINK.test(splitAtSpaces(rest[0] ?? '')[0] ?? '');
  const ownLinks = hasLinks ? rest.shift() : undefined;
  if (rest.some((cell) => cell.trim() !== '')) options.onExtraColumns?.();
  const alignment = options.alignment ?? ownLinks;
  if (alignment === undefined) {
    return options.tokens
      ? { source: splitAtSpaces(source), target: splitAtSpaces(target) }
      : { source, target };
  }
  wordsOf({ source, target, alignment });
  return { source, target, alignment };
}
