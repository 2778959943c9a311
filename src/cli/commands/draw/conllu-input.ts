/** CoNLL-U as the input of `espalier draw`. */
import type { ArcWord } from '../../../draw/arcs.js';
import { isTree } from '../../../eval/compare.js';
import { EspalierError } from '../../../base/errors.js';
import { readEntries } from '../../../node/treebank/read-entries.js';
import { treebankFiles } from '../../../node/treebank/treebank.js';
import { looksLikeConllu } from '../../../text/conllu.js';
import { headOf, peekAtStandardInput } from '../../hints/input-form.js';

/** By the first file. */
export async function isConllu(sources: string[], encoding?: string): Promise<boolean> {
  const file = (await treebankFiles(sources.slice(0, 1))).at(0);
  if (file === undefined) return false;
  const head = file === '-' ? await peekAtStandardInput() : await headOf(file, { encoding });
  // A treebank's line may start with a number and a tab too.
  return looksLikeConllu(head) && /^1(?:\t[^\t\n]*){9}/m.test(head);
}

/** A sentence that `parse` refused has no words. */
export async function* conlluSentences(
  sources: string[],
  encoding?: string,
): AsyncIterable<{ words: ArcWord[]; file?: string; line?: number }> {
  for (const source of sources) {
    for await (const { parse, file, line } of readEntries(source, { encoding })) {
      if (parse === null) continue;
      if (isTree(parse))
        throw new EspalierError('bad-file', 'trees cannot be drawn together with CoNLL-U', {
          file,
          line,
        });
      const words = parse.words.map(({ word, label, universalTag }, i) => ({
        text: word,
        upos: universalTag ?? label,
        head: parse.heads[i],
        relation: parse.relations![i],
      }));
      yield { words, file, line };
    }
  }
}
