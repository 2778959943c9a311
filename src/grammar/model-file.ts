/** A model as bytes, and back. */
import { EspalierError } from '../base/errors.js';
import { damaged, pack, unpack, type FileKind } from '../base/container.js';
import type { LatentModel } from './model.js';

export const MODEL_FILE: FileKind = { magic: 'ESPALIER', version: 3, name: 'model' };

const PARTS = ['training', 'backbone', 'lexicon', 'grammars', 'projections', 'pruning'] as const;

/** A model of any type. */
export interface Stored {
  /** Only a lexicalized model has one. */
  type?: string;
  /** Only a Berkeley grammar has this part. */
  berkeley?: unknown;
  /** Only a latent model can have one. */
  guide?: object | null;
  /** Only a lexicalized model can have one. */
  heuristic?: object | null;
}

/** The lowest version that holds a model, so that older releases open whatever they can use. */
export function formatVersion(model: Stored): number {
  if (model.guide && 'encoder' in model.guide) return 3;
  if (model.heuristic && 'given' in model.heuristic) return 3;
  return model.type || model.berkeley ? 2 : 1;
}

export function encodeModel(model: Stored): Uint8Array {
  return pack({ ...MODEL_FILE, version: formatVersion(model) }, model);
}

/**
 * `others` names the parts that each type but the latent one must have. The model's arrays are
 * views into `bytes`, which must not change afterwards.
 */
export function decodeModel<Other extends Stored = never>(
  bytes: Uint8Array,
  others: ReadonlyMap<unknown, readonly string[]> = new Map(),
): LatentModel | NoInfer<Other> {
  const model = unpack(MODEL_FILE, bytes) as Record<string, unknown> | null;
  const parts = model?.type === undefined ? PARTS : others.get(model.type);
  if (!parts) {
    const reason = `the model has the unknown type ${JSON.stringify(model?.type)}; upgrade the package`;
    throw new EspalierError('newer-model', reason);
  }
  const missing = parts.find((part) => !model?.[part]);
  if (missing) throw damaged(MODEL_FILE.name, `it has no part "${missing}"`);
  return model as LatentModel | Other;
}
