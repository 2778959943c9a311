/** The labels of one tape, and the symbols that they stand for. */
import { EspalierError } from '../../base/errors.js';
import { isWholeNumber } from './fields.js';
import { EPSILON_NAME, symbolsByNumber, type SymbolTable } from './symbol-table.js';

/** `symbols` is what `fstcompile` takes with a table, and `numbers` what `fstprint` writes without one. */
export const LABEL_KINDS = ['symbols', 'numbers'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

export interface Tape {
  symbols: readonly string[];
  /** By arc, an index into `symbols`. */
  labels: ArrayLike<number>;
  table?: SymbolTable;
  /** Whether the symbols are OpenFst's label numbers, which a neighbouring machine's table may name. */
  isNumeric?: boolean;
}

export class TapeReader {
  private readonly labels: number[] = [];
  /** The index of each distinct label, as it is written. */
  private readonly indices = new Map<string, number>();
  /** By index, the line on which the label first stands. */
  private readonly firstLines: number[] = [];

  constructor(
    private readonly side: 'input' | 'output',
    readonly table: SymbolTable | undefined,
  ) {}

  add(label: string, line: number): void {
    let index = this.indices.get(label);
    if (index === undefined) this.indices.set(label, (index = this.firstLines.push(line) - 1));
    this.labels.push(index);
  }

  /** The distinct labels. */
  get written(): string[] {
    return [...this.indices.keys()];
  }

  get hasOnlyNumbers(): boolean {
    return this.written.every(isWholeNumber);
  }

  /** Whether the table has every label, when they are read as this kind. */
  fits(kind: LabelKind): boolean {
    return !this.lookUp(kind).includes(undefined);
  }

  /** Whether the labels can be read as either kind, with different results. */
  get isAmbiguous(): boolean {
    if (!this.table || !this.fits('symbols') || !this.fits('numbers')) return false;
    return this.written.some((label) => this.table!.get(label) !== Number(label));
  }

  /** The tape with its labels looked up in the table. */
  resolved(kind: LabelKind, file: string | undefined): Tape {
    const symbols = this.lookUp(kind);
    const unknown = symbols.indexOf(undefined);
    if (unknown < 0)
      return { symbols: symbols as string[], labels: this.labels, table: this.table };
    const reason = `the label "${this.written[unknown]}" is not in the table of ${this.side} symbols`;
    throw new EspalierError('bad-file', reason, { file, line: this.firstLines[unknown] });
  }

  /** The tape with each label as its own symbol. */
  literal(epsilon: string | undefined): Tape {
    const symbols = this.written.map((label) => (label === epsilon ? EPSILON_NAME : label));
    return { symbols, labels: this.labels };
  }

  /** The tape as OpenFst reads one without a table: numbers, of which 0 is epsilon. */
  numeric(): Tape {
    const symbols = this.written.map((label) => label.replace(/^0+/, '') || EPSILON_NAME);
    return { symbols, labels: this.labels, isNumeric: true };
  }

  private lookUp(kind: LabelKind): (string | undefined)[] {
    const table = this.table!;
    const symbols = symbolsByNumber(table);
    const numberOf = (label: string): number | undefined =>
      kind === 'symbols' ? table.get(label) : isWholeNumber(label) ? Number(label) : undefined;
    return this.written.map((label) => symbols.get(numberOf(label) ?? -1));
  }
}

/** OpenFst joins machines by number. So a tape of numbers takes the names of the tape that it meets. */
export function namedBy(tape: Tape, neighbour: Tape | undefined): Tape {
  if (!tape.isNumeric || !neighbour?.table) return tape;
  const names = symbolsByNumber(neighbour.table);
  // No symbol has a space, so a number that the table lacks matches nothing.
  const nameOf = (symbol: string): string =>
    symbol === EPSILON_NAME ? symbol : (names.get(Number(symbol)) ?? `number ${symbol}`);
  return { symbols: tape.symbols.map(nameOf), labels: tape.labels };
}
