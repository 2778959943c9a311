/**
 * OpenFst's text format. An arc is `from to input output [weight]`, or `from to label [weight]` in an
 * acceptor; a final state is `state [weight]`. The first line's state is the start.
 */
import { EspalierError, type Place } from '../../base/errors.js';
import { countArcForms, isAcceptor, type ArcForms } from './arc-form.js';
import { fieldsByLine, isComment, isWeight, isWholeNumber, MOST_WEIGHT } from './fields.js';
import type { ReadFstOptions, Transducer } from './read-fst.js';
import { LABEL_KINDS, TapeReader, type LabelKind, type Tape } from './tape.js';

function readWeight(field: string | undefined, place: Place): number {
  if (field === undefined) return 0;
  if (isWeight(field) && /inf/i.test(field)) return Infinity;
  if (isWeight(field) && Math.abs(Number(field)) <= MOST_WEIGHT) return Number(field);
  const reason = `a weight must be a number such as 0.5, or Infinity, not "${field.slice(0, 40)}"`;
  throw new EspalierError('bad-file', reason, place);
}

export function readTextFst(text: string, options: ReadFstOptions): Transducer {
  const { file, inputSymbols, outputSymbols } = options;
  const head = text.slice(0, 64);
  if (head.includes('\0')) {
    const reason = head.includes('\0vector')
      ? 'this is a binary file; give readFst its bytes, not a string'
      : "this is a binary file, but not one of OpenFst's";
    throw new EspalierError('bad-file', reason, { file });
  }
  const [states, finals, from, to, weights]: number[][] = [[], [], [], [], []];
  const forms = countArcForms(text);
  const acceptor = options.acceptor ?? isAcceptor(forms);
  const tapes = acceptor
    ? [new TapeReader('input', inputSymbols ?? outputSymbols)]
    : [new TapeReader('input', inputSymbols), new TapeReader('output', outputSymbols)];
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
      tapes.forEach((tape, t) => tape.add(fields[2 + t], line));
      weights.push(readWeight(fields[weightAt], place));
    } else {
      const form = acceptor
        ? `an acceptor's arc is "from to label`
        : 'an arc is "from to input output';
      const { firstLine } = forms[acceptor ? 'acceptor' : 'transducer'];
      const example = firstLine > 0 ? `, unlike line ${firstLine}` : '';
      const reason = `${form} [weight]", but this line has ${fields.length} fields${example}`;
      throw new EspalierError('bad-file', reason, place);
    }
  }

  const [input, output = input] = resolveTapes(tapes, options);
  if (options.onWarning) {
    const warnings =
      states.length === 0
        ? ['the file is empty, so there is no path']
        : [...labelWarnings(tapes, options), ...formWarnings(tapes, forms, options)];
    for (const warning of warnings) options.onWarning(`${file ?? 'input'}: ${warning}`);
  }
  return { file, states, finals, from, to, weights, input, output };
}

/** Whether some tape's labels can only be its table's numbers. */
function needsNumbers(tapes: TapeReader[]): boolean {
  return tapes.some((tape) => tape.table && tape.hasOnlyNumbers && !tape.fits('symbols'));
}

function resolveTapes(tapes: TapeReader[], { file, labels, epsilon }: ReadFstOptions): Tape[] {
  const kindOf = (tape: TapeReader): LabelKind => {
    if (!tape.hasOnlyNumbers) return 'symbols';
    if (!tape.fits('symbols')) return 'numbers';
    // Where the symbols are digits, a file that has numbers on one tape has them on both.
    return needsNumbers(tapes) && tape.fits('numbers') ? 'numbers' : 'symbols';
  };
  const hasTable = tapes.some(({ table }) => table);
  return tapes.map((tape) => {
    if (tape.table) return tape.resolved(labels ?? kindOf(tape), file);
    const isNumeric = hasTable && tape.hasOnlyNumbers && (epsilon ?? '0') === '0';
    return isNumeric ? tape.numeric() : tape.literal(epsilon);
  });
}

function labelWarnings(tapes: TapeReader[], { labels, epsilon }: ReadFstOptions): string[] {
  if (labels === undefined && tapes.some((tape) => tape.isAmbiguous)) {
    const [taken, other] = needsNumbers(tapes) ? LABEL_KINDS.toReversed() : LABEL_KINDS;
    return [
      `the labels are read as the table's ${taken}; if they are its ${other}, give --labels ${other}`,
    ];
  }
  const isBare = epsilon === undefined && tapes.every((tape) => !tape.table && tape.hasOnlyNumbers);
  return isBare && tapes.some(({ written }) => written.includes('0'))
    ? ['the label 0 is read as a symbol; if it is epsilon, give --epsilon 0']
    : [];
}

/** Warns if the file could as well have been read in the other form. */
function formWarnings(tapes: TapeReader[], forms: ArcForms, options: ReadFstOptions): string[] {
  const [input, output] = [tapes[0], tapes.at(1)];
  if (options.acceptor !== undefined || forms.either.count === 0) return [];
  if (!output) {
    const fitsTransducer = input.hasOnlyNumbers || options.outputSymbols;
    return fitsTransducer && forms.either.count > 2 * forms.acceptor.count
      ? [
          `this is read as an acceptor, since line ${forms.acceptor.firstLine} has only three fields; if that is right, give --acceptor`,
        ]
      : [];
  }
  // `fstprint` leaves out a weight of 0, but writes 0 for an epsilon among numeric labels.
  const hasEpsilon =
    output.hasOnlyNumbers &&
    output.written.includes('0') &&
    (output.written.length === 1 || input.hasOnlyNumbers || input.table);
  const fitsTable = output.table && (output.fits('symbols') || input.hasOnlyNumbers);
  if (forms.transducer.count > 0 || hasEpsilon || fitsTable) return [];
  return [
    'the fourth fields are read as outputs, but they look like weights; if this is an acceptor, give --acceptor, and if not, --no-acceptor',
  ];
}
