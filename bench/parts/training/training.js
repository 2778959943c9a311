/** Training on all of masc/train. The model stays, as the other parts' one-grammar model. */
import { compareTraining } from './compare-training.js';
import { USUAL_CYCLES } from '../../harness/models.js';

export const title = 'Training';

export const run = (bench) => compareTraining(bench, { cycles: USUAL_CYCLES });
