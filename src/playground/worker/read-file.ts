/** One of the workbench's files as trees: a treebank as it is written, or a document as it is parsed. */
import { SaxesParser } from 'saxes';
import { EspalierError } from '../../base/errors.js';
import { recognizeInput } from '../../batch/recognize-input.js';
import { asRoundBrackets } from '../../batch/typed-trees.js';
import { documentFormatOf, endingOf } from '../../documents/formats.js';
import { readDocument, sentencesOf, type DocumentSegment } from '../../documents/read-document.js';
import type { Row } from '../../documents/unit.js';
import { TreeReader, type TreebankTree } from '../../formats/read-trees.js';
import { TigerReader } from '../../formats/tiger-reader.js';
import { isEmptyElement } from '../../tree/empty-elements.js';
import { leaves, type Tree } from '../../tree/tree.js';
import { bytesOf, decode } from './decode.js';
import type { ModelSession } from './model-session.js';
import type { Pacer } from './pacer.js';

export interface FileSource {
  /** With the folders above it, if one was added. */
  name: string;
  /** Its contents. */
  blob: Blob;
  /** For a file that is not Unicode. */
  encoding?: string;
  /** The column of a CSV file that holds the text. */
  field?: string;
}

/** What the complexity table has a row for: a file, or a row of a CSV file. */
export interface CorpusDocument {
  /** The file's name or, in our JSON output, that of the file which was parsed. */
  name: string;
  /** Present if it is a row. */
  row?: Row;
}

export interface Entry {
  /** As written, or with all the roles that the model finds. */
  tree: Tree;
  /** Whether the model made it. */
  isParsed: boolean;
  /** What it belongs to. */
  document: CorpusDocument;
  /** On which it starts. */
  line: number;
  /** The sentence as it was typed, if that is known. */
  text?: string;
}

export interface FileContents {
  /** Whether it held text, and not trees. */
  isParsed: boolean;
  /** In order. Some may have no entry. */
  documents: CorpusDocument[];
  /** In order. */
  entries: Entry[];
  /** In all its trees, without empty elements. */
  words: number;
  /** The trees and sentences that were passed over, and the like. */
  warnings: string[];
  /** The encoding that was used, if it is not Unicode. */
  legacy?: string;
}

export interface Reading {
  /** Absent while the worker has none. */
  model?: ModelSession;
  /** Paces the work. */
  pacer: Pacer;
  /** How many more words the workbench can hold. */
  room: number;
}

export const MOST_WORDS = 5_000_000;
const CHUNK = 1 << 15;
const TREEBANK_ENDINGS = ['mrg', 'ptb', 'psd', 'tree', 'trees', 'penn', 'export', 'xml'];
/** Brackets within brackets, or the marks of NEGRA and TIGER-XML, after any comments or markup. */
const TREES = /(?:^|[>\t]) {0,40}\([^\s()]{0,60}\s{0,60}\([^\s()]{1,60}\s|^#BOS\s|<terminals[\s>]/m;

/** Nothing if the file is a document, and there is no model to parse it. */
export async function readFile(
  source: FileSource,
  reading: Reading,
): Promise<FileContents | undefined> {
  const { name, blob, encoding, field = 'text' } = source;
  const format = documentFormatOf(name);
  const bytes = await bytesOf(blob);
  const { text, legacy } =
    format === 'docx' ? { text: '', legacy: undefined } : decode(bytes, encoding);
  const brackets = format ? undefined : treebankText(name, text);
  const file = new FileBuilder(name, brackets === undefined, reading.room);
  if (brackets !== undefined) await readTreebank(brackets, file, reading.pacer);
  else if (!reading.model) return undefined;
  else {
    const { language } = reading.model;
    const document = { text: () => [text], bytes: () => Promise.resolve(bytes) };
    const batches = [];
    if (!format) batches.push(sentencesOf({ text, line: 1 }, language));
    else
      for await (const batch of readDocument(format, document, { field, language }))
        batches.push(batch);
    await parseAll(batches.flat(), file, reading.model, reading.pacer);
  }
  return { ...file.finish(), legacy };
}

/** What a `TreeReader` can take, or nothing if this is prose. */
function treebankText(name: string, text: string): string | undefined {
  const form = recognizeInput(text, true);
  if (form === 'conllu')
    throw new EspalierError(
      'bad-file',
      'CoNLL-U holds no phrases to search; “espalier draw” draws it',
    );
  const ending = endingOf(name);
  // JSON's own square brackets are no tree.
  if (ending.startsWith('json') || form?.startsWith('json')) return text;
  const isTreebank = TREEBANK_ENDINGS.includes(ending) || TREES.test(text.slice(0, 2 * CHUNK));
  return asRoundBrackets(text) ?? (isTreebank ? text : undefined);
}

class FileBuilder {
  /** What has been read. */
  private readonly contents: FileContents;

  constructor(
    readonly name: string,
    isParsed: boolean,
    private readonly room: number,
  ) {
    this.contents = { isParsed, documents: [], entries: [], words: 0, warnings: [] };
  }

  warn(message: string): void {
    this.contents.warnings.push(message);
  }

  /** The last document, if it is this one, or else a new one. */
  document(name: string, row?: Row): CorpusDocument {
    const { documents } = this.contents;
    const last = documents.at(-1);
    if (last?.name !== name || last.row?.line !== row?.line) documents.push({ name, row });
    return documents.at(-1)!;
  }

  add(entry: Omit<Entry, 'isParsed'>): void {
    const { contents } = this;
    contents.entries.push({ ...entry, isParsed: contents.isParsed });
    if (
      (contents.words += leaves(entry.tree).filter((leaf) => !isEmptyElement(leaf)).length) <=
      this.room
    )
      return;
    const most = MOST_WORDS.toLocaleString('en');
    throw new EspalierError(
      'too-large',
      `the workbench holds at most ${most} words; “espalier grep” has no limit`,
    );
  }

  finish(): FileContents {
    if (this.contents.documents.length === 0) this.document(this.name);
    return this.contents;
  }
}

async function readTreebank(text: string, file: FileBuilder, pacer: Pacer): Promise<void> {
  const reader = new TreeReader(
    { raw: true, skipBad: true, onWarning: (message) => file.warn(message) },
    { file: file.name, tigerReader: (name, warn) => new TigerReader(SaxesParser, name, warn) },
  );
  const addAll = (trees: Iterable<TreebankTree>): void => {
    for (const { tree, file: name = file.name, line, record = {} } of trees) {
      const row = record.rowLine
        ? { line: record.rowLine, columns: record.columns ?? {} }
        : undefined;
      file.add({ tree, document: file.document(name, row), line, text: record.text });
    }
  };
  const starts = Array.from({ length: Math.ceil(text.length / CHUNK) }, (_, i) => i * CHUNK);
  await pacer.each(starts, (start) => addAll(reader.push(text.slice(start, start + CHUNK))));
  addAll(reader.end());
}

function parseAll(
  segments: DocumentSegment[],
  file: FileBuilder,
  model: ModelSession,
  pacer: Pacer,
): Promise<void> {
  return pacer.each(segments, (segment) => {
    const document = file.document(file.name, segment.origin.row);
    try {
      const { tree, text, tokens } = model.parseSegment(segment, 'text');
      if (tokens.length > 0) file.add({ tree, document, line: segment.line, text });
    } catch (error) {
      // Only the fault of a sentence has a line.
      if (!(error instanceof EspalierError) || error.place.line === undefined) throw error;
      file.warn(`${error.at({ file: file.name }).message}; skipped`);
    }
  });
}
