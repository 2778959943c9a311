/**
 * Probabilities in one byte: code 0 is zero, and code c is exp((c - 255) / 12). That spans nine
 * powers of ten in steps of 8%, an error that parsing does not notice.
 */
import { offsetsOf, type Backbone } from './backbone.js';
import { blockStarts, forEachRow, type Blocks, type Shape } from './blocks.js';

const STEPS = 12;

export const CODEBOOK = Float32Array.from({ length: 256 }, (_, code) =>
  code === 0 ? 0 : Math.exp((code - 255) / STEPS),
);

export function toCode(probability: number): number {
  if (!(probability >= CODEBOOK[1])) return 0;
  return Math.min(255, Math.round(255 + STEPS * Math.log(probability)));
}

/** Blocks with only their values above zero, which are fewer than one in three. */
export interface CodedRules extends Shape {
  /** A bit for each value of the blocks, lowest first: whether it has a code. */
  present: Uint8Array;
  /** One for each bit that is set in `present`. */
  codes: Uint8Array;
  /** By rule, where its codes start. */
  codeStarts: Uint32Array;
  /** A probability is its code's times its parent's norm, so that rules sum to 1 exactly. */
  norms: Float32Array;
}

/** Rules as a model holds them. A grammar that must keep its exact probabilities is not coded. */
export type StoredRules = CodedRules | Blocks;

/** Rules less likely than `least` are dropped, but each row keeps its likeliest. */
export function encodeRules(backbone: Backbone, probabilities: Blocks, least = 0): CodedRules {
  const { values, ...shape } = probabilities;
  const present = new Uint8Array(Math.ceil(values.length / 8));
  const codes = new Uint8Array(values.length);
  const sizes = new Uint32Array(backbone.parents.length);
  const totals = new Float64Array(offsetsOf(shape.substates).at(-1)!);
  let count = 0;
  forEachRow(backbone, shape, (substate, from, to, rule) => {
    let best = from;
    for (let i = from; i < to; i++) if (values[i] > values[best]) best = i;
    for (let i = from; i < to; i++) {
      if (!(values[i] > (i === best ? 0 : least))) continue;
      const code = Math.max(toCode(values[i]), i === best ? 1 : 0);
      if (code === 0) continue;
      present[i >> 3] |= 1 << (i & 7);
      codes[count++] = code;
      sizes[rule]++;
      totals[substate] += CODEBOOK[code];
    }
  });
  const norms = Float32Array.from(totals, (total) => (total > 0 ? 1 / total : 0));
  return { ...shape, present, codes: codes.slice(0, count), codeStarts: offsetsOf(sizes), norms };
}

/** The result may be the stored rules themselves, and must not be changed. */
export function decodeRules(backbone: Backbone, rules: StoredRules): Blocks {
  if ('values' in rules) return rules;
  const { substates, quadStarts, quads, present, codes, norms } = rules;
  const values = new Float32Array(blockStarts(backbone, rules).at(-1)!);
  let next = 0;
  forEachRow(backbone, rules, (substate, from, to) => {
    for (let i = from; i < to; i++) {
      if (present[i >> 3] & (1 << (i & 7))) values[i] = norms[substate] * CODEBOOK[codes[next++]];
    }
  });
  return { substates, quadStarts, quads, values };
}
