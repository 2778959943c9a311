/** The *heads* of a sentence: each word with each of the tags that it may have, in order. */
import { keyOf } from '../grammar/word-forms.js';
import type { PcfgWord } from './pcfg/words.js';

export interface TaggedWord {
  /** A treebank tag's number. */
  tag: number;
  /** Of its form, by which it is known as an outcome. */
  key: number;
  /** Of its form in lower case, by which it is known as a context. */
  lowerKey: number;
}

export interface ScoredWord extends TaggedWord {
  /** The lexicon's P(word | tag). */
  likelihood: number;
}

export interface Head extends ScoredWord {
  /** Its word's, from 0. */
  position: number;
  /** The PCFG's states of this tag that the word may take. */
  states: number[];
  /** The word's cost in each of `states`. */
  costs: number[];
}

export interface Heads {
  /** In the order of their words. */
  all: Head[];
  /** Each word's first head, and at last the number of heads. */
  firsts: number[];
}

type LexiconForm = Pick<PcfgWord, 'form' | 'chain' | 'likelihoods'>;

/** A tag that was given may be one that the lexicon thinks impossible. */
const LEAST_LIKELIHOOD = 1e-20;

/** A known word's key is its number in the lexicon. Other keys are hashes, of under 30 bits. */
export function withTag({ form, chain, likelihoods }: LexiconForm, tag: number): ScoredWord {
  const likelihood = Math.max(LEAST_LIKELIHOOD, likelihoods[tag]);
  const key = chain[0] >= 0 ? chain[0] : 2 ** 29 + (keyOf(form) >>> 3);
  return { tag, key, lowerKey: keyOf(form.toLowerCase()) >>> 2, likelihood };
}

export function headsOf(words: readonly PcfgWord[], tagOf: Int32Array): Heads {
  const all: Head[] = [];
  const firsts = [0];
  words.forEach((word, position) => {
    for (const tag of word.tags) {
      const { key, lowerKey, likelihood } = withTag(word, tag);
      const states = word.states.filter((state) => tagOf[state] === tag);
      const costs = word.costs.filter((_, index) => tagOf[word.states[index]] === tag);
      all.push({ tag, key, lowerKey, likelihood, position, states, costs });
    }
    firsts.push(all.length);
  });
  return { all, firsts };
}

/** The head that is the word at `position` in one of its tag states. */
export function headNumber({ all, firsts }: Heads, position: number, state: number): number {
  let head = firsts[position];
  while (!all[head].states.includes(state)) head++;
  return head;
}
