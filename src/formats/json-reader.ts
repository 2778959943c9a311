/**
 * Our own JSON output as a treebank. A line holds a record of `parse`, `convert`, `edit` or `grep`;
 * a list of records; or a document with a list of records or of brackets, as the server's answer is too.
 */
import { isObject } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';
import type { Location } from '../documents/origin.js';
import { isTaggedEmpty } from '../tree/empty-elements.js';
import { fullLabel } from '../tree/labels.js';
import { checkDepth } from '../tree/nesting.js';
import { leaf, leaves, phrase, ROOT, type Tree } from '../tree/tree.js';
import { LineReader, type LocatedTree } from './format-reader.js';
import { columnsOf, parseJsonLine } from './json-columns.js';
import { parseBrackets } from './parse-brackets.js';
import { readableText, type PlacedWord, type StoredRecord } from './stored-record.js';

type Fields = Record<string, unknown>;

const bad = (reason: string): EspalierError => new EspalierError('bad-treebank', reason);
const isOffset = (value: unknown): value is number => Number.isInteger(value);
const isRecord = (value: unknown): value is Fields =>
  isObject(value) && typeof value.brackets === 'string' && ('tree' in value || 'span' in value);
/** A blank line or a failure gave an empty string. */
const isBrackets = (value: unknown): value is string =>
  typeof value === 'string' && /^(?:\(ROOT[\s)]|$)/.test(value);
const isAnswerToTexts = (value: Fields): value is { documents: Fields[] } =>
  Object.keys(value).length === 1 &&
  Array.isArray(value.documents) &&
  value.documents.every((one) => isObject(one) && 'sentences' in one);

export class JsonReader extends LineReader {
  /** The records of a document are some 100 times as long as its text. */
  protected override readonly longest = 400_000_000;

  protected takeLine(text: string): void {
    if (text.trim() === '') return;
    const line = this.lines;
    try {
      for (const found of treesIn(valueOf(text), line)) this.found.push({ ...found, line });
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      this.found.push(error.at({ file: this.file, line }));
    }
  }

  protected finish(): void {}
}

function valueOf(text: string): unknown {
  try {
    return parseJsonLine(text);
  } catch {
    throw bad('this line is not JSON; each record must be whole on one line, as jq -c writes it');
  }
}

/** A record without words has a tree without children. */
function treesIn(value: unknown, line: number): Omit<LocatedTree, 'line'>[] {
  if (isRecord(value)) return [sentenceOf(value)];
  if (Array.isArray(value) && value.every(isRecord)) return value.map((one) => sentenceOf(one));
  if (!isObject(value) || Array.isArray(value)) throw bad('this JSON holds no trees');
  if (isAnswerToTexts(value)) return value.documents.flatMap((one) => treesIn(one, line));
  // `parse` adds its field last.
  const [name, added] = Object.entries(value).at(-1) ?? [''];
  const blank = phrase(ROOT, []);
  if (/^_*error$/.test(name) && typeof added === 'string')
    return [{ tree: blank, record: { rowLine: line, error: added } }];
  if (typeof value.error === 'string' && name === 'line')
    return [{ tree: blank, record: { rowLine: line, error: value.error } }];
  const isSentences = (list: unknown): list is (Fields | string)[] =>
    Array.isArray(list) && list.every((one) => isRecord(one) || isBrackets(one));
  const sentences = [added, value.sentences].find(isSentences);
  if (!sentences) throw bad('this JSON holds no trees; "espalier parse --output json" writes them');
  const columns = columnsOf(value, textFieldOf(value));
  const [first] = sentences;
  const rowLine = isObject(first) && isOffset(first.line) ? first.line : line;
  const row = Object.keys(value).length > 1 ? { rowLine, columns } : {};
  return (sentences.length > 0 ? sentences : ['']).map((one) =>
    typeof one === 'string' ? { tree: treeIn(one), record: row } : sentenceOf(one, row),
  );
}

/** The output does not say which field was parsed. */
function textFieldOf(document: Fields): string | undefined {
  if (typeof document.text === 'string') return 'text';
  const lengths = Object.values(document).map((value) =>
    typeof value === 'string' ? value.length : -1,
  );
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  return Object.keys(document)[lengths.indexOf(longest)];
}

