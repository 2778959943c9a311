/** The workbench's files: it has them read one after another, and lists each with its count or its fault. */
import { EspalierError } from '../../base/errors.js';
import { documentFormatOf } from '../../documents/formats.js';
import { byId, make } from '../page/dom.js';
import { numeral, plural, sentenceOf } from '../page/wording.js';
import type { WorkerClient } from '../worker/client.js';
import type { FileSummary, ListSummary } from '../worker/corpus-session.js';
import type { ModelFile } from '../worker/model-session.js';
import type { FileSource } from '../worker/read-file.js';

interface ListedFile {
  /** What the worker knows it by. */
  id: number;
  /** Kept, so that it can be read again in another way. */
  source: FileSource;
  /** Its item in the list. */
  item: HTMLElement;
  /** Present once it has been read. */
  summary?: FileSummary;
}

export interface FileListener {
  /** The page's model, once it has loaded. */
  model: () => Promise<ModelFile>;
  /** The corpus has changed. */
  onChange: () => void;
  /** The user wants to see the list from this row. */
  onJump: (row: number) => void;
}

const ENCODINGS =
  'windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 windows-1256 iso-8859-2 koi8-r gb18030 big5 shift_jis euc-jp euc-kr utf-8';
/** While many files are read, the list is renewed this often, in milliseconds. */
const RENEWAL = 3000;

export class FileList {
  /** By id. */
  private readonly files = new Map<number, ListedFile>();
  /** Those still to be read, after the one at hand. */
  private readonly waiting = new Set<ListedFile>();
  /** The one at hand. */
  private reading: ListedFile | undefined;
  /** How many have been added, which gives each its id. */
  private added = 0;
  /** How often the page has changed its model. */
  private modelChanges = 0;
  /** What that was when the worker got its model, which it does only when a document needs one. */
  private modelInWorker: number | undefined;

  constructor(
    private readonly remote: WorkerClient,
    private readonly listener: FileListener,
  ) {
    byId('stop').onclick = () => this.remove([this.reading!, ...this.waiting]);
    byId('remove-all').onclick = () => this.remove([...this.files.values()]);
  }

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  /** Whether some file's trees are of this kind: the model's, or a treebank's. */
  has(kind: 'parsed' | 'given'): boolean {
    return [...this.files.values()].some(
      ({ summary }) => summary?.isParsed === (kind === 'parsed'),
    );
  }

  /** In all the files that have been read. */
  total(unit: 'trees' | 'words'): number {
    return [...this.files.values()].reduce((sum, { summary }) => sum + (summary?.[unit] ?? 0), 0);
  }

  add(sources: FileSource[]): void {
    const taken = new Set([...this.files.values()].map(({ source }) => source.name));
    for (const given of sources) {
      const source = { ...given, name: freeName(given.name, taken) };
      taken.add(source.name);
      const file = { id: this.added++, source, item: make('li') };
      this.files.set(file.id, file);
      byId('files').append(file.item);
      this.enqueue(file);
    }
    this.showTotal();
  }

  /** The documents are parsed again. */
  changeModel(): void {
    this.modelChanges++;
    for (const file of this.files.values()) {
      if (file.summary?.isParsed || file === this.reading) this.enqueue(file);
    }
  }

  /** Without `counts`, each file shows its number of trees and leads nowhere. */
  showCounts(counts?: ListSummary['files']): void {
    const countOf = ({ id, summary }: ListedFile): number =>
      counts ? (counts.get(id)?.count ?? 0) : summary!.trees;
    const read = [...this.files.values()].filter(({ summary }) => summary);
    const most = read.reduce((greatest, file) => Math.max(greatest, countOf(file)), 1);
    for (const file of read) {
      const button = file.item.querySelector('button')!;
      button.lastChild!.textContent = numeral(countOf(file));
      button.style.setProperty('--share', `${(100 * countOf(file)) / most}%`);
      button.disabled = !counts || countOf(file) === 0;
      button.onclick = () => this.listener.onJump(counts!.get(file.id)!.first);
    }
  }

  private enqueue(file: ListedFile): void {
    file.summary = undefined;
    this.waiting.add(file);
    this.showItem(file, '…');
    if (!this.reading) void this.readAll();
  }

