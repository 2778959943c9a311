/** The layers of a distilled guide, with 8-bit weights. */
export { affine, quantize } from './affine';
export { attend } from './attention';
export { gelu, layerNorm } from './elementwise';
export { recur } from './recurrence';
