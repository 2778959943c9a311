/** What a preset changes in the guide. */
import type { LatentModel, Preset } from '../grammar/model.js';

/** For `fast`, a network that has learned to stop early loses its later layers. */
export function forPreset(model: LatentModel, preset: Preset | undefined): LatentModel {
  const { guide } = model;
  if (preset !== 'fast' || !guide || !('encoder' in guide) || guide.encoder.type !== 'lstm')
    return model;
  const layers = guide.encoder.layers.slice(0, guide.encoder.quickLayers);
  return { ...model, guide: { ...guide, encoder: { ...guide.encoder, layers } } };
}
