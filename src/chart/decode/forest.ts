/** The packed forests of kernels/chart/forest.ts. A node's arcs are listed when they are first wanted. */
import type { Address } from '../../wasm/heap.js';
import type { Span } from '../../tree/binarize.js';
import type { Chart } from '../sparse/chart.js';
import type { Pass } from '../sparse/pass.js';
import { stepSpan } from '../sparse/steps.js';
import { ArcRecord, ArcListRecord } from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

/** The top or the bottom of an item. */
export interface ForestNode {
  /** From 0, in the order in which nodes are met. */
  id: number;
  /** Its record in the chart. */
  item: Address;
  /** Which of the item's two layers it is. */
  isTop: boolean;
  /** Always 0 in a forest of rules. */
  substate: number;
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
}

/** A list of arcs in the kernels' memory. */
export interface Arcs {
  /** The address of the first. */
  at: Address;
  /** How many there are. */
  count: number;
}

/** One way to build a node. */
export interface Derivation {
  /** What it builds. */
  node: ForestNode;
  /** -1 for a word, and for a top that is its own bottom. */
  rule: number;
  /** One for a top, two for a bottom, and none for a word. */
  tails: readonly Derivation[];
}

interface LayerScore {
  /** Of the layer's symbol. */
  substate: number;
  /** The natural log of the layer's inside score in that substate. */
  logInside: number;
}

/** A span of a derivation. */
export interface SplitSpan extends Span {
  /** Only in a forest with substates. */
  top?: LayerScore;
  /** Only in a forest with substates. */
  bottom?: LayerScore;
}

const USUAL_CAPACITY = 4096;

export class Forest {
  private readonly nodes = new Map<number, ForestNode>();
  private readonly arcList: ArcListRecord;
  private readonly cursor: ArcRecord;
  /** True if nodes have substates and scores multiply. In a forest of rules, scores add. */
  readonly isSplit: boolean;
  private readonly pass: Pass | undefined;

  /** The forest of a pass's derivations, or that of a decoder's rules. */
  constructor(
    private readonly chart: Chart,
    source: { pass: Pass } | { decoder: Address },
  ) {
    this.isSplit = 'pass' in source;
    this.pass = 'pass' in source ? source.pass : undefined;
    const decoder = 'decoder' in source ? source.decoder : 0;
    this.arcList = storeRecord(chart.heap, ArcListRecord, { pass: this.pass?.at ?? 0, decoder });
    this.cursor = new ArcRecord(chart.heap);
  }

  root(substate = 0): ForestNode {
    return this.node(this.chart.goal(), true, substate, 0, this.chart.words);
  }

  private node(
    item: Address,
    isTop: boolean,
    substate: number,
    start: number,
    end: number,
  ): ForestNode {
    const key = (this.chart.idOf(item) * 256 + substate) * 2 + Number(isTop);
    let node = this.nodes.get(key);
    if (!node)
      this.nodes.set(key, (node = { id: this.nodes.size, item, isTop, substate, start, end }));
    return node;
  }

  /** Lists a node's arcs, which stay in memory until the sentence is done. A word has none. */
  arcs({ item, isTop, substate, start, end }: Omit<ForestNode, 'id'>): Arcs {
    const { heap } = this.chart;
    const list = isTop ? heap.kernels.topArcs : heap.kernels.bottomArcs;
    for (let capacity = USUAL_CAPACITY; ;) {
      const at = heap.reserve((capacity + 1) * ArcRecord.BYTES);
      this.arcList.arcs = at;
      this.arcList.capacity = capacity;
      const count = list(this.chart.at, this.arcList.at, item, substate, start, end);
      heap.top = count > capacity ? at : at + count * ArcRecord.BYTES;
      if (count <= capacity) return { at, count };
      capacity = count;
    }
  }

  /** Valid until the next call. A search may overwrite its score. */
  arc(arcs: Arcs, arc: number): ArcRecord {
    return this.cursor.moveTo(arcs.at + arc * ArcRecord.BYTES);
  }

  tails({ isTop, start, end }: Omit<ForestNode, 'id'>, arcs: Arcs, arc: number): ForestNode[] {
    const { left, right, split, leftSubstate, rightSubstate } = this.arc(arcs, arc);
    if (isTop) return [this.node(right, false, rightSubstate, start, end)];
    return [
      this.node(left, true, leftSubstate, start, split),
      this.node(right, true, rightSubstate, split, end),
    ];
  }

  symbolOf(node: ForestNode): number {
    return this.chart.symbolOf(node.item);
  }

  /** The spans of a derivation of a top, with children before their parents. */
  spans({ node, rule, tails: [bottom] }: Derivation, spans: SplitSpan[] = []): SplitSpan[] {
    for (const tail of bottom.tails) this.spans(tail, spans);
    const { backbone } = this.chart;
    const span: SplitSpan = stepSpan(
      backbone,
      node.start,
      node.end,
      this.symbolOf(bottom.node),
      rule,
    );
    if (this.pass) {
      span.top = this.layer(this.pass, node);
      span.bottom = this.layer(this.pass, bottom.node);
    }
    spans.push(span);
    return spans;
  }

  /** Equal for the derivations of one unsplit tree, in any forest of the same chart. */
  shapeOf(derivation: Derivation): string {
    const numbers: number[] = [];
    const visit = ({ node, rule, tails }: Derivation): void => {
      numbers.push(tails.length === 0 ? this.symbolOf(node) : rule, tails.length);
      for (const tail of tails) visit(tail);
    };
    visit(derivation);
    return numbers.join();
  }

  private layer(pass: Pass, node: ForestNode): LayerScore {
    return { substate: node.substate, logInside: pass.logInside(this.chart, node) };
  }
}

export function isWord({ isTop, start, end }: ForestNode): boolean {
  return !isTop && end - start === 1;
}
