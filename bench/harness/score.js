/** Scores a file of parses by the rules of `espalier eval`, whichever parser wrote it. */
import { evaluateFiles } from '../../dist/node/treebank/evaluate-files.js';

export async function score(test, parses) {
  const { all, upTo40 } = await evaluateFiles(test.gold, parses, test.scoring);
  return { all, upTo40 };
}

/** How many of two lists of bracketed trees differ. */
export const countChanged = (trees, others) => trees.filter((tree, i) => tree !== others[i]).length;