/** The first, which in a list of trees is the sentence's own. */
function treeIn(brackets: string): Tree {
  const parsed = parseBrackets(brackets);
  if (parsed.fault) throw new EspalierError(parsed.fault.code, parsed.fault.reason);
  return parsed.trees.at(0) ?? phrase(ROOT, []);
}

function sentenceOf(fields: Fields, row: Location = {}): Omit<LocatedTree, 'line'> {
  const id = typeof fields.id === 'string' ? fields.id : undefined;
  checkFields(fields);
  if (!('tree' in fields)) return { ...matchOf(fields), id };
  const record: StoredRecord = { ...fields, ...row };
  const tree = plainTree(fields.tree);
  const { tokens = [] } = record;
  const all = leaves(tree);
  const words = all.length > tokens.length ? all.filter((one) => !isTaggedEmpty(one)) : all;
  if (!record.tokens || words.length !== tokens.length)
    throw bad('the tokens of this record are not the words of its tree');
  words.forEach((word, i) => Object.assign(word, { start: tokens[i].start, end: tokens[i].end }));
  return { tree, record, id };
}

/** A match of `grep` is a phrase or a bare word. Its words have offsets if its text is as in the input. */
function matchOf(fields: Fields): Omit<LocatedTree, 'line'> {
  const { brackets, start, end } = fields as { brackets: string } & Partial<PlacedWord>;
  const { file, line, fileStart, rowLine, columns, text = '' } = fields as StoredRecord;
  const tree = brackets.startsWith('(') ? treeIn(brackets) : phrase(ROOT, [leaf('', brackets)]);
  const record: StoredRecord = { file, line, fileStart, rowLine, columns };
  const words = leaves(tree).filter((one) => !isTaggedEmpty(one));
  const found = readableText(
    text,
    words.map(({ word }) => ({ text: word })),
  );
  if (!isOffset(start) || end !== start + text.length || found.text !== text)
    return { tree, record };
  const tokens = found.tokens.map((token, i) => {
    const place = { start: start + token.start, end: start + token.end };
    Object.assign(words[i], place);
    return { text: token.text, ...place };
  });
  return { tree, record: { ...record, text, tokens } };
}

const isString = (value: unknown): boolean => typeof value === 'string';
const listOf =
  (accepts: (item: Fields) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every((item) => isObject(item) && accepts(item));

const FIELD_RULES: Record<string, (value: unknown) => boolean> = {
  ...{ file: isString, text: isString, error: isString },
  ...{ line: isOffset, fileStart: isOffset, rowLine: isOffset },
  columns: (value) => isObject(value) && Object.values(value).every(isString),
  tokens: listOf(({ text, start, end }) => isString(text) && isOffset(start) && isOffset(end)),
  ud: listOf(({ upos, head, relation }) => isString(upos) && isOffset(head) && isString(relation)),
};

function checkFields(fields: Fields): void {
  for (const [name, accepts] of Object.entries(FIELD_RULES)) {
    if (fields[name] === undefined || accepts(fields[name])) continue;
    throw bad(`the field "${name}" of this record is not as Espalier writes it`);
  }
}

/** As brackets would have it: function tags and indices are part of the labels. */
function plainTree(node: unknown, depth = 0): Tree {
  checkDepth(depth);
  const {
    label,
    children,
    word,
    functions = [],
    coindex = 0,
  } = isObject(node) ? node : ({} as Fields);
  const isNode =
    isString(label) &&
    Array.isArray(children) &&
    (word === undefined || (isString(word) && word !== '' && children.length === 0)) &&
    Array.isArray(functions) &&
    functions.every(isString) &&
    isOffset(coindex);
  if (!isNode) throw bad('the field "tree" of this record is not as Espalier writes it');
  const full = fullLabel(node as Tree);
  if (word !== undefined) return leaf(full, word as string);
  return phrase(
    full,
    children.map((child) => plainTree(child, depth + 1)),
  );
}
