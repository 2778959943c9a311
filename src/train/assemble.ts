/** Puts trained parts together as a model, with its projections and tuned beams. */
import { decodeRules, encodeRules } from '../grammar/codes.js';
import type { Evidence } from '../grammar/guide.js';
import type { LatentModel } from '../grammar/model.js';
import { projectLevels } from '../grammar/projection.js';
import type { TrainedGuide } from './guide/training.js';
import { tuneSchedules } from './tuning.js';
import type { Tree } from '../tree/tree.js';
import { wordsOf } from './held-out.js';

export interface TrainedParts extends Omit<LatentModel, 'guide' | 'projections' | 'pruning'> {
  /** Still without its `evidence`. */
  guide: TrainedGuide | null;
}

/** Chosen on development trees. A product judges spans better than one grammar, and needs less help. */
function evidenceFor(grammars: number): Evidence {
  const spans =
    grammars > 1
      ? { span: 0.17, label: 0.4, unary: 0.55 }
      : { span: 0.35, label: 0.35, unary: 0.35 };
  return { ...spans, tag: 0.7, lexicon: 0.6, tagPrior: 0.2 };
}

/** `guided` and `plain` are the held-out trees for tuning the search with and without the guide. */
export function assemble(
  parts: TrainedParts,
  guided: readonly Tree[],
  plain: readonly Tree[],
): LatentModel {
  const { backbone, grammars, hierarchy, guide } = parts;
  const [{ rules, expected }] = grammars;
  const levels = projectLevels(backbone, decodeRules(backbone, rules), expected, hierarchy);
  const model = {
    ...parts,
    guide: guide && { ...guide, evidence: evidenceFor(grammars.length) },
    projections: levels.map((level) => encodeRules(backbone, level)),
  } as LatentModel;
  model.pruning = {
    guided: guide && tuneSchedules(model, 'guide', guided.map(wordsOf)),
    plain: tuneSchedules(model, 0, plain.map(wordsOf)),
  };
  return model;
}
