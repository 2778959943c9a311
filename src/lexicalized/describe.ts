/** What a lexicalized model holds. */
import type { LexicalizedDescription, ModelDescription } from '../grammar/describe.js';
import { formatVersion } from '../grammar/model-file.js';
import type { Backoff } from './backoff.js';
import type { LexicalizedModel } from './model.js';

function lexicalEvents(backoff: Backoff): number {
  return backoff[backoff.length - 1].outcomes.length;
}

function describeParts(model: LexicalizedModel): LexicalizedDescription {
  const { type, pcfg, heuristic } = model;
  const dependencies = type === 'factored' ? model.dependencies : null;
  return {
    pcfg: pcfg.kind,
    dependencies: dependencies?.kind ?? null,
    dependencyWeight: dependencies?.weight ?? null,
    sizes: {
      states: pcfg.backbone.labels.length,
      rules: pcfg.costs.length,
      wordPairs: lexicalEvents((type === 'factored' ? model.dependencies : model.joint).words),
      ...(type === 'joint' && { lexicalizedRules: lexicalEvents(model.joint.rules) }),
      ...(heuristic && {
        heuristicFeatures: heuristic.features.length,
        observedConfigurations: heuristic.observed,
        sampledConfigurations: heuristic.sampled,
      }),
    },
  };
}

export function describeLexicalized(model: LexicalizedModel): ModelDescription {
  const { backbone, tagLabels, lexicon } = model.pcfg;
  const isPhrase = (_: string, state: number): boolean =>
    state >= backbone.tags && !backbone.partial[state];
  return {
    formatVersion: formatVersion(model),
    type: model.type,
    training: { cycles: 0, ...model.training, product: 1, guide: 'none', vectors: 0, devF1: [] },
    credits: [...model.credits],
    licence: model.licence,
    tags: tagLabels.length,
    phrases: new Set(backbone.labels.filter(isPhrase)).size,
    vocabulary: new TextDecoder().decode(lexicon.forms.slice()).split('\n').length,
    guideWeights: 0,
    levels: [],
    substates: [],
    lexicalized: describeParts(model),
  };
}