  private async readAll(): Promise<void> {
    let due = performance.now() + RENEWAL;
    byId('reading').hidden = false;
    for (const file of this.waiting) {
      this.waiting.delete((this.reading = file));
      byId('reading-text').textContent = `Reading ${file.source.name}`;
      byId('reading-progress').removeAttribute('value');
      await this.read(file);
      // It may have been removed while the worker was past stopping.
      if (!this.files.has(file.id)) await this.remote.corpus.remove(file.id);
      this.showTotal();
      if (performance.now() < due || this.waiting.size === 0) continue;
      this.listener.onChange();
      due = performance.now() + RENEWAL;
    }
    this.reading = undefined;
    byId('reading').hidden = true;
    this.listener.onChange();
  }

  private async read(file: ListedFile): Promise<void> {
    const { id, source } = file;
    const { corpus, model } = this.remote;
    try {
      let summary = await corpus.read(id, source, this.modelInWorker === this.modelChanges);
      if (!summary) {
        const { modelChanges } = this;
        await model.load(await this.listener.model());
        this.modelInWorker = modelChanges;
        if (!this.files.has(id)) return;
        summary = (await corpus.read(id, source, true))!;
      }
      file.summary = summary;
      const { trees, warnings, legacy } = summary;
      const notes = trees === 0 && warnings.length === 0 ? ['this file is empty'] : warnings;
      const remarks = notes.map((message) => remark(message, source));
      this.showItem(
        file,
        numeral(trees),
        ...remarks,
        ...(legacy ? [this.encodingMenu(file, legacy)] : []),
      );
    } catch (error) {
      const lacksColumn = error instanceof EspalierError && error.reason.includes('--field');
      const message = (error as Error).message.replace(/ with --field.*/, '');
      const isCsv = documentFormatOf(source.name) === 'csv';
      this.showItem(
        file,
        '',
        remark(message, source),
        ...(isCsv && lacksColumn ? [this.columnField(file)] : []),
      );
    }
  }

  private showItem(file: ListedFile, count: string, ...notes: HTMLElement[]): void {
    const { name } = file.source;
    const title = file.summary
      ? `${name}: ${plural(file.summary.trees, 'tree')}, ${plural(file.summary.words, 'word')}`
      : name;
    const jump = make(
      'button',
      { className: 'file', title, disabled: true },
      make('bdi', {}, name),
      make('b', {}, count),
    );
    const onclick = (): void => this.remove([file]);
    file.item.replaceChildren(
      jump,
      make('button', { className: 'plain', ariaLabel: `Remove ${name}`, onclick }, '×'),
      ...notes,
    );
  }

  private encodingMenu(file: ListedFile, used: string): HTMLElement {
    const options = ENCODINGS.split(' ').map((name) =>
      make('option', { selected: name === used }, name),
    );
    const menu = make(
      'select',
      { onchange: () => this.reread(file, { encoding: menu.value }) },
      ...options,
    );
    return make('label', { className: 'note' }, 'Not UTF-8, so read as ', menu);
  }

  private columnField(file: ListedFile): HTMLElement {
    const input = make('input', {
      type: 'text',
      onchange: () => this.reread(file, { field: input.value }),
    });
    return make('label', { className: 'note' }, 'Column of text ', input);
  }

  private reread(file: ListedFile, change: Partial<FileSource>): void {
    file.source = { ...file.source, ...change };
    this.enqueue(file);
  }

  private remove(files: ListedFile[]): void {
    for (const file of files) {
      if (file === this.reading) void this.remote.corpus.stop('reading');
      void this.remote.corpus.remove(file.id);
      this.files.delete(file.id);
      this.waiting.delete(file);
      file.item.remove();
    }
    this.showTotal();
    this.listener.onChange();
    byId('add-files').focus();
  }

  private showTotal(): void {
    const sizes = [plural(this.files.size, 'file'), plural(this.total('words'), 'word')];
    byId('files-total').textContent = this.isEmpty ? 'No files' : sizes.join(', ');
    byId('remove-all').hidden = this.isEmpty;
  }
}

/** The item names the file already. */
function remark(message: string, { name }: FileSource): HTMLElement {
  return make('p', { className: 'error' }, sentenceOf({ message }, name));
}

/** A second `dev.mrg` is `dev (2).mrg`, since rows and counts know a file by its name. */
function freeName(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let copy = 2; taken.has(free); copy++) free = name.replace(/(?:\.[^/]*)?$/, ` (${copy})$&`);
  return free;
}
