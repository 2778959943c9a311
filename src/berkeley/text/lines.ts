/** The lines of the three files of the text form, each read by itself. */
import { EspalierError } from '../../base/errors.js';
import { MAX_CYCLES, MAX_SUBSTATES, type SplitTree } from '../gr/grammar.js';
import { javaWords } from '../gr/java-text.js';
import { unmarked } from '../gr/labels.js';

/** A name, and one of its substates. */
export type Substate = [name: string, substate: number];

export function badText(reason: string): EspalierError {
  return new EspalierError('damaged-model', reason);
}

/** Gives `read` the words of each line that has any, and says where an error of its arose. */
export function forEachLine(text: string, file: string, read: (words: string[]) => void): void {
  let line = 0;
  try {
    for (let start = text.startsWith('\ufeff') ? 1 : 0; start < text.length;) {
      const found = text.indexOf('\n', start);
      const end = found < 0 ? text.length : found;
      const words = javaWords(text.slice(start, end));
      line++;
      if (words.length > 0) read(words);
      start = end + 1;
    }
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ file, line }) : error;
  }
}

function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

function readProbability(text: string): number {
  // A substate that training left with no words has 0 / 0 for its signatures.
  if (text === 'NaN') return 0;
  const probability = text === '' ? NaN : Number(text);
  // Smoothing can lift a probability a little over 1.
  if (!(probability >= 0 && probability < 2)) throw badText(`${quoted(text)} is no probability`);
  return probability;
}

function readSubstate(word: string): Substate {
  const cut = word.lastIndexOf('_');
  if (cut < 1 || !/^\d+$/.test(word.slice(cut + 1))) {
    throw badText(`${quoted(word)} is not a symbol with its substate, such as NP_0`);
  }
  return [unmarked(word.slice(0, cut)), Number(word.slice(cut + 1))];
}

/** `symbols` are the parent and its one or two children. */
export function readRuleLine(words: string[]): { symbols: Substate[]; probability: number } {
  if (words[1] !== '->' || words.length < 4 || words.length > 5) {
    throw badText('this is not a rule, such as "S_0 -> NP_1 VP_0 0.25"');
  }
  const symbols = [words[0], ...words.slice(2, -1)].map(readSubstate);
  return { symbols, probability: readProbability(words[words.length - 1]) };
}

/** The simple lexicon writes its probabilities without brackets and commas. */
export function readWordLine(words: string[]): { tag: string; form: string; scores: Float64Array } {
  const [tag, form, ...numbers] = words;
  if (numbers.length === 0 || numbers[0].startsWith('[') !== numbers.at(-1)!.endsWith(']')) {
    throw badText('this is not a tag, a word and probabilities, such as "NN dog [0.01, 0.2]"');
  }
  const scores = Float64Array.from(numbers, (text) =>
    readProbability(text.replace(/^\[|[,\]]$/g, '')),
  );
  return { tag, form, scores };
}

export function readSplitLine([name, ...words]: string[]): {
  name: string;
  splits: SplitTree;
  substates: number;
} {
  const marks = words.join(' ').match(/[()]|[^ ()]+/g) ?? [];
  const refuse = (): EspalierError =>
    badText('this is not a symbol and its splits, such as "NP (0 (0 0 1) (1 2))"');
  let next = 0;
  let substates = 0;
  const read = (depth: number): SplitTree => {
    const isLeaf = marks[next] !== '(';
    if (!isLeaf) next++;
    if (!/^\d+$/.test(marks[next] ?? '')) throw refuse();
    if (depth > MAX_CYCLES) throw badText(`a symbol may be split at most ${MAX_CYCLES} times`);
    const tree: SplitTree = { substate: Number(marks[next++]), children: [] };
    while (!isLeaf && marks[next] !== ')') tree.children.push(read(depth + 1));
    if (!isLeaf) next++;
    if (tree.children.length === 0 && ++substates > MAX_SUBSTATES) {
      throw badText(`a symbol may have at most ${MAX_SUBSTATES} substates`);
    }
    return tree;
  };
  const splits = read(0);
  if (next < marks.length) throw refuse();
  return { name, splits, substates };
}
