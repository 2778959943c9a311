/** Training on a small treebank, where fixed costs weigh most. */
import { compareTraining } from './compare-training.js';

export const title = 'Training on a small treebank';

export const run = (bench) => compareTraining(bench, { size: 3000, cycles: 4 });
