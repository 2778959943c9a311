/** A scene as elements of the stage, on which nodes can be marked without drawing it again. */
import { descendantsOf, type DisplayNode } from '../../draw/display-tree.js';
import { element } from '../../draw/svg.js';
import type { Size } from '../../draw/tree/fit.js';
import { edgesOf, paint } from '../../draw/tree/paint.js';
import type { Scene, SceneNode } from '../../draw/tree/scene.js';
import { svgElement } from '../page/dom.js';

/** The CSS classes of marks. `focused` is the keyboard's, and `pointed` the pointer's or the keyboard's. */
export type MarkKind = 'match' | 'chosen' | 'changed' | 'pointed' | 'focused';

export class Drawing {
  /** In the scene's own pixels. */
  readonly size: Size;
  /** The nodes that are not inside a folded phrase. */
  private readonly placed: Map<DisplayNode, SceneNode>;
  /** The group of each label and word, with the box that a mark fills. */
  private readonly parts = {
    label: new Map<DisplayNode, Element>(),
    word: new Map<DisplayNode, Element>(),
  };
  /** The node of each such group. */
  private readonly owners = new Map<Element, DisplayNode>();
  /** Drawn over the edges of the node that is pointed at. */
  private readonly branch: Element;

  /** Replaces what is in the layer. */
  constructor(
    readonly scene: Scene,
    private readonly layer: SVGElement,
  ) {
    const groups: ['label' | 'word', DisplayNode][] = [];
    const { markup, width, height } = paint(scene, {
      decorate(markup, part, display, box) {
        const kind =
          part === 'word' ? 'leaf' : display.children.length > 0 ? 'node foldable' : 'node';
        const number = groups.push([part, display]) - 1;
        return element(
          'g',
          { class: kind, 'data-part': number },
          element('rect', { ...box, rx: 4 }) + markup,
        );
      },
    });
    const svg = svgElement(
      element(
        'svg',
        { xmlns: layer.namespaceURI! },
        element('g', {}, markup + element('path', { class: 'branch' })),
      ),
    );
    layer.replaceChildren(svg.firstChild!);
    for (const group of layer.querySelectorAll<SVGElement>('[data-part]')) {
      const [part, display] = groups[Number(group.dataset.part)];
      this.parts[part].set(display, group);
      this.owners.set(group, display);
    }
    this.size = { width, height };
    this.placed = new Map(scene.nodes.map((node) => [node.display, node]));
    this.branch = layer.querySelector('.branch')!;
  }

  /** Nothing for a node inside a folded phrase. */
  placeOf(display: DisplayNode): SceneNode | undefined {
    return this.placed.get(display);
  }

  /** The node whose label, triangle or word an event is for. */
  nodeAt({ target }: Event): DisplayNode | undefined {
    return this.owners.get((target as Element).closest('[data-part]')!);
  }

  /** Marks these nodes and their words, and no others. */
  mark(kind: MarkKind, nodes: readonly DisplayNode[]): void {
    for (const group of this.layer.querySelectorAll(`.${kind}`)) group.classList.remove(kind);
    const covered = new Set<DisplayNode>();
    for (const node of nodes) {
      const label = this.parts.label.get(node);
      label?.classList.add(kind);
      if (covered.has(node) || (label && kind === 'focused')) continue;
      for (const inner of descendantsOf(node)) covered.add(inner);
    }
    for (const node of covered) this.parts.word.get(node)?.classList.add(kind);
  }

  /** Strengthens the edges that lead down to these nodes. */
  trace(nodes: readonly DisplayNode[]): void {
    const ends = new Set(nodes);
    const { scene } = this;
    this.branch.setAttribute(
      'd',
      edgesOf(scene.nodes, scene.style, ({ display }) => ends.has(display)),
    );
  }
}
