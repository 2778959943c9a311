/** The Workbench tab: many trees to browse, search, edit and measure. A worker of its own holds them. */
import { EspalierError } from '../../base/errors.js';
import type { CsvOptions } from '../../count/csv.js';
import { readableText } from '../../formats/stored-record.js';
import { isEmptyElement } from '../../tree/empty-elements.js';
import { leaves } from '../../tree/tree.js';
import { byId, debounced, make } from '../page/dom.js';
import { pickFiles } from '../page/file-input.js';
import { MarkedText } from '../page/marked-text.js';
import { PatternField } from '../page/pattern-field.js';
import { saveButton } from '../page/save.js';
import { numeral, plural, sentenceOf } from '../page/wording.js';
import type { TreeCard } from '../tree/tree-card.js';
import { WorkerClient } from '../worker/client.js';
import type { ListSummary } from '../worker/corpus-session.js';
import type { OpenedRow, Query } from '../worker/listing.js';
import type { ModelFile } from '../worker/model-session.js';
import type { FileSource } from '../worker/read-file.js';
import { changedNodes } from './changed-nodes.js';
import { showComplexity } from './complexity-table.js';
import { FileList } from './file-list.js';
import { acceptPastes } from './pastes.js';
import { RowList } from './row-list.js';

/** The rows of the complexity table that are shown. Its file has them all. */
const MOST_MEASURED = 200;

const chosenIn = (group: string): string =>
  document.querySelector<HTMLInputElement>(`[name=${group}]:checked`)!.value;

function allowSaving(matches: boolean, trees: boolean): void {
  const allowed = { 'save-matches': matches, 'save-matched': matches, 'save-trees': trees };
  for (const [id, isAllowed] of Object.entries(allowed))
    byId<HTMLButtonElement>(id).disabled = !isAllowed;
}

export class Workbench {
  /** Holds the corpus. */
  private readonly remote = new WorkerClient(({ job, share }) => {
    byId<HTMLProgressElement>(job === 'reading' ? 'reading-progress' : 'working').value = share;
  });
  /** Beside the list. */
  private readonly files: FileList;
  /** Lists anew once the typing pauses. */
  private readonly schedule = debounced(200, () => void this.list());
  /** For the tool Search. */
  private readonly pattern = new PatternField('query', this.schedule);
  /** For the tool Edit. */
  private readonly script = byId<HTMLTextAreaElement>('script');
  /** The trees, the matches or the changes. */
  private readonly rows = new RowList(
    (start, end) => this.remote.corpus.rows(start, end),
    (row, isUsers) => void this.open(row, isUsers),
  );
  /** The sentence above the tree. */
  private readonly sentence = new MarkedText(byId('sentence'), byId('sentence'), (span) =>
    this.card.pointAtWords(span),
  );
  /** The chosen row. */
  private opened: OpenedRow | undefined;
  /** Why there is none. */
  private absence = '';
  /** Counts the listings, so that only the last is shown. */
  private turn = 0;
  /** How many texts have been pasted, which names them. */
  private pasted = 0;

  /** `isOpen` tells whether the tab is shown, and so has the tree's card. */
  constructor(
    private readonly card: TreeCard,
    model: () => Promise<ModelFile>,
    private readonly isOpen: () => boolean,
  ) {
    const { corpus } = this.remote;
    this.files = new FileList(this.remote, {
      model,
      onChange: () => void this.list(true),
      onJump: (row) => void this.rows.select(row),
    });
    pickFiles('add-files', 'files-picker', (files) => this.add(files));
    pickFiles('add-folder', 'folder-picker', (files) => this.add(files));
    acceptPastes(isOpen, (text) => this.addText(text));
    this.script.oninput = this.schedule;
    byId('tools').onchange = () => this.list();
    byId('versions').onchange = () => this.draw();
    const csv = (): CsvOptions => ({ semicolons: byId<HTMLInputElement>('semicolons').checked });
    saveButton('save-matches', 'matches.csv', () => this.working(corpus.matchesCsv(csv())));
    saveButton('save-measures', 'complexity.csv', () => this.working(corpus.complexityCsv(csv())));
    saveButton('save-matched', 'matches.mrg', () => this.working(corpus.treebank('listed')));
    saveButton('save-trees', 'trees.mrg', () => this.working(corpus.treebank('all')));
    void this.list();
  }

  add(files: FileSource[]): void {
    this.files.add(files);
    this.showParts();
  }

  addText(text: string): void {
    this.add([{ name: `Pasted ${++this.pasted}`, blob: new Blob([text]) }]);
  }

  changeModel(): void {
    this.files.changeModel();
  }

