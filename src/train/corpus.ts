/** Training trees as flat arrays of numbers, with the backbone that they use. */
import { EspalierError } from '../base/errors.js';
import { buildBackbone, offsetsOf, type Backbone, type Rule } from '../grammar/backbone.js';
import { sentenceForms } from '../grammar/word-forms.js';
import { binarize } from '../tree/binarize.js';
import { ROOT, type Tree } from '../tree/tree.js';

/** A tree of n words has 2n - 1 spans, children first, from `firstSpan` on. */
export interface TrainingCorpus {
  /** The symbols and rules that the trees use. */
  backbone: Backbone;
  /** By rule, if the trees were binarised from their heads: 1 if the right child holds the head. */
  rightHeaded?: Uint8Array;
  /** The distinct words. */
  forms: string[];
  /** Where each tree's words start; and at last their number. */
  treeStarts: Uint32Array;
  /** By word: its place in `forms`. */
  words: Int32Array;
  /** By word: its tag. */
  tags: Int32Array;
  /** By span: its first word, counted in its sentence. */
  starts: Int32Array;
  /** By span: the word after its last. */
  ends: Int32Array;
  /** By span: the binary rule that builds it, or -1. */
  binaries: Int32Array;
  /** By span: the unary rule above it, or -1. */
  unaries: Int32Array;
}

export function firstSpan(
  { treeStarts }: Pick<TrainingCorpus, 'treeStarts'>,
  tree: number,
): number {
  return 2 * treeStarts[tree] - tree;
}

/** Numbers things in the order in which they first appear. */
class Numbering<Key> extends Map<Key, number> {
  number(key: Key): number {
    let number = this.get(key);
    if (number === undefined) this.set(key, (number = this.size));
    return number;
  }
}

/** Until all are known, a symbol is its number among those of its kind, times 3, plus its kind. */
const [TAG, PHRASE, PARTIAL] = [0, 1, 2];
const SYMBOL_RANGE = 2 ** 17;

/** Of tags, and of phrase labels. A chart has a table over all pairs of symbols. */
export const MAX_LABELS = 3000;

export function encodeCorpus(
  trees: readonly Tree[],
  headChild?: (phrase: Tree) => number,
): TrainingCorpus {
  const kinds = [TAG, PHRASE, PARTIAL].map(() => new Numbering<string>());
  const symbolOf = (kind: number, label: string): number => kinds[kind].number(label) * 3 + kind;
  // The root has a symbol that no inner node shares, whatever that node's label.
  const rootName = `(${ROOT}`;
  symbolOf(PHRASE, rootName);
  const forms = new Numbering<string>();
  const ruleNumbers = new Numbering<number | string>();
  const rules: Rule[] = [];
  const ruleOf = (parent: number, left: number, right: number, chain: string[]): number => {
    const code = (parent * SYMBOL_RANGE + left + 1) * SYMBOL_RANGE + right;
    const number = ruleNumbers.number(chain.length > 0 ? JSON.stringify([code, chain]) : code);
    if (number === rules.length) rules.push({ parent, left, right, chain });
    return number;
  };
  const [lengths, words, tags, starts, ends, binaries, unaries] = Array.from(
    { length: 7 },
    (): number[] => [],
  );
  // A binary rule has no chain, so a mark in its place tells the two sides of the head apart.
  const [none, onTheRight]: string[][] = [[], ['']];
  const headOf =
    headChild &&
    ((node: Tree) => headChild(node.label === rootName ? { ...node, label: ROOT } : node));
  for (const tree of trees) {
    const binary = binarize({ label: rootName, children: tree.children }, headOf);
    lengths.push(binary.words.length);
    for (const form of sentenceForms(binary.words)) words.push(forms.number(form));
    const stack: number[] = [];
    for (const { start, end, label, partial, above, rightHeaded } of binary.spans) {
      const isWord = end - start === 1;
      const bottom = symbolOf(isWord ? TAG : partial ? PARTIAL : PHRASE, label);
      const top = above.length > 0 ? symbolOf(PHRASE, above[0]) : bottom;
      if (isWord) tags.push(kinds[TAG].number(label));
      const right = isWord ? -1 : stack.pop()!;
      starts.push(start);
      ends.push(end);
      binaries.push(
        isWord ? -1 : ruleOf(bottom, stack.pop()!, right, rightHeaded ? onTheRight : none),
      );
      unaries.push(above.length > 0 ? ruleOf(top, -1, bottom, above.slice(1)) : -1);
      stack.push(top);
    }
    if (kinds.some((kind) => kind.size > MAX_LABELS)) {
      const reason = `the trees have more than ${MAX_LABELS} different tags or phrase labels`;
      throw new EspalierError('too-large', `${reason}; strip indices or words from them`);
    }
  }
  const firsts = offsetsOf(kinds.map((kind) => kind.size));
  const final = (symbol: number): number =>
    symbol < 0 ? -1 : firsts[symbol % 3] + Math.floor(symbol / 3);
  const labels = kinds.flatMap((kind) => [...kind.keys()]).map((l) => (l === rootName ? ROOT : l));
  const { backbone, numbers } = buildBackbone(
    {
      labels,
      tags: firsts[PHRASE],
      partial: new Uint8Array(labels.length).fill(1, firsts[PARTIAL]),
    },
    rules.map((r) => ({
      ...r,
      parent: final(r.parent),
      left: final(r.left),
      right: final(r.right),
    })),
  );
  const renumber = (list: number[]): Int32Array =>
    new Int32Array(list).map((rule) => (rule < 0 ? -1 : numbers[rule]));
  const rightHeaded = new Uint8Array(rules.length);
  rules.forEach(({ chain }, rule) => (rightHeaded[numbers[rule]] = Number(chain === onTheRight)));
  return {
    backbone,
    ...(headChild && { rightHeaded }),
    forms: [...forms.keys()],
    treeStarts: offsetsOf(lengths),
    words: new Int32Array(words),
    tags: new Int32Array(tags),
    starts: new Int32Array(starts),
    ends: new Int32Array(ends),
    binaries: renumber(binaries),
    unaries: renumber(unaries),
  };
}
