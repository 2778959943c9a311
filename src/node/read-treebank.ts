/** Reading treebanks from disk, with the arguments checked. */
import { check, checkOptions, ofType, STRINGS } from '../api/check-options.js';
import { READ_RULES } from '../api/trees.js';
import type { Tree } from '../tree/tree.js';
import { readTreebank as read, type TreebankOptions } from './treebank.js';

/** Every tree in the given files and folders, plain or gzip. Finding none is an error. */
export async function readTreebank(
  paths: string | string[],
  options: TreebankOptions = {},
): Promise<Tree[]> {
  check('the paths', [paths].flat(), STRINGS);
  checkOptions(options, { ...READ_RULES, encoding: ofType('string') });
  return read(paths, options);
}
