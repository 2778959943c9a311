/** Raw text as trees for `espalier grep`. A search of treebanks does not load this, or the parser. */
import { availableParallelism } from 'node:os';
import { formatOf } from '../../../api/engine.js';
import type { InputKind } from '../../../api/parser-options.js';
import { readText, type DecodeOptions } from '../../../node/io/decode.js';
import { sourceName } from '../../../node/io/file-error.js';
import { readModelFile } from '../../../node/model/model-files.js';
import { ParsePool } from '../../../node/corpus/parse-pool.js';
import { readSegments, type TextSource } from '../../../node/corpus/read-segments.js';
import type { SearchedTree } from './write-matches.js';

/** Each field is the flag of that name, which `--help` describes. */
export interface TextFlags {
  text?: string;
  model?: string;
  threads?: number;
}

/** A sentence that cannot be parsed is reported, and makes the exit status 1. */
export async function* parsedTrees(
  files: string[],
  input: InputKind,
  { text, model, threads = availableParallelism() }: TextFlags,
  decoding: DecodeOptions,
): AsyncIterable<SearchedTree[]> {
  const sources: TextSource[] =
    text === undefined
      ? files.map((file) => ({ file: sourceName(file), chunks: readText(file, decoding) }))
      : [{ file: '--text', chunks: [text] }];
  const job = { model: await readModelFile(model), options: {}, input };
  const pool = new ParsePool(job, threads);
  for await (const { batch, result } of pool.stream(readSegments(sources, formatOf(input)))) {
    for (const message of result.failures) decoding.onWarning?.(message);
    if (result.failures.length > 0) process.exitCode = 1;
    yield result.records!.flatMap((sentence, i) => {
      return sentence.tokens.length > 0
        ? { tree: sentence.tree, sentence, file: batch.file, line: batch.segments[i].line }
        : [];
    });
  }
}
