/**
 * What the function tagger sees of a node: labels and words in and around it, as 32-bit keys. No
 * feature needs head rules, or belongs to one language. Stored models depend on every detail here.
 */
import { keyOf } from '../grammar/word-forms.js';
import { category } from '../tree/clean.js';
import type { NodeSpan } from '../tree/node-spans.js';
import type { Tree } from '../tree/tree.js';

const DIGITS = /\d/g;
/** A rule is told by this many children at most. */
const RULE_LENGTH = 6;

/** Stays within 32 signed bits, which the engine need not box. */
function combine(sum: number, part: number): number {
  const mixed = Math.imul(sum ^ part, 0x9e3779b1);
  return (mixed << 15) | (mixed >>> 17);
}

/** The keys of a node's label and, if it is a leaf, of its word. They are 0 where there is no node. */
interface Keys {
  /** Of its category. */
  label: number;
  /** Of the word in lower case. */
  word: number;
  /** Of the word's first four characters, which stand in for its lemma. */
  stem: number;
  /** Of the word's last two characters. */
  ending: number;
}

const NO_KEYS: Keys = { label: 0, word: 0, stem: 0, ending: 0 };

function keysOf({ label, word }: Tree): Keys {
  const keys = { label: keyOf(category(label)) | 0, word: 0, stem: 0, ending: 0 };
  if (word === undefined) return keys;
  const lower = word.toLowerCase().replace(DIGITS, '9');
  keys.word = keyOf(lower) | 0;
  keys.stem = keyOf(lower.slice(0, 4)) | 0;
  keys.ending = keyOf(lower.slice(-2)) | 0;
  return keys;
}

/** A key for each feature, which is the node's own label with up to three facts. */
function featureKeys(own: number, features: number[][]): Uint32Array {
  const keys = new Uint32Array(features.length);
  for (let f = 0; f < features.length; f++) {
    const facts = features[f];
    let key = combine(own, f + 1);
    for (let i = 0; i < 3; i++) key = combine(key, i < facts.length ? facts[i] : 0);
    keys[f] = key;
  }
  return keys;
}

export class NodeFeatures {
  /** By node. */
  private readonly keys: Keys[] = [];
  /** By node, its children. */
  private readonly children: number[][] = [];
  /** By node, its place among its sisters. */
  private readonly places: number[] = [0];
  /** By word, its leaf. */
  private readonly leaves: number[] = [];

  constructor(private readonly spans: readonly NodeSpan[]) {
    for (let i = 0; i < spans.length; i++) {
      const { node, parent } = spans[i];
      this.keys.push(keysOf(node));
      this.children.push([]);
      if (i > 0) this.places.push(this.children[parent].push(i) - 1);
      if (node.word !== undefined) this.leaves.push(i);
    }
  }

  /** `classes` has the class of every earlier node. */
  of(node: number, classes: ArrayLike<number>): Uint32Array {
    const { spans, keys, leaves } = this;
    const { start, end, parent } = spans[node];
    const children = this.children[node];
    const sisters = this.children[parent];
    const place = this.places[node];
    const above = keys[parent].label;
    const left = this.keysAt(sisters, place - 1).label;
    const right = this.keysAt(sisters, place + 1).label;
    const first = this.keysAt(leaves, start);
    const last = this.keysAt(leaves, end - 1);
    const before = this.keysAt(leaves, start - 1);
    const after = this.keysAt(leaves, end);
    const core = this.core(node);
    const inner = this.core(children.findLast((child) => !this.isLeaf(child)) ?? node);
    const governor = this.keysAt(
      sisters,
      sisters.findIndex((sister) => sister !== node && spans[sister].node.word !== undefined),
    );
    let rule = 1;
    for (let i = 0; i < Math.min(children.length, RULE_LENGTH); i++)
      rule = combine(rule, keys[children[i]].label);
    let taken = 1;
    for (let i = Math.max(0, place - RULE_LENGTH); i < place; i++)
      if (classes[sisters[i]] > 0) taken = combine(taken, classes[sisters[i]]);
    return featureKeys(keys[node].label, [
      [],
      [above],
      [above, keys[spans[parent].parent].label],
      [above, left],
      [above, right],
      [above, left, right],
      [above, left, this.keysAt(sisters, place - 2).label],
      [above, right, this.keysAt(sisters, place + 2).label],
      [above, classes[parent]],
      [above, taken],
      [rule],
      [above, rule],
      [above, first.label, last.label],
      [first.word],
      [above, first.word],
      [first.word, this.keysAt(leaves, start + 1).word],
      [last.word],
      [core.word],
      [above, core.word],
      [above, core.label, core.ending],
      [above, first.ending],
      [inner.word],
      [first.word, inner.word],
      [first.word, inner.label],
      [governor.word],
      [governor.stem, left],
      [governor.stem, first.word],
      [governor.word, first.word, left],
      [above, first.word, left],
      [first.word, classes[parent]],
      [first.word, inner.ending, above],
      [inner.stem, above],
      [first.word, this.keysAt(children, children.length - 1).label, above],
      [above, governor.label, Math.min(place, 3)],
      [above, before.word],
      [above, after.word],
      [above, before.label, after.label],
      [above, this.keysAt(leaves, spans[parent].start - 1).word],
      [above, Math.min(end - start, 5)],
    ]);
  }

  private keysAt(nodes: readonly number[], index: number): Keys {
    return index >= 0 && index < nodes.length ? this.keys[nodes[index]] : NO_KEYS;
  }

  private isLeaf(node: number): boolean {
    return this.children[node].length === 0;
  }

  /** A stand-in for the head word: the last of the words that open the leftmost phrase that has any. */
  private core(node: number): Keys {
    while (!this.isLeaf(node)) {
      const children = this.children[node];
      let words = 0;
      while (words < children.length && this.isLeaf(children[words])) words++;
      node = children[Math.max(0, words - 1)];
    }
    return this.keys[node];
  }
}
