/**
 * The local configurations that a heuristic is fitted to: those of the training trees, and about as
 * many novel ones that the model generates. Haghighi, DeNero and Klein 2007, section 4.1.
 */
import type { Random } from '../../base/random.js';
import { RIGHT, type Side } from '../dependency/distance.js';
import type { TaggedWord, ScoredWord } from '../head-words.js';
import type { PcfgDerivation, Pcfg } from '../pcfg/pcfg.js';
import type { RuleIndex } from '../search/rule-index.js';

/** A lexicalized rule. */
export interface LocalConfiguration {
  /** -1 for the root's choice of a head. */
  rule: number;
  /** The parent's head word. */
  head: TaggedWord;
  /** Where the dependent lies. */
  side: Side;
  /** The dependent's state. */
  state: number;
  /** Its head word, or null for a unary rule. */
  dependent: ScoredWord | null;
}

/** A model whose costs depend on the configuration alone. A sample of -1 is left to the base. */
export interface LocalModel {
  /** The power of the lexicon's P(word | tag) in a dependency's probability. */
  wordWeight: number;
  /**
   * For each of `featuresOf`: how firmly its weight is held at 0, counted in configurations. A
   * projection's best tree seeks out the lowest weights, so noise in them loosens every estimate.
   */
  ridges: readonly number[];
  /**
   * What the model charges for a constituent's head tag when it is attached, where a PCFG has it
   * in the rules below. Moving this down changes no tree's cost, and lets the rest nearly factor.
   */
  headTagCost(state: number, tag: number): number;
  ruleCost(rule: number, head: TaggedWord): number;
  dependencyCost(head: TaggedWord, side: Side, state: number, dependent: ScoredWord): number;
  sampleRule(parent: number, head: TaggedWord, random: Random): number;
  sampleTag(head: TaggedWord, side: Side, state: number, random: Random): number;
  sampleWord(head: TaggedWord, side: Side, state: number, tag: number, random: Random): number;
}

export function configurationsOf(
  derivation: PcfgDerivation,
  words: readonly ScoredWord[],
  rules: RuleIndex,
  root: TaggedWord,
): LocalConfiguration[] {
  const found: LocalConfiguration[] = [];
  const stack: ScoredWord[] = [];
  let position = 0;
  for (const rule of derivation) {
    if (rule < 0) stack.push(words[position++]);
    else if (rule >= rules.binaries) found.push(unary(rule, stack.at(-1)!));
    else {
      const side = rules.side(rule);
      const [dependent] = stack.splice(side === RIGHT ? -1 : -2, 1);
      found.push({ rule, head: stack.at(-1)!, side, state: rules.dependentChild(rule), dependent });
    }
  }
  found.push({ rule: -1, head: root, side: RIGHT, state: rules.root, dependent: stack[0] });
  return found;
}

function unary(rule: number, head: TaggedWord): LocalConfiguration {
  return { rule, head, side: RIGHT, state: -1, dependent: null };
}

/** Keeps the parent and the head of a configuration, and generates the rest anew. */
export class ConfigurationSampler {
  /** By tag: every occurrence of a word with it. */
  private readonly occurrences: ScoredWord[][];
  /** By tag: each of those words by its key. */
  private readonly byKey: Map<number, ScoredWord>[];
  private readonly byParent;

  constructor(
    private readonly model: LocalModel,
    private readonly pcfg: Pcfg,
    private readonly rules: RuleIndex,
    observed: readonly LocalConfiguration[],
    private readonly random: Random,
  ) {
    this.occurrences = pcfg.tagLabels.map(() => []);
    for (const { dependent } of observed)
      if (dependent) this.occurrences[dependent.tag].push(dependent);
    this.byKey = this.occurrences.map((words) => new Map(words.map((word) => [word.key, word])));
    this.byParent = rules.byParent();
  }

  vary({ rule: seen, head }: LocalConfiguration): LocalConfiguration {
    const { model, rules, random } = this;
    const rule = seen < 0 ? -1 : this.sampleRule(rules.parents[seen], head);
    if (rule >= rules.binaries) return unary(rule, head);
    const side = rule < 0 ? RIGHT : rules.side(rule);
    const state = rule < 0 ? rules.root : rules.dependentChild(rule);
    const tag = model.sampleTag(head, side, state, random);
    const words = tag < 0 ? this.pick(this.occurrences) : this.occurrences[tag];
    const key = model.sampleWord(head, side, state, words[0].tag, random);
    const dependent = this.byKey[words[0].tag].get(key) ?? this.pick(words);
    return { rule, head, side, state, dependent };
  }

  private sampleRule(parent: number, head: TaggedWord): number {
    const sampled = this.model.sampleRule(parent, head, this.random);
    if (sampled >= 0) return sampled;
    const { starts, rules } = this.byParent;
    let r = starts[parent];
    for (let mass = this.random(); r < starts[parent + 1] - 1; r++) {
      if ((mass -= Math.exp(-this.pcfg.costs[rules[r]])) < 0) break;
    }
    return rules[r];
  }

  private pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.random() * items.length)];
  }
}
