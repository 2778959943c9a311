/** From aligned pairs with English trees to a model: rules, their factoring, and words. */
import { leaves, type Tree } from '../../tree/tree.js';
import { RuleCounter, type CountedGrammar } from './count-rules.js';
import { countWords, CountTable, terminalsOf, type TaggedPair } from './count-words.js';
import { extractRules } from './extract-rules.js';
import { factorGrammar } from './factor-grammar.js';
import {
  linkedLeaf,
  NO_TAG,
  NO_TAG_LABEL,
  NOTHING,
  unlinkedLeaf,
  type BitextModelType,
} from '../grammar.js';
import type { BitextModelData } from '../model-file.js';
import type { Link, WordPair } from '../pair.js';
import { Numbering } from '../numbering.js';
import { lowerForm } from '../spelling.js';

export interface TrainingPair extends WordPair {
  tree: Tree;
  links: Link[];
}

type Counts = CountedGrammar & Pick<BitextModelData, 'lexicon'>;

/** There is at least one example, and each has a link. */
export async function learnModel(
  linked: readonly TrainingPair[],
  type: BitextModelType = 'two-stage',
): Promise<BitextModelData> {
  const count = type === 'lexicalized' ? countLexicalized : countTwoStage;
  const { grammar, lexicon, counts, treeRules, unbinarizable } = count(linked, oneToOne(linked));
  const { projections, tightness } = await factorGrammar(grammar, counts);
  const training = { pairs: linked.length, treeRules, unbinarizable, tightness, alignment: null };
  return { grammar, projections, lexicon, training };
}

/** The model of the paper's Figure 4(b). */
function countTwoStage(linked: readonly TrainingPair[], partners: number[][]): Counts {
  // A tag that is spelt like the unlinked target words' is still a tag of its own.
  const tags = new Numbering([` ${NO_TAG_LABEL}`]);
  const tagged = linked.map((example, pair) => tagPair(example, partners[pair], tags));
  const counter = new RuleCounter(tags.names.slice(1));
  linked.forEach(({ tree, target }, pair) => {
    for (const rule of extractRules(tree, partners[pair], target.length)) counter.add(rule);
  });
  return { ...counter.finish(), lexicon: countWords(tagged) };
}

/** The model of Figure 4(a). Every nonterminal has words in both languages. */
function countLexicalized(linked: readonly TrainingPair[], partners: number[][]): Counts {
  const [sources, targets] = (['source', 'target'] as const).map((side) =>
    terminalsOf(linked.map((example) => example[side])),
  );
  const counter = new RuleCounter();
  linked.forEach(({ tree, target }, pair) => {
    for (const rule of extractRules(tree, partners[pair], target.length, { unlinked: 'inline' }))
      counter.add(rule, [sources[pair], targets[pair]]);
  });
  const counted = counter.finish();
  return { ...counted, lexicon: { terminals: counted.terminals } };
}

/** The English tags are projected onto the translation. */
function tagPair(
  { source, target, tree }: TrainingPair,
  partners: number[],
  tags: Numbering,
): TaggedPair {
  const targetLeaves = target.map(() => unlinkedLeaf(NO_TAG));
  const sourceLeaves = leaves(tree).map(({ label }, i) =>
    partners[i] === NOTHING
      ? unlinkedLeaf(tags.add(label))
      : (targetLeaves[partners[i]] = linkedLeaf(tags.add(label))),
  );
  return { words: [source, target], leaves: [sourceLeaves, targetLeaves], partners };
}

/**
 * A leaf joins just two words, so a word with several links keeps the one that the whole corpus
 * supports best. Gives each source word's target word, or NOTHING.
 */
function oneToOne(examples: readonly TrainingPair[]): number[][] {
  const words = [new Numbering(), new Numbering()];
  const [together, alone] = [new CountTable(), new CountTable()];
  const numbered = examples.map(({ source, target, links }) =>
    links.map(([i, k]) => {
      const [e, f] = [source[i], target[k]].map((word, side) => words[side].add(lowerForm(word)));
      together.add(e, f);
      [e, f].forEach((word, side) => alone.add(side, word));
      return { i, k, e, f };
    }),
  );
  const dice = ({ e, f }: { e: number; f: number }): number =>
    together.get(e, f) / (alone.get(0, e) + alone.get(1, f));
  return numbered.map((links, pair) => {
    const partners = examples[pair].source.map(() => NOTHING);
    for (const { i, k } of links.sort((a, b) => dice(b) - dice(a))) {
      if (partners[i] === NOTHING && !partners.includes(k)) partners[i] = k;
    }
    return partners;
  });
}
