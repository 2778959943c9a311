/** The playground's entry: it parses as the user types, and tells each card what there is to show. */
import type { TextOptions } from '../api/parser-options.js';
import type { Sentence } from '../api/sentence.js';
import { byId, make, sentenceOf } from './dom.js';
import { ModelLoader, type LoadedModel } from './model-loader.js';
import { PruningCard } from './pruning-card.js';
import { WorkerClient } from './worker-client.js';
import { SearchesCard } from './searches-card.js';
import { TreeCard } from './tree-card.js';

const EXAMPLES = {
  'an attachment': 'They discussed the plans in the garden.',
  'two readings': 'Visiting relatives can be boring.',
  'a question': 'Which apples did you say she wanted to pick?',
  'a paragraph':
    'Dr. Ames planted six pears in 1998. They didn’t fruit for years, although she pruned them ' +
    'every winter. “Patience,” she said, “is half of gardening.”',
};
const MOST_CHARACTERS = 10_000;

class Playground {
  /** The box that the user types in. */
  private readonly text = byId<HTMLTextAreaElement>('text');
  /** The menu of input formats. */
  private readonly input = byId<HTMLSelectElement>('input');
  /** The worker that parses. */
  private readonly remote = new WorkerClient();
  /** The card of bracket posteriors. */
  private readonly pruning = new PruningCard();
  /** The card that compares the searches. */
  private readonly searches = new SearchesCard();
  /** The card that draws the tree. */
  private readonly trees = new TreeCard((sentence) => this.explain(sentence));
  /** Absent until one has loaded. */
  private model: LoadedModel | undefined;
  /** The words that the lower cards are about. */
  private explained: string | undefined;
  /** `stale` means that the text changed while it was being parsed. */
  private state: 'idle' | 'parsing' | 'stale' = 'idle';

  start(): Promise<void> {
    const { text, input } = this;
    keepInAddress({ text, input, pattern: this.trees.patterns.field }, () => void this.parse());
    text.oninput = input.onchange = () => this.parse();
    text.onkeyup = text.onclick = () =>
      this.state === 'idle' && this.trees.follow(text.selectionStart);
    for (const [name, example] of Object.entries(EXAMPLES)) {
      const onclick = (): Promise<void> => {
        [text.value, input.value] = [example, 'text'];
        text.setSelectionRange(0, 0);
        return this.parse();
      };
      byId('examples').append(make('button', { onclick }, name));
    }
    return new ModelLoader(this.remote, (model) => {
      [this.model, this.explained] = [model, undefined];
      void this.parse();
    }).loadFromSite();
  }

  /** At most one parse is under way. Keys that come during it are answered by one more. */
  private async parse(): Promise<void> {
    if (!this.model) return;
    if (this.state !== 'idle') return void (this.state = 'stale');
    const { text, input } = this;
    this.state = 'parsing';
    const isCut = text.value.length > MOST_CHARACTERS;
    let message = isCut ? 'Only the first 10,000 characters are parsed here.' : '';
    const part = text.value.slice(0, MOST_CHARACTERS);
    const sentences = await this.remote
      .call('parse', part, input.value as TextOptions['input'])
      .catch((error: unknown) => ((message = sentenceOf(error)), []));
    const isStale = (this.state as string) === 'stale';
    this.state = 'idle';
    byId('error').textContent = message;
    byId('empty').hidden = sentences.length > 0 || message !== '';
    this.trees.show(sentences, text.selectionStart);
    if (isStale) await this.parse();
  }

  private explain(sentence: Sentence | undefined): void {
    const words = sentence?.tokens.map(({ text }) => text) ?? [];
    if (this.explained === (this.explained = words.join(' '))) return;
    this.pruning.show(sentence && (() => this.remote.call('prune', words)));
    this.searches.show(sentence && { words, ...this.model! });
  }
}

/** The fields stand after the `#` of the address, which no server sees, so a link shows the same. */
function keepInAddress(fields: Record<string, { value: string }>, onChange: () => void): void {
  const usual = { text: EXAMPLES['an attachment'], input: 'text', pattern: '' };
  const read = (): void => {
    const given = new URLSearchParams(location.hash.slice(1));
    for (const [name, value] of Object.entries(usual))
      fields[name].value = given.get(name) ?? value;
    fields.input.value ||= usual.input;
  };
  const write = (): void => {
    const changed = Object.entries(usual)
      .filter(([name, value]) => fields[name].value !== value)
      .map(([name]) => [name, fields[name].value.slice(0, MOST_CHARACTERS)]);
    const hash = new URLSearchParams(changed).toString();
    history.replaceState(null, '', location.href.split('#')[0] + (hash && `#${hash}`));
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  document.oninput = document.onclick = () => {
    clearTimeout(timer);
    timer = setTimeout(write, 400);
  };
  addEventListener('hashchange', () => (read(), onChange()));
  read();
}

if (location.protocol === 'file:') {
  byId('loading').hidden = true;
  byId('error').textContent =
    'A browser runs no worker for a page on disk. Serve this folder, or run “espalier playground”.';
} else void new Playground().start();
