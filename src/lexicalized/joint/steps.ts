/** `toCost` in steps of the grid, with no logarithm in most cases: a chart takes 100,000 a sentence. */
import { toCost, UNITS } from '../pcfg/pcfg.js';

const FRACTION_BITS = 10;
const FRACTIONS = 2 ** FRACTION_BITS;
/** By the first bits of a float's fraction: the log of the middle of their range, in steps. */
const LOGS = Float64Array.from(
  { length: FRACTIONS },
  (_, bits) => UNITS * Math.log1p((bits + 0.5) / FRACTIONS),
);
/** In steps: more than the error of that table, with that of rounding to 32 bits. */
const DOUBT = (0.51 * UNITS) / FRACTIONS;

/** Scratch, for reading a float's bits. */
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

export function toSteps(probability: number): number {
  float[0] = probability;
  const bits = floatBits[0];
  const exponent = bits >> 23;
  const fraction = (bits >> (23 - FRACTION_BITS)) & (FRACTIONS - 1);
  const steps = (127 - exponent) * (UNITS * Math.LN2) - LOGS[fraction];
  const nearest = (steps + 0.5) | 0;
  const isSure = exponent > 0 && nearest > 0 && Math.abs(steps - nearest) < 0.5 - DOUBT;
  return isSure ? nearest : toCost(probability) * UNITS;
}
