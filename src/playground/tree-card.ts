/** The parsed sentences: the tree of the one in view, its alternatives, and a pattern's matches. */
import { toLatex, toSvg } from '../draw/draw.js';
import type { Sentence } from '../api/sentence.js';
import { toBrackets } from '../formats/write-brackets.js';
import type { Tree } from '../tree/tree.js';
import { showAlternatives } from './alternatives.js';
import { byId, showPicture } from './dom.js';
import { PatternBox } from './pattern-box.js';
import { saveButton } from './save.js';

const FALLBACKS: Record<string, string> = {
  widened: 'Pruning lost every tree, so the search ran again with wider beams.',
  coarse: 'Only the coarsest grammar has a tree for this.',
  joined: 'The grammar has no tree for this, so its best pieces are joined.',
  split: 'This is too long for one chart, and was parsed in parts.',
  budget: 'The search ran past its budget, so this may not be the best tree.',
};

export class TreeCard {
  readonly patterns = new PatternBox(
    () => this.draw(),
    (index) => this.goTo(index),
  );
  private sentences: readonly Sentence[] = [];
  private index = 0;
  /** The sentence's own, or an alternative. */
  private tree: Tree | undefined;
  private svg = '';
  private readonly buttons = [
    saveButton('tree-svg', 'tree.svg', () => this.svg),
    saveButton('tree-png', 'tree.png', () => this.svg),
    saveButton('tree-latex', 'tree.tex', () => toLatex(this.tree!, { standalone: true })),
  ];

  constructor(private readonly onSentence: (sentence: Sentence | undefined) => void) {
    const step = (by: number): void =>
      this.goTo((this.index + by + this.sentences.length) % this.sentences.length);
    byId('previous').onclick = () => step(-1);
    byId('next').onclick = () => step(1);
  }

  /** `caret` is an offset into their text, and picks the sentence. */
  show(sentences: readonly Sentence[], caret: number): void {
    this.sentences = sentences;
    this.goTo(this.indexAt(caret));
  }

  follow(caret: number): void {
    if (this.indexAt(caret) !== this.index) this.goTo(this.indexAt(caret));
  }

  private indexAt(caret: number): number {
    return Math.max(
      0,
      this.sentences.findLastIndex(({ tokens }) => tokens[0].start <= caret),
    );
  }

  private goTo(index: number): void {
    const sentence = this.sentences.at(index);
    [this.index, this.tree] = [index, sentence?.tree];
    byId('stepper').hidden = this.sentences.length < 2;
    byId('position').textContent = `${index + 1} of ${this.sentences.length}`;
    showAlternatives(sentence, (tree) => {
      this.tree = tree;
      this.draw();
    });
    this.draw();
    this.onSentence(sentence);
  }

  private draw(): void {
    const { sentences, index, tree } = this;
    const trees = sentences.map((sentence, i) => (i === index ? tree! : sentence.tree));
    const highlight = this.patterns.search(sentences, trees);
    for (const button of this.buttons) button.disabled = !tree;
    byId('brackets').textContent = tree ? toBrackets(tree) : '';
    byId('tree-note').textContent = tree ? this.noteOn(sentences[index]) : '';
    if (tree) showPicture(byId('tree'), (this.svg = toSvg(tree, { highlight })), 0.6, 1.25);
    else byId('tree').replaceChildren();
  }

  private noteOn({ tree, fallback }: Sentence): string {
    if (fallback) return FALLBACKS[fallback] ?? `Fallback: ${fallback}.`;
    if (this.tree !== tree) return 'This is an alternative to the best tree.';
    if (tree.confidence === undefined) return '';
    return 'A percentage is the parser’s confidence in a node, where that is short of 100%.';
  }
}
