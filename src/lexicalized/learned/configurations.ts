/**
 * The local configurations that a heuristic is fitted to: those of the training trees, and about as
 * many novel ones that the model generates. Haghighi, DeNero and Klein 2007, section 4.1.
 */
import { mix, type Random } from '../../base/random.js';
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
  ruleCost(rule: number, head: TaggedWord): number;
  dependencyCost(head: TaggedWord, side: Side, state: number, dependent: ScoredWord): number;
  sampleRule(parent: number, head: TaggedWord, random: Random): number;
  sampleTag(head: TaggedWord, side: Side, state: number, random: Random): number;
  sampleWord(head: TaggedWord, side: Side, state: number, tag: number, random: Random): number;
}

export interface ChosenConfigurations {
  /** The distinct ones of the trees, and then up to as many novel ones. */
  configurations: LocalConfiguration[];
  /** How many are of the trees. */
  observed: number;
  /** For each of `configurations`, how often it was seen or drawn. */
  frequencies: number[];
}

/** Sampling for novel configurations ends after this many draws for each one in the trees. */
const MOST_ROUNDS = 3;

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
  /** [state][tag]: 1 if a word with that tag can head the state. */
  private readonly headTags: Uint8Array;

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
    this.headTags = possibleHeadTags(pcfg, rules);
  }

  /** Whether a tree can hold it. The model also generates states that their head's tag cannot head. */
  isPossible({ rule, head, state, dependent }: LocalConfiguration): boolean {
    const { length } = this.pcfg.tagLabels;
    if (rule >= 0 && !this.headTags[this.rules.headChild(rule) * length + head.tag]) return false;
    return !dependent || this.headTags[state * length + dependent.tag] > 0;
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

function possibleHeadTags({ tagLabels: { length }, tagOf }: Pcfg, rules: RuleIndex): Uint8Array {
  const possible = new Uint8Array(rules.states * length);
  const above = Array.from({ length: rules.states }, () => new Set<number>());
  rules.parents.forEach((parent, rule) => above[rules.headChild(rule)].add(parent));
  tagOf.forEach((tag, first) => {
    for (let pending = [first], state; (state = pending.pop()) !== undefined;) {
      if (possible[state * length + tag]) continue;
      possible[state * length + tag] = 1;
      for (const parent of above[state]) pending.push(parent);
    }
  });
  return possible;
}

export function chooseConfigurations(
  occurrences: readonly LocalConfiguration[],
  sampler: ConfigurationSampler,
): ChosenConfigurations {
  const places = new Map<number, number>();
  const configurations: LocalConfiguration[] = [];
  const frequencies: number[] = [];
  const add = (one: LocalConfiguration): void => {
    const key = identity(one);
    const place = places.get(key);
    if (place !== undefined) return void frequencies[place]++;
    places.set(key, configurations.push(one) - 1);
    frequencies.push(1);
  };
  for (const one of occurrences) add(one);
  const observed = configurations.length;
  const draws = MOST_ROUNDS * occurrences.length;
  for (let draw = 0; draw < draws && configurations.length < 2 * observed; draw++) {
    const varied = sampler.vary(occurrences[mix(draw, 0) % occurrences.length]);
    if (sampler.isPossible(varied)) add(varied);
  }
  return { configurations, observed, frequencies };
}

/** 53 bits of a hash. */
function identity({ rule, head, dependent }: LocalConfiguration): number {
  const words = dependent ? mix(mix(dependent.key, 0), dependent.tag) : 0;
  const rest = mix(mix(rule, 0), head.tag);
  return (
    mix(mix(words, rest), head.lowerKey) * 2 ** 21 + (mix(mix(head.lowerKey, words), rest) >>> 11)
  );
}
