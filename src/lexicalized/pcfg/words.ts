/** The tag states that a PCFG allows each word of a sentence, and what they cost. */
import { Vocabulary, type AnalyzedForm } from '../../chart/words.js';
import { offsetsOf } from '../../grammar/backbone.js';
import { identityMap, type SubstateMap } from '../../grammar/blocks.js';
import { damaged } from '../../base/container.js';
import { SubstateScores } from '../../grammar/substate-scores.js';
import { FeatureReader } from '../../grammar/word-scores.js';
import { toCost, type Pcfg } from './pcfg.js';

export interface PcfgWord {
  /** With the spellings of quotes and brackets made one. */
  form: string;
  /** The word's features in the lexicon. */
  chain: number[];
  /** P(word | tag) by treebank tag. */
  likelihoods: Float32Array;
  /** The treebank tags of `states`. */
  tags: number[];
  /** The tag states that it may take. */
  states: number[];
  /** By place in `states`: minus the log of P(word | state), on the grid of costs. */
  costs: number[];
}

type WordStates = Omit<PcfgWord, 'form'>;

/** A word takes only the tags and states that are this likely for it, beside its likeliest. */
const LEAST = { tag: 5e-3, state: 5e-4 };

export class PcfgWords {
  private readonly vocabulary: Vocabulary;
  private readonly reader: FeatureReader;
  private readonly scores: SubstateScores;
  private readonly map: SubstateMap;
  private readonly firstStates: Uint32Array;
  /** By tag state: its share of its tag's occurrences. */
  private readonly shares: Float32Array;
  /** Entries go when the vocabulary's own cache drops their forms. */
  private readonly cache = new WeakMap<AnalyzedForm, WordStates>();

  constructor(private readonly pcfg: Pcfg) {
    const { tagLabels, tagOf, tagWeights, lexicon, rows } = pcfg;
    const substates = new Uint16Array(tagLabels.length);
    const totals = new Float64Array(tagLabels.length);
    tagOf.forEach((tag, state) => {
      substates[tag]++;
      totals[tag] += tagWeights[state];
    });
    const backbone = { labels: tagLabels, tags: tagLabels.length };
    this.vocabulary = new Vocabulary({ backbone, lexicon });
    this.reader = new FeatureReader(lexicon);
    const grammar = { rules: { substates }, rows, expected: tagWeights };
    this.scores = new SubstateScores(lexicon, grammar);
    this.map = identityMap(substates);
    this.firstStates = offsetsOf(substates);
    this.shares = tagWeights.map((weight, state) => weight / totals[tagOf[state]]);
  }

  /** A word with an entry in `tags` keeps that tag. `anyTag` lets the others take unlikely ones. */
  read(
    texts: readonly string[],
    tags?: readonly (string | undefined)[],
    anyTag = false,
  ): PcfgWord[] {
    const forms = this.reader.formsInTypedCase(texts);
    return this.vocabulary.read(texts, tags).map(({ form, tag }, i) => {
      if (tag >= 0 || anyTag) return { form: forms[i], ...this.analyze(form, tag, anyTag) };
      if (!this.cache.has(form)) this.cache.set(form, this.analyze(form, tag, anyTag));
      return { form: forms[i], ...this.cache.get(form)! };
    });
  }

  private analyze(
    { chain, likelihoods }: AnalyzedForm,
    given: number,
    anyTag: boolean,
  ): WordStates {
    const { tagCounts } = this.pcfg.lexicon;
    const odds = likelihoods.map((p, tag) => (given < 0 || tag === given ? p * tagCounts[tag] : 0));
    const best = anyTag ? 0 : Math.max(...odds);
    const reading: WordStates = { chain, likelihoods, tags: [], states: [], costs: [] };
    odds.forEach((tagOdds, tag) => {
      if (tagOdds === 0 || tagOdds < best * LEAST.tag) return;
      reading.tags.push(tag);
      const ratios = this.scores.score(chain, tag, this.map);
      for (
        let x = 0, state = this.firstStates[tag];
        state < this.firstStates[tag + 1];
        x++, state++
      ) {
        if (tagOdds * ratios[x] * this.shares[state] < best * LEAST.state) continue;
        reading.states.push(state);
        reading.costs.push(toCost(likelihoods[tag] * ratios[x]));
      }
    });
    reading.tags = reading.tags.filter((tag) =>
      reading.states.some((s) => this.pcfg.tagOf[s] === tag),
    );
    if (!reading.costs.some(Number.isFinite)) throw damaged('model', 'it allows a word no tag');
    return reading;
  }
}
