/** What src/search/exact/bound-chart.ts calls. */
export { allowWidth } from './allowances';
export { boundWidth } from './bounds';
