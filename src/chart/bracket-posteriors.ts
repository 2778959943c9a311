/**
 * The posterior of an unlabelled bracket over each span, at every level of a coarse-to-fine search
 * with the first grammar alone. Petrov and Klein 2007, figure 2.
 * Each level is the last of a search of its own, so this takes several times as long as a parse.
 */
import { unsplitLevel } from '../grammar/describe.js';
import type { LatentModel } from '../grammar/model.js';
import { CoarseToFine } from './coarse-to-fine.js';
import type { Posteriors } from './decode/annotate.js';
import type { Plan } from './plan.js';
import { Vocabulary } from './words.js';

interface UnlabelledBracket {
  start: number;
  end: number;
}

export interface LevelPosteriors {
  /** From -1 up to the final grammar's. */
  level: number;
  /** Those of two or more words that have any posterior. */
  spans: (UnlabelledBracket & { posterior: number })[];
}

/** In nats. A sentence that the first beam leaves without a tree gets the next. */
const BEAMS = [12, 24, 48];

/** The model with G-1 in the place of G0. Only that level of it can be used. */
export function withOnePhrase(model: LatentModel): LatentModel {
  const { backbone, probabilities } = unsplitLevel(model, -1);
  const rules = {
    substates: new Uint16Array(backbone.labels.length).fill(1),
    quadStarts: Uint32Array.from({ length: probabilities.length + 1 }, (_, rule) => rule),
    quads: new Uint16Array(probabilities.length),
    values: new Float32Array(probabilities.length * 4),
  };
  probabilities.forEach((probability, rule) => (rules.values[rule * 4] = probability));
  return { ...model, backbone, projections: [rules] };
}

export class BracketPosteriors {
  private readonly vocabulary: Vocabulary;
  private readonly search: CoarseToFine;
  private readonly coarsest: CoarseToFine;

  constructor(private readonly model: LatentModel) {
    this.vocabulary = new Vocabulary(model);
    this.search = new CoarseToFine(model);
    this.coarsest = new CoarseToFine(withOnePhrase(model));
  }

  /** `output` has the brackets of the max-rule tree. Null if the grammar has no tree. */
  of(texts: readonly string[]): { levels: LevelPosteriors[]; output: UnlabelledBracket[] } | null {
    const task = { texts, words: this.vocabulary.read(texts), goal: this.model.backbone.tags };
    const final = this.model.hierarchy.length;
    for (const beam of BEAMS) {
      const best = this.search.search(task, planTo(final, beam))?.best;
      if (!best) continue;
      const levels = Array.from({ length: final + 2 }, (_, i): LevelPosteriors => {
        const [search, plan] =
          i === 0 ? [this.coarsest, planTo(0, beam)] : [this.search, planTo(i - 1, beam)];
        const posteriors = search.search(task, plan, { trees: 0, posteriors: 'all' })?.posteriors;
        return { level: i - 1, spans: posteriors ? spansOf(posteriors, texts.length) : [] };
      });
      const brackets = best.spans.filter(({ start, end }) => end - start > 1);
      return { levels, output: brackets.map(({ start, end }) => ({ start, end })) };
    }
    return null;
  }
}

/** Every level before `level` prunes, with one beam. */
function planTo(level: number, beam: number): Plan {
  const passes = Array.from({ length: level }, (_, coarser) => ({ level: coarser, beam }));
  const objective = 'max-rule-product';
  return { first: 0, beam, passes, grammars: 1, productBeam: beam, objective, level };
}

function spansOf(posteriors: Posteriors, words: number): LevelPosteriors['spans'] {
  const spans: LevelPosteriors['spans'] = [];
  for (let start = 0; start < words; start++) {
    for (let end = start + 2; end <= words; end++) {
      const sum = posteriors(start, end).reduce((sum, step) => sum + step.posterior, 0);
      if (sum > 0) spans.push({ start, end, posterior: Math.min(1, sum) });
    }
  }
  return spans;
}
