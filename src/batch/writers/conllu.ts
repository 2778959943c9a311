/** CoNLL-U: a block with a `sent_id` for each sentence. The format has no block without words. */
import type { InputSegment } from '../../api/engine.js';
import type { InputKind } from '../../api/parser-options.js';
import {
  comment,
  fillConllu,
  treeToConllu,
  withSentenceId,
  wordsToConllu,
  type TaggedWord,
} from '../../formats/write-conllu.js';
import { conlluWords } from '../../text/conllu.js';
import { tokensOf } from '../../text/input-formats.js';
import { leaves } from '../../tree/tree.js';
import type { Writer } from './writer.js';

export const conllu: Writer = {
  tree({ tree, id = '' }, finder, number) {
    if (leaves(tree).length === 0) return undefined;
    return withSentenceId(treeToConllu(tree, finder.dependencies(tree)), id || String(number));
  },
  sentence({ tokens, heads = [], error }, segment, input) {
    const { text, id = String(segment.line) } = segment;
    if (error) {
      // U+FFFD stands for bytes that could not be decoded, and UD's validator rejects it.
      const block = (comment('error', error) + unparsed(segment, input)).replaceAll('\ufffd', '?');
      return withSentenceId(block, id);
    }
    if (tokens.length === 0) return undefined;
    const block =
      input === 'conllu' ? fillConllu(text, tokens, heads) : wordsToConllu(tokens, heads);
    return withSentenceId(block, id);
  },
  shows: ['heads'],
  implies: { heads: true },
  needsIds: true,
};

/**
 * A refused sentence keeps its words, which hang from the first, since scorers need a tree. Heads that
 * it came with would be scored as ours.
 */
function unparsed(segment: InputSegment, input: InputKind): string {
  if (input !== 'conllu') return flat(tokensOf(segment, input === 'trees' ? 'tokens' : input));
  try {
    const words = conlluWords(segment);
    if (words.length === 0) return flat([]);
    return fillConllu(segment.text, [], flatHeads(words));
  } catch {
    return malformed(segment.text.split(/\r?\n/));
  }
}

/** Lines that are not CoNLL-U are kept as comments, and their second fields are taken for the words. */
function malformed(lines: string[]): string {
  const kept = lines.map((line) =>
    /^# ?sent_id/.test(line) ? `${line}\n` : comment('input', line),
  );
  const words = lines
    .filter((line) => !/^#|^\d+[-.]\d/.test(line))
    .map((line) => ({ text: line.split(line.includes('\t') ? '\t' : / +/).at(1) ?? line }));
  return kept.join('') + flat(words);
}

/** A sentence whose text was dropped gets the one word `_`. */
function flat(given: Partial<TaggedWord>[]): string {
  const words = (given.length > 0 ? given : [{}]).map((word) => ({
    ...word,
    text: word.text ?? '',
    tag: word.tag ?? '',
  }));
  return wordsToConllu(words, flatHeads(words));
}

function flatHeads(words: readonly unknown[]): number[] {
  return words.map((_, i) => Math.min(i, 1));
}