  /** Lists anew for the tool and the switches. With `keepsPlace`, the same row stays chosen. */
  async list(keepsPlace = false): Promise<void> {
    const turn = ++this.turn;
    const tool = chosenIn('tool');
    this.showParts();
    allowSaving(false, false);
    try {
      if (tool === 'measure') return await this.measure(turn);
      const query = await this.query(tool);
      // A later query may have passed this one, and the worker keeps the last that it gets.
      if (turn !== this.turn) return;
      const summary = await this.working(this.remote.corpus.list(query));
      if (turn !== this.turn) return;
      this.tell(query, summary);
      await this.showList(summary, query, keepsPlace);
    } catch (error) {
      if (turn !== this.turn || (error instanceof EspalierError && error.code === 'aborted'))
        return;
      if (tool === 'search') this.pattern.refuse(error);
      else this.tellOfScript([], sentenceOf(error, 'script'));
      await this.showList();
    }
  }

  /** Shows the chosen row's tree, if the tab is open. */
  draw(): void {
    if (!this.isOpen()) return;
    const { opened, card } = this;
    byId('versions').hidden = opened?.edited === undefined;
    if (!opened) {
      // The switches may be why nothing matches, so they must be those that the search obeys.
      card.switches.showFor(this.files.has('parsed') && !this.files.has('given'));
      this.sentence.show('', []);
      return card.clear(this.absence);
    }
    const { edited, tree: before } = opened;
    const isAfter = edited !== undefined && chosenIn('version') === 'after';
    const [tree, other] = isAfter ? [edited, before] : [before, edited];
    const words = leaves(tree ?? before).flatMap((leaf) =>
      isEmptyElement(leaf) ? [] : { text: leaf.word },
    );
    const { text, tokens } = readableText(opened.text ?? '', words);
    this.sentence.show(text, tokens);
    if (!tree) return card.clear('The script leaves nothing of this tree.');
    const changed = other ? changedNodes(tree, other) : [];
    const whole = isAfter ? tree : opened.whole;
    card.show({ ...opened, tree, whole, changed, text: this.sentence, from: byId('results') });
  }

  /** The style sheet shows each part for its tools only, and hides most while there are no files. */
  private showParts(): void {
    Object.assign(byId('panel').dataset, {
      tool: chosenIn('tool'),
      corpus: this.files.isEmpty ? 'empty' : 'filled',
    });
  }

  private async query(tool: string): Promise<Query> {
    const { switches } = this.card;
    const roles = { given: switches.rolesFor(false), parsed: switches.rolesFor(true) };
    const text =
      tool === 'search' ? this.pattern.pattern : this.script.value.trim() && this.script.value;
    if (text && this.files.has('parsed'))
      roles.parsed.functionTags ||= await this.remote.model.namesFunctionTag(text);
    return { roles, [tool === 'search' ? 'pattern' : 'script']: text };
  }

  /** The bar shows only once the worker has told of its progress. */
  private async working<Result>(job: Promise<Result>): Promise<Result> {
    try {
      return await job;
    } finally {
      byId('working').removeAttribute('value');
    }
  }

  private async measure(turn: number): Promise<void> {
    const table = await this.working(this.remote.corpus.complexity(MOST_MEASURED));
    if (turn !== this.turn) return;
    showComplexity(table);
    this.files.showCounts();
    const shown =
      table.length > MOST_MEASURED
        ? `; the first ${MOST_MEASURED} are shown, and all are saved`
        : '';
    byId('measures-status').textContent = plural(table.length, 'document') + shown;
  }

  private tell(
    { pattern, script }: Query,
    { length, trees, applied, warnings }: ListSummary,
  ): void {
    const all = plural(this.files.total('trees'), 'tree');
    const notes = warnings.map((message) => ` ${sentenceOf({ message }, 'script')}`);
    const found = `${plural(length, 'match', 'matches')} in ${numeral(trees)} of ${all}`;
    this.pattern.tell(pattern ? found : all, make('span', { className: 'error' }, ...notes));
    const rules = [...applied]
      .sort(([a], [b]) => a - b)
      .map(([line, times]) => ` The rule on line ${line} applies ${plural(times, 'time')}.`);
    this.tellOfScript(
      script ? [`The script changes ${numeral(trees)} of ${all}.`, ...rules, ...notes] : [all],
    );
  }

  private tellOfScript(parts: string[], fault = ''): void {
    this.script.ariaInvalid = String(fault !== '');
    byId('script-status').replaceChildren(...parts, make('span', { className: 'error' }, fault));
  }

  /** Without a summary the query was refused, and nothing is listed. */
  private async showList(summary?: ListSummary, query?: Query, keepsPlace = false): Promise<void> {
    const length = summary?.length ?? 0;
    this.files.showCounts(summary?.files);
    allowSaving(length > 0 && !!query?.pattern, !!summary && this.files.total('trees') > 0);
    await this.rows.show(length, !!query?.pattern, keepsPlace ? this.rows.selected : 0);
    if (length > 0) return;
    this.opened = undefined;
    this.absence = query?.pattern ? 'Nothing matches.' : query?.script ? 'No tree changes.' : '';
    this.draw();
  }

  private async open(row: number, isUsers: boolean): Promise<void> {
    const { turn } = this;
    const opened = await this.remote.corpus.open(row);
    if (turn !== this.turn || row !== this.rows.selected) return;
    this.opened = opened;
    this.draw();
    if (isUsers) this.card.scrollIntoView();
  }
}
