/**
 * The counts of trees for `espalier count`. A treebank's file is one document. In our JSON output, a
 * document is the neighbouring records of one file or row, even if shards have parted them.
 */
import { EspalierError } from '../../../base/errors.js';
import { addCounts, type Counter, type Counts } from '../../../count/counter.js';
import type { Location } from '../../../documents/origin.js';
import { isBlankRecord, type TreebankTree } from '../../../formats/read-trees.js';
import { sourceName } from '../../../node/io/file-error.js';
import type { TreebankOptions } from '../../../node/treebank/treebank.js';
import { streamTreebankWithHint } from '../../hints/input-form.js';
import type { SeenLabels } from '../../hints/patterns.js';
import { INPUTS } from '../../query/flags.js';

export interface CountedDocument extends Pick<Location, 'rowLine' | 'columns'> {
  /** Its cell in the first column. */
  file: string;
  /** The sum over its trees. */
  counts: Counts;
}

interface CountingOptions extends TreebankOptions {
  /** Shown each tree. */
  seen?: SeenLabels;
  /** Told how many more trees have been counted. */
  onTrees: (count: number) => void;
  /** Told why a document gets no row. */
  onFailure: (message: string) => void;
}

/** A document with a fault gets no row, since part of its counts would pass for the whole. */
export async function* countTreebanks(
  files: string[],
  counter: Counter,
  options: CountingOptions,
): AsyncIterable<CountedDocument> {
  const { skipBad, onWarning, onFailure } = options;
  let document: CountedDocument | undefined;
  let [key, isWhole] = ['', false];
  for (const [number, path] of files.entries()) {
    let hasTrees = false;
    try {
      const reading = { ...options, keepsBlankRecords: true };
      for await (const batch of streamTreebankWithHint([path], reading, INPUTS)) {
        for (const found of batch) {
          const { file = number, rowLine, columns } = found.record ?? {};
          const own = JSON.stringify([file, rowLine]);
          if (own !== key) {
            if (document && isWhole) yield document;
            document = { file: found.file!, rowLine, columns, counts: counter.zero() };
            [key, isWhole] = [own, true];
          }
          hasTrees = true;
          options.seen?.addTree(found.tree);
          const fault = addTree(found, document!.counts, counter);
          if (fault && skipBad) onWarning?.(`${fault}; skipped`);
          else if (fault && isWhole) onFailure(fault);
          if (fault && !skipBad) isWhole = false;
        }
        options.onTrees(batch.length);
      }
    } catch (error) {
      if (!(error instanceof EspalierError) || error.code === 'bad-option') throw error;
      if (hasTrees) isWhole = false;
      if (!isEmptyTreebank(error)) {
        onFailure(error.message);
        continue;
      }
      onWarning?.(`${sourceName(path)}: holds no trees`);
      if (document && isWhole) yield document;
      [document, key, isWhole] = [{ file: sourceName(path), counts: counter.zero() }, '', true];
    }
  }
  if (document && isWhole) yield document;
}

/** Gives the message, if it cannot be counted. */
function addTree(found: TreebankTree, counts: Counts, counter: Counter): string | undefined {
  const { tree, file, line, record } = found;
  if (isBlankRecord(found)) return record!.error;
  try {
    addCounts(counts, counter.count(tree));
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    return error.at({ file, line }).message;
  }
}

function isEmptyTreebank({ code, reason }: EspalierError): boolean {
  return code === 'bad-treebank' && reason.startsWith('the treebank is empty');
}
