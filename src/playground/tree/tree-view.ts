/** The stage: one tree that opens whole and legible, and can be pointed at, walked, folded and zoomed. */
import { descendantsOf, type DisplayNode } from '../../draw/display-tree.js';
import {
  fitAsFolded,
  fitTree,
  isFoldable,
  LEAST_SCALE,
  scaleIn,
  type Fit,
  type Size,
} from '../../draw/tree/fit.js';
import { labelBox } from '../../draw/tree/paint.js';
import {
  ALIGNED,
  COMPACT,
  NO_FOLDS,
  sceneOf,
  type Folds,
  type TreeStyle,
} from '../../draw/tree/scene.js';
import type { Tree } from '../../tree/tree.js';
import { byId } from '../page/dom.js';
import type { WordSpan } from '../page/marked-text.js';
import { DisplayIndex } from './display-index.js';
import { Drawing } from './drawing.js';
import { savedSvg } from './saved-tree.js';
import { UserFolds } from './user-folds.js';
import { PADDING, Viewport } from './viewport.js';

export interface Marks {
  /** Of a pattern. */
  matches?: readonly Tree[];
  /** The match to bring into view. */
  chosen?: Tree;
  /** Where the tree differs from another. */
  changed?: readonly Tree[];
}

/** The stage's height in pixels. It is `most` unless the tree needs less. */
export type HeightRange = Record<'least' | 'most', number>;

export interface Pointing {
  /** What is pointed at. */
  node: DisplayNode;
  /** Its place in the sentence. */
  span: WordSpan;
  /** Those words. */
  words: string[];
  /** Absent if it cannot be folded. */
  isFolded?: boolean;
}

