/** The workbench's files, and all that the page asks of them. It runs in a worker, and sends only what is shown. */
import { EspalierError } from '../../base/errors.js';
import { addCounts, Counter } from '../../count/counter.js';
import { BYTE_ORDER_MARK, csvLine, type Cell, type CsvOptions } from '../../count/csv.js';
import { uniqueNamer } from '../../documents/unit.js';
import { toBrackets } from '../../formats/write-brackets.js';
import { Listing, type ListRow, type OpenedRow, type Query } from './listing.js';
import type { ModelSession } from './model-session.js';
import { Pacer, type Progress } from './pacer.js';
import {
  MOST_WORDS,
  readFile,
  type CorpusDocument,
  type FileContents,
  type FileSource,
} from './read-file.js';

export interface FileSummary extends Pick<
  FileContents,
  'isParsed' | 'words' | 'warnings' | 'legacy'
> {
  /** How many it has. */
  trees: number;
}

export interface ListSummary extends Pick<Listing, 'length' | 'applied' | 'warnings'> {
  /** How many trees have rows. */
  trees: number;
  /** By the id of each file, its first row and how many it has. */
  files: Map<number, { first: number; count: number }>;
}

export interface Table {
  /** The names of the columns. */
  header: string[];
  /** A cell for each column. */
  rows: Cell[][];
}

const MOST_WARNINGS = 5;
/** The characters of a saved file. */
const MOST_SAVED = 500_000_000;

export class CorpusSession {
  /** By the page's id for each, which also orders them. */
  private readonly files = new Map<number, FileContents>();
  /** The last one that was finished. */
  private listing: Listing | undefined;
  /** The latest job of each kind. */
  private readonly pacers = new Map<Progress['job'], Pacer>();

  constructor(
    private readonly model: ModelSession,
    private readonly report: (progress: Progress) => void,
  ) {}

  /** Takes the place of any file with this id. Nothing if it is a document, and the worker lacks a model. */
  async read(id: number, source: FileSource, hasModel: boolean): Promise<FileSummary | undefined> {
    this.files.delete(id);
    const room = this.ordered().reduce((left, [, { words }]) => left - words, MOST_WORDS);
    const pacer = this.start('reading');
    const file = await readFile(source, { model: hasModel ? this.model : undefined, pacer, room });
    if (!file) return undefined;
    this.files.set(id, file);
    const { isParsed, entries, words, legacy } = file;
    const more = file.warnings.length - MOST_WARNINGS;
    const warnings = [
      ...file.warnings.slice(0, MOST_WARNINGS),
      ...(more > 0 ? [`and ${more} more`] : []),
    ];
    return { isParsed, trees: entries.length, words, warnings, legacy };
  }

  remove(id: number): void {
    this.files.delete(id);
  }

  /** The job fails with the error `aborted`, as it does when another of its kind starts. */
  stop(job: Progress['job']): void {
    const pacer = this.pacers.get(job);
    if (pacer) pacer.isStopped = true;
  }

  async list(query: Query): Promise<ListSummary> {
    const pacer = this.start('listing');
    const listing = new Listing(query);
    const files: ListSummary['files'] = new Map();
    const entries = this.ordered().flatMap(([id, file]) =>
      file.entries.map((entry) => ({ id, entry })),
    );
    await pacer.each(entries, ({ id, entry }) => {
      const { first = listing.length } = files.get(id) ?? {};
      listing.add(entry);
      files.set(id, { first, count: listing.length - first });
    });
    const { length, applied, warnings, hits } = (this.listing = listing);
    return { length, applied, warnings, trees: hits.length, files };
  }

  rows(start: number, end: number): ListRow[] {
    return this.listing!.rows(start, end);
  }

  /** Nothing if a shorter list has since been made. */
  open(row: number): OpenedRow | undefined {
    return row < this.listing!.length ? this.listing!.open(row) : undefined;
  }

  /** The rows of `espalier count --complexity`, or the first of them, and then a row for all together. */
  async complexity(most: number): Promise<Table & { total: Cell[]; length: number }> {
    const { header, rows, total } = await this.measure(this.start('listing'));
    return { header, rows: rows.slice(0, most), total, length: rows.length };
  }

