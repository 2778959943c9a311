/** The layers of a guide, with 8-bit weights. */
export { affine, packPanel } from './affine';
export { attend } from './attention';
export { gelu, layerNorm, relu } from './elementwise';
export { quantize } from './quantize';
export { recur } from './recurrence';
