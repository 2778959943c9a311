/** What a lexicalized model holds. */
import type { Backoff } from './backoff.js';
import type { LexicalizedModel } from './model.js';

export interface LexicalizedDescription {
  type: 'factored' | 'joint';
  /** `dependencies` is null for the joint model, which has no such part. */
  training: {
    trees: number;
    words: number;
    seed: number;
    pcfg: string;
    dependencies: string | null;
  };
  credits: string[];
  licence: string | null;
  sizes: Record<string, number>;
}

function lexicalEvents(backoff: Backoff): number {
  return backoff[backoff.length - 1].outcomes.length;
}

export function describeLexicalized(model: LexicalizedModel): LexicalizedDescription {
  const { type, credits, licence, pcfg, heuristic } = model;
  const dependencies = type === 'factored' ? model.dependencies.kind : null;
  const sizes = {
    tags: pcfg.tagLabels.length,
    states: pcfg.backbone.labels.length,
    rules: pcfg.costs.length,
    wordPairs: lexicalEvents((type === 'factored' ? model.dependencies : model.joint).words),
    ...(type === 'joint' && { lexicalizedRules: lexicalEvents(model.joint.rules) }),
    ...(heuristic && {
      heuristicFeatures: heuristic.features.length,
      observedConfigurations: heuristic.observed,
      sampledConfigurations: heuristic.sampled,
    }),
  };
  const training = { ...model.training, pcfg: pcfg.kind, dependencies };
  return { type, training, credits, licence, sizes };
}