const ZOOM_STEP = 1.25;
/** Of a key that moves the picture, in pixels. */
const MOVE_STEP = 60;
const ARROWS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class TreeView {
  /** Takes the pointer and the keys. */
  private readonly stage = byId('tree');
  /** Holds the drawing. */
  private readonly layer = this.stage.querySelector('g')!;
  /** Moves the layer. */
  private readonly viewport = new Viewport(this.stage, this.layer);
  /** Measures text in the stage's own font. */
  private readonly canvas = document.createElement('canvas').getContext('2d')!;
  /** Absent while there is no tree. */
  private index: DisplayIndex | undefined;
  /** Likewise. */
  private drawing: Drawing | undefined;
  /** Those that the stage chose, and then the user. */
  private folds: Folds = NO_FOLDS;
  /** The user's own among them, which outlast the tree. */
  private readonly userFolds = new UserFolds();
  /** On the present tree. */
  private marks: Marks = {};
  /** Where the keyboard is. */
  private focused: DisplayNode | undefined;
  /** How high the stage may be. */
  private heights: HeightRange = { least: 0, most: 0 };
  /** The layout. */
  private style: TreeStyle = COMPACT;

  constructor(private readonly onPoint: (pointing?: Pointing) => void) {
    const { stage, viewport } = this;
    stage.onpointerover = (event) => this.point(this.drawing?.nodeAt(event));
    stage.onpointerleave = ({ pointerType }) => pointerType === 'touch' || this.point();
    stage.onclick = (event) => {
      const node = this.drawing?.nodeAt(event);
      if (node) this.toggle((this.focused = node));
    };
    stage.onfocus = () =>
      stage.matches(':focus-visible') && this.focus(this.focused ?? this.index?.display.top);
    stage.onblur = () => this.focus();
    stage.onkeydown = (event) => {
      const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
      if (isPlain && this.index && this.press(event)) event.preventDefault();
    };
    byId('zoom-in').onclick = () => viewport.zoomBy(ZOOM_STEP);
    byId('zoom-out').onclick = () => viewport.zoomBy(1 / ZOOM_STEP);
    byId('fit').onclick = () => this.fit();
    byId('unfold').onclick = () => {
      this.refold(new Set(), this.index!.display.top);
      stage.focus({ preventScroll: true });
    };
  }

  /** Without `heights` the stage keeps its own. A tree that is too large to draw is refused. */
  open(tree: Tree, marks: Marks, isCompact: boolean, heights?: HeightRange): void {
    this.clear();
    const index = (this.index = new DisplayIndex(tree));
    [this.marks, this.style] = [marks, { ...COMPACT, isCompact, measure: this.measurer() }];
    this.heights = heights ?? this.heights;
    const wanted = (marks.chosen ? [marks.chosen] : (marks.changed ?? [])).map((node) =>
      index.nodeOf(node),
    );
    const above = new Set(wanted.flatMap((node) => index.ancestorsOf(node)));
    const folded = this.userFolds.findIn(index).filter((node) => !above.has(node));
    const room = heights ? this.mostRoom : this.viewport.room;
    const fit = fitTree(index.display, this.style, room, { wanted, folded });
    const scale = Math.max(fit.scale, LEAST_SCALE);
    const { size } = this.draw(fit);
    if (heights) this.resize(scale * size.height, heights.least);
    this.viewport.open(size, scale, fit.scene.nodes[0].x);
    this.mark(marks);
    // In a narrow window a triangle may hide all that has changed.
    if (wanted.length > 0 && !wanted.some((node) => this.drawing!.placeOf(node)))
      this.reveal(wanted[0]);
  }

  clear(): void {
    this.point();
    [this.index, this.drawing, this.focused] = [undefined, undefined, undefined];
    this.layer.replaceChildren();
    byId('unfold').hidden = true;
  }

  /** The chosen match is unfolded and brought into view. */
  mark(marks: Marks): void {
    const { index } = this;
    if (!index) return;
    this.marks = marks;
    this.paintMarks();
    if (marks.chosen) this.reveal(index.nodeOf(marks.chosen));
  }

  /** Points at the lowest node over these words of the text. */
  pointAtWords(span?: WordSpan): void {
    this.point(span && this.index?.covering(span));
  }

  /** With its folds and matches, but with the fonts and colours of `toSvg`. */
  toSvg(): string {
    const style = this.style.isCompact ? COMPACT : ALIGNED;
    return savedSvg(this.index!.tree, style, this.folds, this.marks.matches ?? []);
  }

  /** Unfolds the phrases over the node, and brings it into view, with its parent if there is room. */
  private reveal(node: DisplayNode): void {
    const { style, viewport } = this;
    const above = this.index!.ancestorsOf(node);
    const outermost = above.findLast((ancestor) => this.folds.nodes.has(ancestor));
    if (outermost)
      this.refold(new Set([...this.folds.nodes].filter((one) => !above.includes(one))), outermost);
    const [place, parent = place] = [node, ...above.slice(0, 1)].map((one) =>
      this.drawing!.placeOf(one)!,
    );
    const label = labelBox(place, style);
    const height = place.bottom + style.below - label.y;
    const whole = { x: place.left, y: label.y, width: place.width, height };
    viewport.bringIntoView(whole);
    viewport.bringIntoView(labelBox(parent, style));
    // A match that fits is shown whole, even at the cost of its parent.
    if (viewport.transform.k * height < viewport.room.height) viewport.bringIntoView(whole);
    viewport.bringIntoView(label);
  }

  private get mostRoom(): Size {
    return { ...this.viewport.room, height: this.heights.most - 2 * PADDING };
  }

  /** Gives the stage room for a picture of this height, as far as it may. */
  private resize(height: number, least: number): void {
    const needed = Math.min(this.heights.most, Math.ceil(height) + 2 * PADDING);
    this.stage.style.height = `${Math.max(least, needed)}px`;
  }

  private measurer(): TreeStyle['measure'] {
    const { fontFamily } = getComputedStyle(this.stage);
    const known = new Map<string, number>();
    return (text, kind) => {
      const weight = kind === 'phrase' ? 600 : 400;
      const key = `${weight} ${text}`;
      if (!known.has(key)) {
        this.canvas.font = `${weight} 100px ${fontFamily}`;
        known.set(key, this.canvas.measureText(text).width / 100);
      }
      return known.get(key)!;
    };
  }

  private draw({ scene, folds }: Fit): Drawing {
    [this.folds, this.drawing] = [folds, new Drawing(scene, this.layer)];
    byId('unfold').hidden = folds.nodes.size === 0;
    this.paintMarks();
    return this.drawing;
  }

  private paintMarks(): void {
    const { matches = [], chosen, changed = [] } = this.marks;
    const lists = { match: matches, chosen: chosen ? [chosen] : [], changed };
    for (const kind of ['match', 'chosen', 'changed'] as const) {
      this.drawing!.mark(
        kind,
        lists[kind].map((node) => this.index!.nodeOf(node)),
      );
    }
  }

  /** All of the tree as it is folded, however small. */
  private fit(): void {
    if (!this.index) return;
    const fit = fitAsFolded(this.index.display, this.style, this.viewport.room, this.folds);
    this.viewport.open(this.draw(fit).size, fit.scale, 0);
  }

  /** `anchor` stays where it is, unless a tree that was wholly in view can stay so only by being fitted anew. */
  private refold(nodes: ReadonlySet<DisplayNode>, anchor: DisplayNode): void {
    const { viewport, drawing, mostRoom } = this;
    const { display } = this.index!;
    this.userFolds.record(this.index!, this.folds.nodes, nodes);
    const folds = { ...this.folds, nodes };
    const same = {
      scene: sceneOf(display, drawing!.scene.style, folds),
      scale: viewport.transform.k,
      folds,
    };
    const overflows = viewport.isWhole && scaleIn(same.scene, mostRoom) < same.scale - 0.001;
    const fitted = overflows ? fitAsFolded(display, this.style, mostRoom, folds) : same;
    const fit = fitted.scale >= LEAST_SCALE ? fitted : same;
    const next = this.draw(fit);
    this.resize(fit.scale * next.size.height, this.stage.offsetHeight);
    if (fit === same) viewport.follow(next.size, drawing!.placeOf(anchor)!, next.placeOf(anchor)!);
    else viewport.open(next.size, fit.scale, 0);
  }

  /** A word in a folded phrase stands for that phrase. */
  private toggle(given: DisplayNode): void {
    const node = this.visible(given);
    if (!isFoldable(node)) return this.point(node);
    const nodes = new Set(this.folds.nodes);
    if (!nodes.delete(node)) nodes.add(node);
    this.refold(nodes, node);
    this.point(given);
  }

  /** The node, or the outermost folded phrase that hides it. */
  private visible(node: DisplayNode): DisplayNode {
    return [node, ...this.index!.ancestorsOf(node)].find((one) => this.drawing!.placeOf(one))!;
  }

  /** A phrase gets the edges beneath it strengthened, and a word those above it. */
  private point(node?: DisplayNode): void {
    const { index, drawing } = this;
    drawing?.mark('pointed', node ? [node] : []);
    if (!node || !index || !drawing) return (drawing?.trace([]), this.onPoint());
    const isPhrase = isFoldable(node);
    drawing.trace(isPhrase ? descendantsOf(node).slice(1) : [node, ...index.ancestorsOf(node)]);
    const span = index.spanOf(node);
    const words = index.words.slice(span.start, span.end).map(({ word }) => word!);
    this.onPoint({
      node,
      span,
      words,
      isFolded: isPhrase ? this.folds.nodes.has(node) : undefined,
    });
  }

  private focus(given?: DisplayNode): void {
    const node = given && this.visible(given);
    this.drawing?.mark('focused', node ? [node] : []);
    this.point(node);
    if (!node) return;
    this.focused = node;
    this.viewport.bringIntoView(labelBox(this.drawing!.placeOf(node)!, this.style));
  }

  /** Whether the key is one of the stage's. */
  private press({ key, shiftKey }: KeyboardEvent): boolean {
    const { top } = this.index!.display;
    const node = this.visible(this.focused ?? top);
    const arrow = Object.hasOwn(ARROWS, key) ? ARROWS[key] : undefined;
    if (arrow && shiftKey) this.viewport.moveBy(-arrow[0] * MOVE_STEP, -arrow[1] * MOVE_STEP);
    else if (arrow) this.focus(this.neighbour(node, arrow) ?? node);
    else if (key === 'Home') this.focus(top);
    else if (key === '+' || key === '=') this.viewport.zoomBy(ZOOM_STEP);
    else if (key === '-') this.viewport.zoomBy(1 / ZOOM_STEP);
    else if (key !== '0' && key !== 'Enter' && key !== ' ') return false;
    else {
      if (key === '0') this.fit();
      else this.toggle(node);
      // Both draw the tree anew, without the keyboard's mark.
      this.focus(node);
    }
    return true;
  }

  /** The parent, the first child, or the nearest sister of the node or of one above it. */
  private neighbour(node: DisplayNode, [x, y]: [number, number]): DisplayNode | undefined {
    const line = [node, ...this.index!.ancestorsOf(node)].map((one) => this.drawing!.placeOf(one)!);
    if (y !== 0) return (y < 0 ? line.at(1) : line[0].children.at(0))?.display;
    const sisters = line.slice(1).map(({ children }, i) => children[children.indexOf(line[i]) + x]);
    return sisters.find(Boolean)?.display;
  }
}
