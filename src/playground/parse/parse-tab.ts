/** The Parse tab: it parses as the user types, and shows one sentence with one of its trees. */
import { category } from '../../tree/clean.js';
import { isEmptyElement } from '../../tree/empty-elements.js';
import { nodeSpans } from '../../tree/node-spans.js';
import type { Tree } from '../../tree/tree.js';
import type { AddressField, AddressFields } from '../page/address.js';
import { byId } from '../page/dom.js';
import { sentenceOf } from '../page/wording.js';
import { NO_ROLES, withRoles } from '../tree/roles.js';
import type { TreeCard } from '../tree/tree-card.js';
import type { Remote } from '../worker/client.js';
import type { ModelSession, ModelSummary, TypedSentence } from '../worker/model-session.js';
import { showAlternatives, showNoAlternatives } from './alternatives.js';
import { differencesOfEach, type Difference } from './differences.js';
import { MatchList } from './match-list.js';
import { pastedTrees } from './pasted-trees.js';
import { TextBox } from './text-box.js';

export interface ParseListener {
  /** Whether the tab is shown, and so has the tree's card. */
  isOpen: () => boolean;
  /** These are the words of the current sentence. */
  onSentence: (words: string[]) => void;
  /** The user wants this text in the workbench. */
  onWorkbench: (text: string) => void;
}

const MOST_CHARACTERS = 10_000;

const FALLBACKS: Record<string, string> = {
  widened: 'Pruning lost every tree, so the search ran again with wider beams.',
  coarse: 'Only the coarsest grammar has a tree for this.',
  joined: 'The grammar has no tree for this, so its best pieces are joined.',
  split: 'This is too long for one chart, and was parsed in parts.',
  budget: 'The search ran past its budget, so this may not be the best tree.',
};

export class ParseTab {
  /** For the address. */
  readonly fields: AddressFields;
  /** What is typed in. */
  private readonly box: TextBox;
  /** The search beneath the tree. */
  private readonly matches = new MatchList(
    () => void this.search(),
    ({ index }, place) => {
      if (index !== this.index) this.goTo(index);
      this.chosen = place;
      this.draw();
      this.card.scrollIntoView();
    },
  );
  /** Absent until one has loaded. */
  private model: ModelSummary | undefined;
  /** Of the text as it was last read. */
  private sentences: TypedSentence[] = [];
  /** Whether they are the model's, and not pasted as brackets. */
  private isParsed = true;
  /** The current sentence. */
  private index = 0;
  /** Which of its trees is shown. */
  private rank = 0;
  /** What a link has asked for. It holds, whichever model comes, until the user chooses otherwise. */
  private linked: { index?: number; rank?: number } = {};
  /** By rank, how its trees differ from the first. */
  private differences: Difference[][] = [];
  /** The place of the chosen match. */
  private chosen: number | undefined;
  /** Whether the pattern names a function tag, and so turns them on. */
  private needsFunctionTags = false;
  /** Each tree as it was last shown, so that the stage can tell that it is the same. */
  private readonly shown = new WeakMap<Tree, { key: string; tree: Tree }>();
  /** `stale` means that the text changed while it was being parsed. */
  private state: 'idle' | 'parsing' | 'stale' = 'idle';
  /** Whether the text has been edited since it was read, so that the caret picks the sentence. */
  private isEdited = false;

  constructor(
    private readonly remote: Remote<ModelSession>,
    private readonly card: TreeCard,
    private readonly listener: ParseListener,
  ) {
    this.box = new TextBox({
      onChange: () => {
        [this.isEdited, this.linked] = [true, {}];
        void this.parse();
      },
      onCaret: (offset) => {
        if (this.state === 'idle' && this.indexAt(offset) !== this.index)
          this.goTo(this.indexAt(offset));
      },
      onPoint: (span) => listener.isOpen() && card.pointAtWords(span),
      onLongText: listener.onWorkbench,
    });
    const step = (by: number): void =>
      this.goTo((this.index + by + this.sentences.length) % this.sentences.length);
    byId('previous').onclick = () => step(-1);
    byId('next').onclick = () => step(1);
    byId('send').onclick = () => listener.onWorkbench(this.box.text);
    const { input } = this.matches.field;
    const position = (name: 'index' | 'rank'): AddressField => ({
      usual: '1',
      get: () => String((this.linked[name] ?? this[name]) + 1),
      set: (value) => (this.linked[name] = /^[1-9]\d*$/.test(value) ? Number(value) - 1 : 0),
    });
    this.fields = {
      ...this.box.fields,
      pattern: { usual: '', get: () => input.value, set: (value) => (input.value = value) },
      sentence: position('index'),
      alternative: position('rank'),
    };
  }

  setModel(model: ModelSummary): void {
    this.model = model;
    if (!this.isParsed) return;
    // Another model has other alternatives.
    this.rank = 0;
    void this.parse();
  }

