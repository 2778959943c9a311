/** What `espalier grep` prints for the matches in one tree. */
import type { SentenceRecord } from '../../../api/engine.js';
import type { TreebankTree } from '../../../formats/read-trees.js';
import {
  placedWords,
  readableText,
  spacedWords,
  type PlacedWord,
} from '../../../formats/stored-record.js';
import { escapeAtom, toBrackets, toPretty } from '../../../formats/write-brackets.js';
import type { Match, MatchedNode } from '../../../query/grep.js';
import { isTaggedEmpty } from '../../../tree/empty-elements.js';
import { leaves } from '../../../tree/tree.js';
import type { TableRow } from '../../query/table.js';

/** A tree of a treebank, or the parse of `sentence`. */
export interface SearchedTree extends TreebankTree {
  /** The record that the tree is from, if the input was parsed. */
  sentence?: SentenceRecord;
}

/** Which nodes of the matches to show. */
export interface Selection {
  /** The nodes of these names, in place of the matching one. */
  node?: string[];
  /** The tree, if it has a match. */
  whole?: boolean;
  /** The tree, if it has none. */
  invert?: boolean;
}

export function select({ tree }: SearchedTree, matches: Match[], selection: Selection): Match[] {
  const { node: wanted, whole, invert = false } = selection;
  if (whole || invert) {
    if (matches.length > 0 === invert) return [];
    const span: Match['span'] = [0, leaves(tree).length];
    const { names = {}, variables = {} } = matches.at(0) ?? {};
    return [{ index: 0, node: tree, isWord: false, span, names, variables }];
  }
  if (!wanted) return matches;
  // The ways of one matching node stand together, and may differ only in names that are not shown.
  let seen = new Set<string>();
  const numbers = new Map<object, number>();
  const keyOf = ({ node, isWord }: MatchedNode): string =>
    `${numbers.get(node) ?? numbers.set(node, numbers.size).size - 1}${isWord ? 'w' : ''}`;
  return matches.flatMap((match, i) => {
    if (i > 0 && keyOf(match) !== keyOf(matches[i - 1])) seen = new Set();
    const shown = wanted
      .filter((name) => Object.hasOwn(match.names, name))
      .map((name) => match.names[name]);
    const isNew = seen.size < seen.add(shown.map(keyOf).join()).size;
    return isNew ? shown.map((named) => ({ ...match, ...named })) : [];
  });
}

/** The words of a searched tree, and their offsets: in the input if it was text, else in `text`. */
class Words {
  /** The sentence as it reads. */
  readonly text: string;
  /** With their offsets in `text`. */
  private readonly shown: PlacedWord[];
  /** With the offsets that are reported. */
  private readonly tokens: PlacedWord[];
  /** By leaf, the tokens before it; if the parse has empty elements, which are no tokens. */
  private readonly positions?: number[];

  constructor({ tree, sentence, record }: SearchedTree) {
    const all = leaves(tree);
    const tokens = sentence?.tokens ?? (record?.tokens && placedWords(tree, record.tokens));
    ({ text: this.text, tokens: this.shown } = tokens
      ? readableText((sentence ?? record)!.text ?? '', tokens)
      : spacedWords(all.map(({ word }) => word)));
    this.tokens = tokens ?? this.shown;
    if (all.length <= this.tokens.length) return;
    this.positions = [0];
    for (const leaf of all)
      this.positions.push(this.positions.at(-1)! + Number(!isTaggedEmpty(leaf)));
  }

  of(span: MatchedNode['span']): PlacedWord {
    const [first, after] = this.tokensOf(span);
    if (first === after) return { text: '', start: 0, end: 0 };
    const [{ start }, { end }] = [this.tokens[first], this.tokens[after - 1]];
    return { text: this.around(span)[1], start, end };
  }

  /** The text before the span, in it, and after it. */
  around(span: MatchedNode['span']): [string, string, string] {
    const { text, shown } = this;
    const [first, after] = this.tokensOf(span);
    const start = shown.at(first)?.start ?? text.length;
    const end = first < after ? shown[after - 1].end : start;
    return [text.slice(0, start), text.slice(start, end), text.slice(end)];
  }

  private tokensOf(span: MatchedNode['span']): number[] {
    return span.map((leaf) => this.positions?.[leaf] ?? leaf);
  }
}

const inOneLine = (text: string): string => text.replace(/[ \t-\r]+/g, ' ');
const labelOf = ({ node, isWord }: MatchedNode): string => (isWord ? node.word! : node.label);
const bracketsOf = (found: MatchedNode, write = toBrackets): string =>
  found.isWord ? escapeAtom(labelOf(found)) : write(found.node);

const WRITERS = {
  brackets: (match) => bracketsOf(match),
  pretty: (match) => bracketsOf(match, toPretty) + '\n',
  words: ({ span }, _, words) => inOneLine(words().of(span).text),
  label: (match) => escapeAtom(labelOf(match)),
  json(match, { file, line, id, sentence, record }, words) {
    const { fileStart, rowLine, columns } = sentence ?? record ?? {};
    const describe = (found: MatchedNode): object => ({
      label: labelOf(found),
      brackets: bracketsOf(found),
      span: found.span,
      ...words().of(found.span),
    });
    const named = Object.entries(match.names).map(
      ([name, node]) => [name, describe(node)] as const,
    );
    const [names, { variables }] = [Object.fromEntries(named), match];
    return JSON.stringify({
      file,
      line,
      ...{ fileStart, rowLine, columns },
      id,
      ...describe(match),
      names,
      variables,
      sentence: words().text,
    });
  },
} satisfies Record<string, (match: Match, searched: SearchedTree, words: () => Words) => string>;

export type MatchFormat = keyof typeof WRITERS;
export const MATCH_FORMATS = [...Object.keys(WRITERS), 'csv'];

export const CONCORDANCE_COLUMNS = ['file', 'line', 'left', 'match', 'right'];

/** The context of a match is the rest of its sentence. */
export function* concordanceRows(searched: SearchedTree, matches: Match[]): Iterable<TableRow> {
  const { file, line, sentence, record } = searched;
  const words = new Words(searched);
  for (const { span } of matches) {
    const cells = words.around(span).map((text) => inOneLine(text).trim());
    yield { before: [file, line, ...cells], columns: (sentence ?? record)?.columns };
  }
}

/** Writes one match of this tree, with its newline. `locate` puts `file:line:` before it. */
export function matchWriter(
  searched: SearchedTree,
  format: MatchFormat,
  locate = false,
): (match: Match) => string {
  let known: Words | undefined;
  const words = (): Words => (known ??= new Words(searched));
  const gap = format === 'pretty' ? '\n' : '';
  const place = locate && format !== 'json' ? `${searched.file}:${searched.line}:${gap}` : '';
  return (match) => `${place}${WRITERS[format](match, searched, words)}\n`;
}
