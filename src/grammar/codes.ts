/**
 * Probabilities in one byte: code 0 is zero, and code c is exp((c - 255) / 12). That spans nine
 * powers of ten in steps of 8%, an error that parsing does not notice.
 */
import type { Backbone } from './backbone.js';
import { forEachRow, parentTotals, scaleRows, type Blocks } from './blocks.js';

const STEPS = 12;

export const CODEBOOK = Float32Array.from({ length: 256 }, (_, code) =>
  code === 0 ? 0 : Math.exp((code - 255) / STEPS),
);

export function toCode(probability: number): number {
  if (!(probability >= CODEBOOK[1])) return 0;
  return Math.min(255, Math.round(255 + STEPS * Math.log(probability)));
}

/** A rule's probability is its code's times its parent's norm, so that rules sum to 1 exactly. */
export interface CodedRules extends Blocks<Uint8Array> {
  norms: Float32Array;
}

function decodeAll(blocks: Blocks<Uint8Array>): Blocks {
  const { substates, quadStarts, quads } = blocks;
  const values = new Float32Array(blocks.values.length);
  for (let i = 0; i < values.length; i++) values[i] = CODEBOOK[blocks.values[i]];
  return { substates, quadStarts, quads, values };
}

/** Rules less likely than `least` are dropped, but each row keeps its likeliest. */
export function encodeRules(backbone: Backbone, probabilities: Blocks, least = 0): CodedRules {
  const source = probabilities.values;
  const values = new Uint8Array(source.length);
  forEachRow(backbone, probabilities, (_substate, from, to) => {
    let best = from;
    for (let i = from; i < to; i++) {
      if (source[i] > least) values[i] = toCode(source[i]);
      if (source[i] > source[best]) best = i;
    }
    if (source[best] > 0) values[best] = Math.max(1, toCode(source[best]));
  });
  const coded = { ...probabilities, values };
  const totals = parentTotals(backbone, decodeAll(coded));
  return { ...coded, norms: Float32Array.from(totals, (total) => (total > 0 ? 1 / total : 0)) };
}

export function decodeRules(backbone: Backbone, rules: CodedRules): Blocks {
  return scaleRows(backbone, decodeAll(rules), rules.norms);
}
