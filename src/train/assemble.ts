/** Puts trained parts together as a model, with its projections and tuned beams. */
import { decodeRules, encodeRules } from '../grammar/codes.js';
import type { Model } from '../grammar/model.js';
import { projectLevels } from '../grammar/projection.js';
import { tuneSchedules } from './tuning.js';

export type Parts = Omit<Model, 'projections' | 'pruning'>;

/** `guided` and `plain` are the held-out sentences for tuning the search with and without the guide. */
export function assemble(
  parts: Parts,
  guided: readonly string[][],
  plain: readonly string[][],
): Model {
  const { backbone, grammars, hierarchy, guide } = parts;
  const [{ rules, expected }] = grammars;
  const levels = projectLevels(backbone, decodeRules(backbone, rules), expected, hierarchy);
  const model = {
    ...parts,
    projections: levels.map((level) => encodeRules(backbone, level)),
  } as Model;
  model.pruning = {
    guided: guide && tuneSchedules(model, 'guide', guided),
    plain: tuneSchedules(model, 0, plain),
  };
  return model;
}
