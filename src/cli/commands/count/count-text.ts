/** The counts of text for `espalier count`. Each file is one document, and so is each row of a table. */
import { addCounts, type Counter, type CounterSetup } from '../../../count/counter.js';
import { COUNT_TASK } from '../../../node/corpus/count-task.js';
import type { InputList } from '../../../node/corpus/list-inputs.js';
import type { SeenLabels } from '../../hints/patterns.js';
import type { TextParser } from '../../query/parse-text.js';
import type { CountedDocument } from './count-treebanks.js';

interface CountingOptions {
  /** For the threads' counters. */
  setup: CounterSetup;
  /** Counts the other sentences of a document in which one has failed. */
  skipBad?: boolean;
  /** Shown the parser's labels and the text. */
  seen?: SeenLabels;
  /** Told how many more sentences have been counted. */
  onTrees: (count: number) => void;
}

/** A document with a fault gets no row, since part of its counts would pass for the whole. */
export async function* countText(
  list: InputList,
  parser: TextParser,
  counter: Counter,
  { setup, skipBad, seen, onTrees }: CountingOptions,
): AsyncIterable<CountedDocument> {
  const untagged = setup.patterns?.filter((_, i) => !parser.seesFunctionTags[i]);
  const names = parser.job.options.functionTags ? untagged?.map(([name]) => name) : [];
  const job = { ...parser.job, count: { ...setup, untagged: names } };
  seen?.addParser(parser.labels);
  let document: CountedDocument | undefined;
  let isWhole = false;
  for await (const { batch, result } of parser.parse(list, job, COUNT_TASK)) {
    for (const [
      i,
      { text, fault, origin: { row, isPlaceholder } = {} },
    ] of batch.segments.entries()) {
      seen?.addText(text);
      const startsFile = isPlaceholder && !row && !fault;
      if (startsFile || (row && row.line !== document?.rowLine)) {
        // A table has no row of its own.
        if (document && isWhole && (startsFile || document.rowLine)) yield document;
        const place = { file: batch.file!, rowLine: row?.line, columns: row?.columns };
        [document, isWhole] = [{ ...place, counts: counter.zero() }, true];
      }
      const counts = result.counts![i];
      const isAfterRows = isPlaceholder && document!.rowLine !== undefined;
      if (counts) addCounts(document!.counts, counts);
      else if (!isAfterRows && (!skipBad || text === '')) isWhole = false;
    }
    onTrees(result.sentences ?? 0);
  }
  if (document && isWhole) yield document;
}
