/**
 * The dependency part. A head generates its dependents outward on each side: whether to stop, and
 * if not a tag and then a word. DEP-BASIC conditions on the head and the side, and DEP-VAL also on
 * valence and distance. Klein and Manning 2003, section 4.1.
 */
import { Events, type Backoff } from '../backoff.js';
import type { TaggedWord } from '../head-words.js';
import { binOf, LEFT, RIGHT, type Side } from './distance.js';

export const DEPENDENCY_KINDS = ['basic', 'val'] as const;
export type DependencyKind = (typeof DEPENDENCY_KINDS)[number];

export interface DependencyModel {
  /** Whether it conditions on valence and distance. */
  kind: DependencyKind;
  /** The power to which its probabilities are raised in the product with a PCFG. */
  weight: number;
  /** The number of tags, which is also the tag of the root. */
  tagCount: number;
  /** Whether a head takes another dependent. */
  stops: Backoff;
  /** The dependent's tag. */
  tags: Backoff;
  /** The dependent's word. Its base is the lexicon's P(word | tag). */
  words: Backoff;
}

export interface DependencyTree {
  /** Each with its tag. */
  words: TaggedWord[];
  /** By word, the position of its head from 1, or 0 for the root. */
  heads: number[];
}

export const [GO, STOP] = [0, 1];

/** Tuned on masc/dev. */
const WEIGHT = 0.6;
const TRUSTS = { stops: [1, 6], tags: [1, 2, 4, 6], words: [12, 8] };

export function stopContext(head: TaggedWord, side: Side, bin: number): number[] {
  return [(head.tag << 3) | (side << 2) | bin, head.lowerKey];
}

export function tagContext(head: TaggedWord, side: Side, bin: number): number[] {
  return [side, head.tag, bin, head.lowerKey];
}

export function tagPairKey(head: TaggedWord, side: Side, tag: number): number {
  return (tag << 15) | (head.tag << 1) | side;
}

export function wordContext(head: TaggedWord, side: Side, tag: number): number[] {
  return [tagPairKey(head, side, tag), head.lowerKey];
}

/** It has one dependent, on its right, and never pays for stopping. */
export function rootWord(tagCount: number): TaggedWord {
  return { tag: tagCount, key: 0, lowerKey: 0 };
}

export function countDependencies(
  trees: Iterable<DependencyTree>,
  kind: DependencyKind,
  tagCount: number,
): DependencyModel {
  const stops = new Events(TRUSTS.stops);
  const tags = new Events(TRUSTS.tags);
  const words = new Events(TRUSTS.words);
  const generate = (head: TaggedWord, side: Side, bin: number, dependent: TaggedWord): void => {
    tags.add(tagContext(head, side, bin), dependent.tag);
    words.add(wordContext(head, side, dependent.tag), dependent.key);
  };
  for (const tree of trees) {
    generate(rootWord(tagCount), RIGHT, 0, tree.words[tree.heads.indexOf(0)]);
    forEachDecision(tree.heads, (head, side, boundary, dependent) => {
      const bin = kind === 'val' ? binOf(boundary - head) : 0;
      stops.add(stopContext(tree.words[head], side, bin), dependent < 0 ? STOP : GO);
      if (dependent >= 0) generate(tree.words[head], side, bin, tree.words[dependent]);
    });
  }
  const counts = { stops: stops.count(), tags: tags.count(), words: words.count() };
  return { kind, weight: WEIGHT, tagCount, ...counts };
}

/** `boundary` is where the head's half ends so far, and `dependent` is -1 where it stops. */
function forEachDecision(
  heads: readonly number[],
  visit: (head: number, side: Side, boundary: number, dependent: number) => void,
): void {
  const dependents = heads.map((): number[] => []);
  for (const side of [LEFT, RIGHT] as const) {
    // Words are taken from the far end of the side, so a dependent's own half is known in time.
    const order = side === LEFT ? [...heads.keys()] : [...heads.keys()].reverse();
    const ends = heads.map((_, word) => word + side);
    for (const word of order) {
      for (let next; (next = dependents[word].pop()) !== undefined; ends[word] = ends[next]) {
        visit(word, side, ends[word], next);
      }
      visit(word, side, ends[word], -1);
      const head = heads[word] - 1;
      if (head >= 0 && (word < head ? LEFT : RIGHT) === side) dependents[head].push(word);
    }
  }
}
