/** The *heads* of a sentence: each word with each of the tags that it may have, in order. */
import { keyOf } from '../grammar/word-forms.js';
import type { PcfgWord } from './pcfg/words.js';

/** As an outcome a word is known by its form, and as a context by that in lower case. */
export interface TaggedWord {
  tag: number;
  key: number;
  lowerKey: number;
}

export interface WordChance extends TaggedWord {
  /** The lexicon's P(word | tag). */
  likelihood: number;
}

export interface Head extends WordChance {
  position: number;
  /** The PCFG's states of this tag that the word may take, and its cost for each. */
  states: number[];
  costs: number[];
}

export interface Heads {
  all: Head[];
  /** Each word's first head, and at last the number of heads. */
  firsts: number[];
}

type Form = Pick<PcfgWord, 'form' | 'chain' | 'likelihoods'>;

/** A tag that was given may be one that the lexicon thinks impossible. */
const LEAST_LIKELIHOOD = 1e-20;

/** A known word's key is its number in the lexicon. Other keys are hashes, of under 30 bits. */
export function withTag({ form, chain, likelihoods }: Form, tag: number): WordChance {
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
