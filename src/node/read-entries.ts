/** The parses in a file or folder that is to be scored, in brackets or CoNLL-U, with their lines. */
import { EspalierError } from '../errors.js';
import type { Analysis } from '../eval/dependencies.js';
import type { NamedText } from '../eval/evalb.js';
import { BracketReader } from '../formats/bracket-reader.js';
import { ConlluSplitter, conlluHeads, conlluWords, looksLikeConllu } from '../text/conllu.js';
import { readText, type DecodeOptions } from './decode.js';
import { sourceName } from './file-error.js';
import { treebankFiles } from './treebank.js';

export interface Entry {
  /** Null for a blank line that stands for a failed parse. */
  parse: Analysis;
  file: string;
  line: number;
}

interface Entries {
  entries: Entry[];
  /** The entries with one for every blank line, if there is at most a tree a line. */
  byLine?: Entry[];
}

export async function readWhole(
  source: string,
  options: DecodeOptions,
): Promise<Required<NamedText>> {
  let text = '';
  for await (const chunk of readText(source, options)) text += chunk;
  return { file: sourceName(source), text };
}

export async function readEntries(source: string, options: DecodeOptions): Promise<Entries> {
  const files: Entries[] = [];
  for (const path of await treebankFiles(source)) {
    const { file, text } = await readWhole(path, options);
    files.push(looksLikeConllu(text) ? conlluEntries(file, text) : bracketEntries(file, text));
  }
  const hasLines = files.every(({ byLine }) => byLine);
  return {
    entries: files.flatMap(({ entries }) => entries),
    byLine: hasLines ? files.flatMap(({ byLine }) => byLine!) : undefined,
  };
}

function bracketEntries(file: string, text: string): Entries {
  const reader = new BracketReader(file);
  const entries = [...reader.push(text), ...reader.end()].map((item): Entry => {
    if (item instanceof EspalierError) throw item;
    return { parse: item.tree, file, line: item.line };
  });
  const lines = new Map(entries.map((entry) => [entry.line, entry]));
  if (lines.size < entries.length) return { entries };
  const entryAt = (line: number): Entry => lines.get(line) ?? { parse: null, file, line };
  return { entries, byLine: Array.from({ length: reader.lines }, (_, i) => entryAt(i + 1)) };
}

function conlluEntries(file: string, text: string): Entries {
  const splitter = new ConlluSplitter();
  try {
    const entries = [...splitter.push(text), ...splitter.end()].map((block): Entry => {
      const read = conlluWords(block);
      const words = read.map(({ text: word, tag, universalTag }) => ({
        word,
        label: tag ?? universalTag ?? '',
        universalTag,
      }));
      return { parse: { words, heads: conlluHeads(read) }, file, line: block.line };
    });
    return { entries };
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ file }) : error;
  }
}
