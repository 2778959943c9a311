/** From aligned pairs with English trees to a model: rules, their factoring, and words. */
import { leaves, type Tree } from '../../tree/tree.js';
import { RuleCounter } from './count-rules.js';
import { countWords, CountTable, type TaggedPair } from './count-words.js';
import { extractRules } from './extract-rules.js';
import { factorGrammar } from './factor-grammar.js';
import { linkedLeaf, NO_TAG, NO_TAG_LABEL, NOTHING, unlinkedLeaf } from '../grammar.js';
import type { BitextModelData } from '../model-file.js';
import type { Link, WordPair } from '../pair.js';
import { Numbering } from '../numbering.js';
import { lowerForm } from '../spelling.js';

export interface TrainingPair extends WordPair {
  tree: Tree;
  links: Link[];
}

/** There is at least one example, and each has a link. */
export async function learnModel(linked: readonly TrainingPair[]): Promise<BitextModelData> {
  const partners = oneToOne(linked);
  // A tag that is spelt like the unlinked target words' is still a tag of its own.
  const tags = new Numbering([` ${NO_TAG_LABEL}`]);
  const tagged = linked.map((example, pair) => tagPair(example, partners[pair], tags));

  const counter = new RuleCounter(tags.names.slice(1));
  linked.forEach(({ tree, target }, pair) => {
    for (const rule of extractRules(tree, partners[pair], target.length)) counter.add(rule);
  });
  const { grammar, counts, treeRules, unbinarizable } = counter.finish();
  const { projections, tightness } = await factorGrammar(grammar, counts);
  const training = { pairs: linked.length, treeRules, unbinarizable, tightness, alignment: null };
  return { grammar, projections, lexicon: countWords(tagged), training };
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
