/** The card that the tabs share: the stage with its switches, the explanation, the arcs and the brackets. */
import { EspalierError } from '../../base/errors.js';
import type { ScoredTree } from '../../chart/decode/annotate.js';
import { explainLabel } from '../../draw/label-names.js';
import { toBrackets } from '../../formats/write-brackets.js';
import type { Tree } from '../../tree/tree.js';
import { byId, debounced } from '../page/dom.js';
import type { MarkedText, WordSpan } from '../page/marked-text.js';
import { copyButton, pngFile, saveButton, svgFile } from '../page/save.js';
import { excerpt, percent, sentenceOf } from '../page/wording.js';
import { ArcsView } from './arcs-view.js';
import { explain } from './explanation.js';
import { savedLatex } from './saved-tree.js';
import { Switches } from './switches.js';
import { TreeView, type HeightRange, type Marks, type Pointing } from './tree-view.js';

export interface ShownTree extends Marks {
  /** As the switches have it. The same object again keeps its folds and its zoom. */
  tree: Tree;
  /** With all its roles, for its dependencies. */
  whole: Tree;
  /** Whether the model made it. */
  isParsed: boolean;
  /** Where its words are marked. */
  text: MarkedText;
  /**
   * The list that the tree was chosen from. The stage is then as high for every tree. If the window is
   * too low for all that is above it, it is made to fit beneath this list.
   */
  from?: HTMLElement;
  /** Keeps the stage as high as it is, so that what lies beneath does not move under the pointer. */
  keepsHeight?: boolean;
  /** What the user should know of this tree. */
  note?: string;
}

/** The stage's height in pixels, for the smallest tree. */
const LEAST_HEIGHT = 220;
/** It may always grow to this, even if its end is then beyond the window's. */
const ASSURED_HEIGHT = 300;

export class TreeCard {
  /** Above the stage. */
  readonly switches: Switches;
  /** The stage. */
  private readonly view = new TreeView((pointing) => this.explainNode(pointing));
  /** In a card further down. */
  private readonly arcs = new ArcsView((span) => this.view.pointAtWords(span));
  /** Absent while there is no tree. */
  private shown: ShownTree | undefined;
  /** They all need a tree. */
  private readonly buttons = [
    saveButton('tree-svg', 'tree.svg', () => svgFile(this.view.toSvg())),
    saveButton('tree-png', 'tree.png', () => pngFile(this.view.toSvg())),
    saveButton('tree-latex', 'tree.tex', () => new Blob([savedLatex(this.shown!.tree)])),
    copyButton('copy-brackets', () => toBrackets(this.shown!.tree)),
    ...['zoom-out', 'zoom-in', 'fit'].map((id) => byId<HTMLButtonElement>(id)),
  ];

  /** `onRoles` is called when a switch has changed what the trees hold. */
  constructor(onRoles: () => void) {
    this.switches = new Switches((name) => {
      if (name === 'compact') return this.redraw();
      if (name !== 'arcs') return onRoles();
      this.drawArcs();
      byId('arcs-view').scrollIntoView({ block: 'nearest' });
    });
    // A phone's window changes its height whenever its keyboard or address bar comes and goes.
    let [width, height] = [innerWidth, innerHeight];
    const refit = (): void => {
      const isResized =
        innerWidth !== width || (innerHeight !== height && matchMedia('(pointer: fine)').matches);
      [width, height] = [innerWidth, innerHeight];
      if (isResized) this.redraw();
    };
    addEventListener('resize', debounced(100, refit));
  }

  show(shown: ShownTree): void {
    const isSame = shown.tree === this.shown?.tree;
    const keepsHeight = shown.keepsHeight && this.shown !== undefined;
    this.shown = shown;
    this.switches.showFor(shown.isParsed);
    byId('tree-note').textContent = shown.note ?? '';
    if (isSame) this.view.mark(shown);
    else this.redraw(keepsHeight);
  }

  /** The message stands on the empty stage. */
  clear(message = ''): void {
    this.view.clear();
    this.shown = undefined;
    this.drawArcs();
    this.fill(message);
    byId('tree-note').textContent = '';
  }

  pointAtWords(span?: WordSpan): void {
    this.view.pointAtWords(span);
  }

  scrollIntoView(): void {
    byId('tree-frame').scrollIntoView({ block: 'nearest' });
  }

  private redraw(keepsHeight = false): void {
    const { shown } = this;
    if (!shown) return;
    try {
      this.fill('', toBrackets(shown.tree));
      this.view.open(
        shown.tree,
        shown,
        this.switches.isCompact,
        keepsHeight ? undefined : heightFor(shown),
      );
      this.drawArcs();
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      this.clear(sentenceOf(error));
    }
  }

  private fill(message: string, brackets = ''): void {
    byId('empty').textContent = message;
    byId('brackets').textContent = brackets;
    for (const button of this.buttons) button.disabled = brackets === '';
  }

  private drawArcs(): void {
    this.arcs.show(this.switches.showsArcs ? this.shown?.whole : undefined);
  }

  private explainNode(pointing?: Pointing): void {
    this.shown?.text.mark(pointing?.span);
    this.arcs.mark(pointing?.span);
    if (!pointing) return byId('explanation').replaceChildren();
    const { node, words, isFolded } = pointing;
    const { confidence } = node.source as ScoredTree;
    const facts = [
      explainLabel(node.source) ??
        (node.label ? 'a label that this page does not know' : 'no label'),
      words.length > 0 && `“${excerpt(words)}”`,
      confidence !== undefined && `${percent(confidence)} sure`,
      isFolded && 'folded',
    ];
    explain(byId('explanation'), node.label, facts);
  }
}

function heightFor({ from }: ShownTree): HeightRange {
  const { bottom } = byId('tree-frame').getBoundingClientRect();
  const roomBeneath = (top: number): number =>
    Math.floor(innerHeight - 6 - (bottom - top) + byId('tree').offsetHeight);
  const room = roomBeneath(-scrollY);
  const most = Math.max(
    ASSURED_HEIGHT,
    from && room < ASSURED_HEIGHT ? roomBeneath(from.getBoundingClientRect().top - 8) : room,
  );
  return { least: from ? most : LEAST_HEIGHT, most };
}
