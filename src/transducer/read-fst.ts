/**
 * OpenFst's text format. An arc is `from to input output [weight]`, or `from to label [weight]` in an
 * acceptor; a final state is `state [weight]`. The first line's state is the start.
 */
import { EspalierError, type Place } from '../base/errors.js';
import { fieldsByLine, isWholeNumber } from './fields.js';
import { EPSILON_NAME, resolveLabels, type SymbolTable } from './symbol-table.js';

/** Each arc's label on one tape, as an index into `symbols`. */
export interface Tape {
  symbols: readonly string[];
  labels: readonly number[];
}

/** States count from 0, the start, and arcs stand in the order of the file. Weights are tropical. */
export interface Transducer {
  file?: string;
  /** Each state's number in the file. */
  states: readonly number[];
  /** @internal Infinity for a state that is not final. */
  finals: readonly number[];
  /** @internal */
  from: readonly number[];
  /** @internal */
  to: readonly number[];
  /** @internal */
  weights: readonly number[];
  /** @internal */
  input: Tape;
  /** @internal */
  output: Tape;
}

export interface ReadFstOptions {
  /** What messages call the text. */
  file?: string;
  /** Whether an arc has one label. Default: if some line has three fields and none has five. */
  acceptor?: boolean;
  inputSymbols?: SymbolTable;
  outputSymbols?: SymbolTable;
  /** A label that is epsilon, as `<eps>` always is. In a table, number 0 is. */
  epsilon?: string;
  /** Told when the text may have been meant another way. */
  onWarning?: (message: string) => void;
}

const WEIGHT = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** The greatest 32-bit float, which is what OpenFst's weights are. */
const MOST_WEIGHT = 3.41e38;

class TapeReader {
  readonly labels: number[] = [];
  private readonly indices = new Map<string, number>();
  private readonly firstLines: number[] = [];

  add(label: string, line: number): void {
    let index = this.indices.get(label);
    if (index === undefined) this.indices.set(label, (index = this.firstLines.push(line) - 1));
    this.labels.push(index);
  }

  finish(side: string, table: SymbolTable | undefined, { file, epsilon }: ReadFstOptions): Tape {
    const written = [...this.indices.keys()];
    const symbols = table
      ? resolveLabels(written, table)
      : written.map((label) => (label === epsilon ? EPSILON_NAME : label));
    const unknown = symbols.indexOf(undefined);
    if (unknown < 0) return { symbols: symbols as string[], labels: this.labels };
    const reason = `the label "${written[unknown]}" is not in the table of ${side} symbols`;
    throw new EspalierError('bad-file', reason, { file, line: this.firstLines[unknown] });
  }
}

function readWeight(field: string | undefined, place: Place): number {
  if (field === undefined) return 0;
  if (WEIGHT.test(field) && Math.abs(Number(field)) <= MOST_WEIGHT) return Number(field);
  if (/^\+?inf(inity)?$/i.test(field)) return Infinity;
  const reason = `a weight must be a number such as 0.5, or Infinity, not "${field.slice(0, 40)}"`;
  throw new EspalierError('bad-file', reason, place);
}

function isComment(fields: string[]): boolean {
  return fields[0].startsWith('#');
}

/** Four fields could be either, so the first arc with three or five decides. */
function isAcceptor(text: string): boolean {
  for (const [fields] of fieldsByLine(text)) {
    if (!isComment(fields) && (fields.length === 3 || fields.length === 5))
      return fields.length === 3;
  }
  return false;
}

export function readFst(text: string, options: ReadFstOptions = {}): Transducer {
  const { file, acceptor = isAcceptor(text), inputSymbols, outputSymbols } = options;
  if (text.slice(0, 64).includes('\0')) {
    const reason = "this is a binary file; fstprint turns OpenFst's into text";
    throw new EspalierError('bad-file', reason, { file });
  }
  const [states, finals, from, to, weights]: number[][] = [[], [], [], [], []];
  const [inputs, outputs] = [new TapeReader(), new TapeReader()];
  const indices = new Map<number, number>();
  const readState = (field: string, place: Place): number => {
    if (!isWholeNumber(field) || field.length > 15) {
      const reason = `a state must be a whole number, not "${field.slice(0, 40)}"`;
      throw new EspalierError('bad-file', reason, place);
    }
    let index = indices.get(Number(field));
    if (index === undefined) {
      indices.set(Number(field), (index = finals.push(Infinity) - 1));
      states.push(Number(field));
    }
    return index;
  };

  const weightAt = acceptor ? 3 : 4;
  for (const [fields, line] of fieldsByLine(text)) {
    if (isComment(fields)) continue;
    const place = { file, line };
    const state = readState(fields[0], place);
    if (fields.length <= 2) {
      finals[state] = readWeight(fields[1], place);
    } else if (fields.length === weightAt || fields.length === weightAt + 1) {
      from.push(state);
      to.push(readState(fields[1], place));
      inputs.add(fields[2], line);
      outputs.add(fields[weightAt - 1], line);
      weights.push(readWeight(fields[weightAt], place));
    } else {
      const form = acceptor
        ? `an acceptor's arc is "from to label`
        : 'an arc is "from to input output';
      const reason = `${form} [weight]", but this line has ${fields.length} fields`;
      throw new EspalierError('bad-file', reason, place);
    }
  }

  const input = inputs.finish(
    'input',
    acceptor ? (inputSymbols ?? outputSymbols) : inputSymbols,
    options,
  );
  const output = acceptor ? input : outputs.finish('output', outputSymbols, options);
  const transducer = { file, states, finals, from, to, weights, input, output };
  const doubt = options.onWarning && doubtAbout(transducer, options);
  if (doubt) options.onWarning?.(`${file ?? 'input'}: ${doubt}`);
  return transducer;
}

/** What only the user can settle. */
function doubtAbout(
  { states, input, output, weights }: Transducer,
  options: ReadFstOptions,
): string | undefined {
  if (states.length === 0) return 'the file is empty, so there is no path';
  const labels = [...input.symbols, ...output.symbols];
  const isSettled = options.epsilon ?? options.inputSymbols ?? options.outputSymbols;
  if (!isSettled && labels.includes('0') && labels.every(isWholeNumber)) {
    return 'the label 0 is read as a symbol; if it is epsilon, give --epsilon 0';
  }
  const couldBeWeights =
    output.symbols.every((symbol) => WEIGHT.test(symbol)) && !output.symbols.every(isWholeNumber);
  if (
    options.acceptor === undefined &&
    output !== input &&
    couldBeWeights &&
    !weights.some(Boolean)
  ) {
    return 'the outputs look like weights; if this is an acceptor, give --acceptor';
  }
  return undefined;
}
