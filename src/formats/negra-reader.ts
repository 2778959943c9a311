/**
 * The streaming reader of NEGRA export. Between #BOS and #EOS stands a row for each word and phrase:
 * form, lemma (format 4 only), tag, morphology, edge, parent, then two fields for each secondary
 * edge. So the count of fields is odd in format 3 and even in 4, whatever #FORMAT says.
 */
import { EspalierError } from '../base/errors.js';
import { checkTreeText, excerpt, LineReader } from './format-reader.js';
import {
  checkNodeCount,
  graphFault,
  graphSentence,
  MAX_GRAPH_NODES,
  type GraphNode,
} from './sentence-graph.js';

interface Sentence {
  id?: string;
  line: number;
  rows: { text: string; line: number }[];
  length: number;
}

interface Row {
  form: string;
  hasLemma: boolean;
  parent: number;
  node: GraphNode;
}

const KEYWORD = /^#(BOS|EOS|BOT|EOT|FORMAT)(?:[ \t]+([^ \t]+)|$)/;
/** `%%` starts a comment, but may be a row's word or lemma. */
const COMMENT = /(?:^|[ \t])%%.*/s;
const WORD_AND_LEMMA = /^(?:(?!%%|#[BE]OS)[^ \t]+|%+)[ \t]+[^ \t]+/;

export class NegraReader extends LineReader {
  private sentence?: Sentence;
  /** Within a table of tags, or within stray text that has been reported. */
  private skipping = false;

  protected takeLine(line: string): void {
    const row = line.replace(/^[ \t]+/, '');
    const kept = (this.sentence && WORD_AND_LEMMA.exec(row)?.[0]) ?? '';
    const text = kept + row.slice(kept.length).replace(COMMENT, '');
    if (text.trim() === '') return;
    const [, keyword, id] = KEYWORD.exec(text) ?? [];
    const { sentence, file, lines } = this;
    if (sentence && keyword === 'EOS') {
      this.found.push(graphSentence(() => link(sentence), { ...sentence, file }));
      this.sentence = undefined;
    } else if (sentence && keyword !== 'BOS') {
      if (sentence.rows.length <= MAX_GRAPH_NODES) sentence.rows.push({ text, line: lines });
      checkTreeText((sentence.length += line.length), 'sentence', { file, line: sentence.line });
    } else if (keyword) {
      this.finish();
      if (keyword === 'BOS') this.sentence = { id, line: lines, rows: [], length: 0 };
      this.skipping = keyword === 'BOT';
    } else if (!this.skipping) {
      this.report(`expected #BOS, but found "${excerpt(text)}"`, lines);
      this.skipping = true;
    }
  }

  protected finish(): void {
    if (this.sentence) {
      this.report('the sentence that starts here has no #EOS', this.sentence.line);
    }
    this.sentence = undefined;
  }

  private report(reason: string, line: number): void {
    this.found.push(new EspalierError('bad-treebank', reason, { file: this.file, line }));
  }
}

function link(sentence: Sentence): GraphNode[] {
  checkNodeCount(sentence.rows.length);
  const rows = readRows(sentence);
  const parents = new Set(rows.map(({ parent }) => parent));
  const phrases = new Map<number, GraphNode>();
  let firstWord: Row | undefined;
  for (const row of rows) {
    const { form, node } = row;
    // Phrases are numbered from 500, and "#1" or "#2024" can be a word.
    const number = /^#\d{3,}$/.test(form) ? Number(form.slice(1)) : 0;
    if (number < 500 || (number > 999 && !parents.has(number))) {
      node.word = form;
      firstWord ??= row;
      if (row.hasLemma === firstWord.hasLemma) continue;
      const reason = `this row has a field more or less than the one on line ${firstWord.node.line}`;
      throw graphFault(reason, node.line);
    }
    if (phrases.has(number)) throw graphFault(`there are two phrases ${form}`, node.line);
    phrases.set(number, node);
  }
  return rows.map(({ parent, node }) => {
    node.parent = phrases.get(parent);
    if (parent === 0 || node.parent) return node;
    throw graphFault(`the parent #${parent} is not in this sentence`, node.line);
  });
}

/** A line that starts with `%%` is a word's only if it has just the fields that the others have. */
function readRows(sentence: Sentence): Row[] {
  const rows = sentence.rows.map(({ text, line }) => {
    const row = readRow(text, line);
    if (row || text.startsWith('%%')) return row;
    const expected = "a word, its lemma in format 4, its tag, morphology, edge and parent's number";
    const found = excerpt(text.replace(/\t+/g, ' '));
    throw graphFault(`expected ${expected}, but found "${found}"`, line);
  });
  const hasLemma = rows.find((row) => row && !row.form.startsWith('%%'))?.hasLemma;
  const isComment = (row: Row): boolean =>
    row.form.startsWith('%%') &&
    (/[^%]/.test(row.form) ||
      row.hasLemma !== (hasLemma ?? row.hasLemma) ||
      (row.parent > 0 && row.parent < 500));
  return rows.filter((row): row is Row => row !== undefined && !isComment(row));
}

/** Tabs are tried alone first, since a word may hold a space. */
function readRow(text: string, line: number): Row | undefined {
  for (const field of [/[^\t ]+(?: +[^\t ]+)*/g, /[^\t ]+/g]) {
    const fields: string[] = text.match(field) ?? [];
    const hasLemma = fields.length % 2 === 0;
    const [label, , edge, parent = ''] = fields.slice(hasLemma ? 2 : 1);
    if (!/^\d{1,9}$/.test(parent)) continue;
    return { form: fields[0], hasLemma, parent: Number(parent), node: { label, edge, line } };
  }
  return undefined;
}