  /** At most one parse is under way. Keys that come during it are answered by one more. */
  async parse(): Promise<void> {
    if (this.state !== 'idle') return void (this.state = 'stale');
    this.state = 'parsing';
    byId('panel').classList.add('parsing');
    const { text, input } = this.box;
    let [sentences, isParsed, message] = [[] as TypedSentence[], true, ''];
    try {
      const pasted = input === 'text' || input === 'lines' ? pastedTrees(text) : undefined;
      if (pasted?.fault) message = sentenceOf(pasted.fault, 'input');
      if (pasted) [sentences, isParsed] = [pasted.sentences, false];
      else if (this.model)
        sentences = await this.remote.parse(text.slice(0, MOST_CHARACTERS), input);
      await this.examinePattern();
    } catch (error) {
      message = sentenceOf(error, 'input');
    }
    const isStale = (this.state as string) === 'stale';
    [this.state, this.sentences, this.isParsed] = ['idle', sentences, isParsed];
    byId('panel').classList.remove('parsing');
    byId('error').textContent = message;
    byId('cut').hidden = !isParsed || message !== '' || text.length <= MOST_CHARACTERS;
    const edited = { index: this.indexAt(this.box.caret), rank: 0 };
    const { index = this.index, rank = this.rank } = this.isEdited ? edited : this.linked;
    this.index = Math.max(0, Math.min(index, sentences.length - 1));
    this.rank = sentences.at(this.index)?.trees.at(rank) ? rank : 0;
    this.showSentence();
    if (isStale) return this.parse();
    if (!this.isEdited) this.box.scrollToSentence();
    this.isEdited = false;
  }

  /** Shows the current tree, if the tab is open. */
  draw(keepsHeight = false): void {
    if (!this.listener.isOpen()) return;
    const { sentences, index, rank, isParsed, card } = this;
    const trees = sentences.map((sentence, i) =>
      this.asShown(sentence.trees[i === index ? rank : 0].tree),
    );
    const matches = this.matches.search(trees, this.chosen);
    const sentence = sentences.at(index);
    if (!sentence) {
      card.switches.showFor(true);
      const isBlank = this.box.text.trim() === '';
      if (isBlank) return card.clear('Type a sentence above, and its tree grows here.');
      return card.clear(this.model ? '' : 'The tree grows here once the model has loaded.');
    }
    const { fallback } = sentence;
    card.show({
      ...{ tree: trees[index], whole: sentence.trees[rank].tree, isParsed, keepsHeight },
      text: this.box.marks,
      matches: matches.filter((match) => match.index === index).map(({ node }) => node),
      chosen: matches[this.chosen ?? -1]?.node,
      changed: changedIn(trees[index], this.differences[rank]),
      note: fallback ? (FALLBACKS[fallback] ?? `Fallback: ${fallback}.`) : undefined,
    });
  }

  private indexAt(caret: number): number {
    const index = this.sentences.findIndex(({ end }) => end >= caret);
    return index < 0 ? Math.max(0, this.sentences.length - 1) : index;
  }

  private goTo(index: number): void {
    [this.index, this.rank, this.linked] = [index, 0, {}];
    this.showSentence();
    this.box.scrollToSentence();
  }

  private showSentence(): void {
    const { sentences, index } = this;
    const { tokens = [], trees = [] } = sentences.at(index) ?? {};
    this.chosen = undefined;
    byId('stepper').hidden = sentences.length < 2;
    byId('position').textContent = `${index + 1} of ${sentences.length}`;
    this.box.showSentence(tokens, sentences.length > 1);
    this.differences = differencesOfEach(trees.map(({ tree }) => withRoles(tree, NO_ROLES)));
    if (trees.length > 1) {
      const listed = trees.map(({ share }, rank) => ({
        share,
        differences: this.differences[rank],
      }));
      showAlternatives(listed, this.rank, (rank) => {
        [this.rank, this.chosen, this.linked] = [rank, undefined, {}];
        this.draw(true);
      });
    } else showNoAlternatives(trees.length === 0 ? '' : this.whyNoAlternatives());
    this.draw();
    this.listener.onSentence(tokens.map(({ text }) => text));
  }

  private whyNoAlternatives(): string {
    if (!this.isParsed) return 'This tree was given in brackets, so there are none.';
    return this.model!.isLatent
      ? 'The parser finds no other likely reading.'
      : 'A lexicalized model gives its best tree only.';
  }

  private async examinePattern(): Promise<void> {
    const { pattern } = this.matches.field;
    const isNeeded =
      !!this.model && pattern !== '' && (await this.remote.namesFunctionTag(pattern));
    // A busy worker may answer after the pattern has been changed.
    if (pattern === this.matches.field.pattern) this.needsFunctionTags = isNeeded;
  }

  private async search(): Promise<void> {
    await this.examinePattern();
    this.chosen = undefined;
    this.draw(true);
  }

  private asShown(whole: Tree): Tree {
    const roles = this.card.switches.rolesFor(this.isParsed);
    roles.functionTags ||= this.isParsed && this.needsFunctionTags;
    const key = JSON.stringify(roles);
    if (this.shown.get(whole)?.key !== key)
      this.shown.set(whole, { key, tree: withRoles(whole, roles) });
    return this.shown.get(whole)!.tree;
  }
}

/** The nodes of the differences, in a tree that may also have function tags and traces. */
function changedIn(tree: Tree, differences: Difference[]): Tree[] {
  const wanted = differences.flatMap(({ nodes }) => nodes);
  const spans = nodeSpans(tree, (leaf) => !isEmptyElement(leaf));
  return wanted.flatMap(
    ({ node, start, end }) =>
      spans.find(
        (one) => one.start === start && one.end === end && category(one.node.label) === node.label,
      )?.node ?? [],
  );
}
