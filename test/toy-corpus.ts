/** A model that loads in moments, and as many distinct lines for it as a test needs. */
import { setTimeout } from 'node:timers/promises';
import { encodeModel, readTrees, train } from '../dist/browser.js';
import { toyTreebank } from './toy-treebank.js';

export async function toyModel(seed = 1) {
  return encodeModel(await train(readTrees(toyTreebank(60, seed)), { cycles: 1, guide: 'none' }));
}

/** For `--input tagged`. Every 50th is blank, and every 1,000th fails. */
export function toyLines(count) {
  const line = (i) =>
    i % 50 === 7 ? '' : `the café${i} saw${i % 1000 === 99 ? '/BOGUS' : ''} a tall ladder .`;
  return Array.from({ length: count }, (_, i) => line(i) + '\n').join('');
}

/** Polls until the condition holds. The test's own time limit ends a wait that is in vain. */
export async function until(condition) {
  while (!(await condition())) await setTimeout(5);
}
