/** Trains the lexicalized models on all of masc/train. They stay, for the parts that parse with them. */
import { statSync } from 'node:fs';
import { trainingSet } from '../../harness/corpora.js';
import { train } from '../../harness/espalier.js';
import { MODELS } from './lexicalized.js';
import { megabytes, printTable, seconds } from '../../harness/markdown.js';
import { modelFile } from '../../harness/models.js';

export const title = 'Training lexicalized models';

export async function run(bench) {
  const trees = trainingSet(bench, 'masc');
  const rows = [];
  for (const flags of [MODELS.factored, MODELS.learned, MODELS.joint]) {
    const model = modelFile(bench, trees, flags);
    const usage = await train(trees.file, model, { flags });
    rows.push({ flags, ...usage, bytes: statSync(model).size });
  }
  printTable(rows, {
    Options: ({ flags }) => `\`${flags.join(' ')}\``,
    'CPU time': ({ cpu }) => seconds(cpu),
    'Peak memory': ({ memory }) => megabytes(memory),
    File: ({ bytes }) => megabytes(bytes, 1),
  });
  return rows;
}
