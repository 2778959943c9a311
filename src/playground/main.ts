/** The playground's entry: it joins the tabs to the model, the address and the tree's card, which they share. */
import { isModelFile, ModelLoader, type LoadedModel } from './models/model-loader.js';
import { Address } from './page/address.js';
import { byId } from './page/dom.js';
import { acceptDrops } from './page/file-input.js';
import { copyButton } from './page/save.js';
import { Tabs } from './page/tabs.js';
import { ParseTab } from './parse/parse-tab.js';
import { PruningCard } from './pruning/pruning-card.js';
import { SearchesCard } from './pruning/searches-card.js';
import { TreeCard } from './tree/tree-card.js';
import { Workbench } from './workbench/workbench.js';
import { WorkerClient } from './worker/client.js';
import type { FileSource } from './worker/read-file.js';

class Playground {
  /** The worker that parses what is typed. */
  private readonly remote = new WorkerClient().model;
  /** In the header. */
  private readonly tabs = new Tabs(() => this.showTab());
  /** Shows a tree for whichever tab is open. */
  private readonly card = new TreeCard(() => {
    this.parse.draw();
    void this.workbench?.list(true);
  });
  /** The first tab. */
  private readonly parse = new ParseTab(this.remote, this.card, {
    isOpen: () => this.tabs.current === 'parse',
    onSentence: (words) => {
      this.words = words;
      this.address?.update();
      this.showPruning();
    },
    onWorkbench: (text) => this.openWorkbench().addText(text),
  });
  /** The second tab, with its worker, once it has been opened. */
  private workbench: Workbench | undefined;
  /** On the third tab. */
  private readonly pruning = new PruningCard();
  /** Likewise. */
  private readonly searches = new SearchesCard();
  /** The menu in the header. */
  private readonly models = new ModelLoader(this.remote, (model) => {
    const isFirst = !this.model;
    [this.model, this.prunedWords] = [model, undefined];
    this.card.switches.setModel(model);
    this.parse.setModel(model);
    this.showPruning();
    if (!isFirst) this.workbench?.changeModel();
  });
  /** Absent until the start. */
  private address: Address | undefined;
  /** Absent until one has loaded. */
  private model: LoadedModel | undefined;
  /** Of the current sentence. */
  private words: string[] = [];
  /** The words that the third tab shows. */
  private prunedWords: string | undefined;

  start(): void {
    const { parse, card, tabs, models } = this;
    const follow = (): void => {
      models.followMenu();
      void parse.parse();
      if (tabs.current !== 'parse') this.showTab();
    };
    const fields = {
      ...parse.fields,
      ...card.switches.fields,
      model: models.field,
      tab: tabs.field,
    };
    const address = (this.address = new Address(fields, follow));
    copyButton('copy-link', () => address.write());
    acceptDrops((files) => void this.receive(files));
    follow();
  }

  /** A model that is dropped by itself is loaded. All else is for the workbench. */
  private async receive(files: FileSource[]): Promise<void> {
    if (files.length === 1 && (await isModelFile(files[0]))) this.models.loadOwn(files[0]);
    else this.openWorkbench().add(files);
  }

  private openWorkbench(): Workbench {
    this.tabs.open('workbench');
    return this.workbench!;
  }

  private showTab(): void {
    const { card, tabs, models } = this;
    const isOpen = (): boolean => tabs.current === 'workbench';
    this.address?.update();
    card.clear();
    if (isOpen())
      (this.workbench ??= new Workbench(
        card,
        async () => (await models.current()).file,
        isOpen,
      )).draw();
    this.parse.draw();
    this.showPruning();
  }

  /** The third tab does no work while it is closed. */
  private showPruning(): void {
    const { words, model } = this;
    if (!model || this.tabs.current !== 'pruning' || this.prunedWords === words.join(' ')) return;
    this.prunedWords = words.join(' ');
    const hasWords = words.length > 0;
    this.pruning.show(hasWords ? () => this.remote.prune(words) : undefined);
    this.searches.show(hasWords ? { words, ...model } : undefined);
  }
}

if (location.protocol === 'file:') {
  byId('error').textContent =
    'A browser runs no worker for a page on disk. Serve this folder, or run “espalier playground”.';
} else new Playground().start();