  async complexityCsv(options: CsvOptions): Promise<Blob> {
    const { header, rows } = await this.measure(this.start('saving'));
    return new Blob([
      BYTE_ORDER_MARK,
      ...[header, ...rows].map((cells) => csvLine(cells, options)),
    ]);
  }

  /** With the columns of `espalier grep --output csv`. */
  async matchesCsv(options: CsvOptions): Promise<Blob> {
    const listing = this.listing!;
    const own = ['file', 'line', 'left', 'match', 'right'];
    const carried = carriedColumns(listing.hits.map(({ entry }) => entry.document));
    const header = csvLine([...own, ...carried.map(uniqueNamer(own))], options);
    return this.write(BYTE_ORDER_MARK + header, listing.hits, ({ entry }) => {
      const lines = listing.rowsOf(entry).map(({ file, line, left, match, right }) => {
        const context = [left, match, right].map((text) => text.trim());
        return csvLine([file, line, ...context, ...cellsOf(entry.document, carried)], options);
      });
      return lines.join('');
    });
  }

  /** A tree a line, after the script if there is one. `listed` trees are those that have rows. */
  treebank(which: 'all' | 'listed'): Promise<Blob> {
    const listing = this.listing!;
    const entries =
      which === 'all'
        ? this.ordered().flatMap(([, file]) => file.entries)
        : listing.hits.map(({ entry }) => entry);
    return this.write('', entries, (entry) => {
      const tree = listing.edited(entry);
      return tree ? `${toBrackets(tree)}\n` : '';
    });
  }

  private ordered(): [number, FileContents][] {
    return [...this.files].sort(([a], [b]) => a - b);
  }

  private start(job: Progress['job']): Pacer {
    this.stop(job);
    const pacer = new Pacer((share) => this.report({ job, share }));
    this.pacers.set(job, pacer);
    return pacer;
  }

  private async write<Item>(
    opening: string,
    items: Item[],
    textOf: (item: Item) => string,
  ): Promise<Blob> {
    const parts = [opening];
    let length = 0;
    await this.start('saving').each(items, (item) => {
      parts.push(textOf(item));
      if ((length += parts.at(-1)!.length) > MOST_SAVED)
        throw new EspalierError(
          'too-large',
          'the file would be over 500 MB; “espalier grep” has no limit',
        );
    });
    return new Blob(parts);
  }

  private async measure(pacer: Pacer): Promise<Table & { total: Cell[] }> {
    const counter = new Counter({ complexity: true });
    const files = this.ordered().map(([, file]) => file);
    const documents = files.flatMap((file) => file.documents);
    const sums = new Map(documents.map((document) => [document, counter.zero()]));
    await pacer.each(
      files.flatMap((file) => file.entries),
      ({ tree, document }) => addCounts(sums.get(document)!, counter.count(tree)),
    );
    const carried = carriedColumns(documents);
    const line = documents.some(({ row }) => row) ? ['line'] : [];
    const middle = [...line, ...carried].map(uniqueNamer(['file', ...counter.columns]));
    const rows = documents.map((document) => [
      document.name,
      ...line.map(() => document.row?.line),
      ...cellsOf(document, carried),
      ...counter.row(sums.get(document)!),
    ]);
    const all = counter.zero();
    for (const counts of sums.values()) addCounts(all, counts);
    const total = ['All', ...middle.map(() => ''), ...counter.row(all)];
    return { header: ['file', ...middle, ...counter.columns], rows, total };
  }
}

/** The other columns of the CSV files that these documents are rows of. */
function carriedColumns(documents: CorpusDocument[]): string[] {
  return [...new Set(documents.flatMap(({ row }) => Object.keys(row?.columns ?? {})))];
}

function cellsOf({ row }: CorpusDocument, names: string[]): string[] {
  return names.map((name) => (row && Object.hasOwn(row.columns, name) ? row.columns[name] : ''));
}
