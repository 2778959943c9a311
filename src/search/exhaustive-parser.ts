/**
 * `--search exhaustive`: every rule over every span. The best derivation alone comes from the
 * integer kernels of exact/, with nothing covered. Whatever needs sums, lists or constraints comes
 * from the unpruned chart, as does a sentence with no derivation.
 */
import type { Inference, Parse } from '../chart/decode/inference.js';
import { isConstrained } from '../chart/sparse/constraints.js';
import { Vocabulary } from '../chart/words.js';
import type { LatentModel } from '../grammar/model.js';
import { join, partsOf } from '../latent/parts.js';
import { MAX_EXHAUSTIVE_WORDS, type SentenceParser } from '../latent/sentence-parser.js';
import { unbinarize } from '../tree/binarize.js';
import { ExactSearch } from './exact/exact-search.js';
import { EVERY_RULE } from './exact/tiers.js';

const NEED_CHART = [
  'loss',
  'kbest',
  'samples',
  'confidence',
  'probabilities',
  'substates',
] as const;

function wantsOnlyBestDerivation(inference: Inference): boolean {
  const { objective, constraints = {} } = inference;
  const needsChart = isConstrained(constraints) || NEED_CHART.some((name) => inference[name]);
  return objective === 'viterbi' && !needsChart;
}

export class ExhaustiveParser {
  /** Made when a best derivation is first asked for. */
  private viterbi: { vocabulary: Vocabulary; search: ExactSearch } | undefined;

  /** `chart` is the same model's parser that prunes nothing. */
  constructor(
    private readonly model: LatentModel,
    private readonly chart: SentenceParser,
  ) {}

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. */
  parse(
    texts: readonly string[],
    tags: readonly (string | undefined)[],
    inference: Inference,
  ): Parse {
    const { model, chart } = this;
    if (!wantsOnlyBestDerivation(inference)) return chart.parse(texts, tags, inference);
    const { vocabulary, search } = (this.viterbi ??= {
      vocabulary: new Vocabulary(model),
      search: new ExactSearch(model, EVERY_RULE),
    });
    const words = vocabulary.read(texts, tags);
    const parts: Parse[] = [];
    for (const [start, end] of partsOf(texts, MAX_EXHAUSTIVE_WORDS)) {
      const found = search.search(words.slice(start, end), model.backbone.tags);
      if (!found) return chart.parse(texts, tags, inference);
      const tree = unbinarize({ words: texts.slice(start, end), spans: found.spans });
      parts.push({ tree, score: found.score, fallback: null });
    }
    return parts.length > 1 ? join(parts, 'split') : parts[0];
  }
}
