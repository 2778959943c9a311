/** This checkout and another, such as the last release, with the models that each trains. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { COMMAND } from '../../harness/checkout.js';
import { readLines, trainingSet, writeLines } from '../../harness/corpora.js';
import { print } from '../../harness/markdown.js';

export const SMALL = 3000;

/** The other one comes first, if `--checkout` names one. */
export function checkoutsOf(bench) {
  const own = { name: 'this', command: COMMAND };
  if (!bench.checkout) {
    print('The other checkout is left out: give its folder with `--checkout`.');
    return [own];
  }
  const command = resolve(bench.checkout, 'dist/cli/main.js');
  if (!existsSync(command)) throw new Error(`${command} does not exist: build that checkout.`);
  return [{ name: 'other', command }, own];
}

/** The first trees of masc/train, and all of them unless `--checkout-small` is given. */
export function plainTreebanks(bench) {
  const sizes = bench.quick || bench.checkoutSmall ? [SMALL] : [SMALL, Infinity];
  return sizes.map((size) => trainingSet(bench, 'masc', size));
}

/** The same first trees with their function tags, which a model learns by default. */
export function annotatedTreebank(bench) {
  const { size } = trainingSet(bench, 'masc', SMALL);
  const trees = readLines(join(bench.data, 'annotated/masc/train.mrg')).slice(0, size);
  return { treebank: 'annotated', file: writeLines(bench, 'annotated.mrg', trees), size };
}

export function modelOf(bench, checkout, { treebank, size }) {
  return join(bench.out, `${checkout.name}-checkout-${treebank}-${size}.espalier`);
}
