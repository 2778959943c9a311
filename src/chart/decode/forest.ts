/** The packed forests of kernels/chart/forest.ts. A node's arcs are listed when they are first wanted. */
import type { Address } from '../../wasm/heap.js';
import type { Span } from '../../tree/binarize.js';
import type { Chart } from '../sparse/chart.js';
import type { Pass } from '../sparse/pass.js';
import { stepSpan } from '../sparse/steps.js';
import { ArcRecord, ListingRecord } from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

/** The top or the bottom of an item. Nodes are numbered from 0 as they are met. */
export interface ForestNode {
  id: number;
  item: Address;
  isTop: boolean;
  substate: number;
  start: number;
  end: number;
}

/** A list of arcs in the kernels' memory. */
export interface Arcs {
  at: Address;
  count: number;
}

/** One way to build a node. A top has one tail, a bottom two, and a word none. */
export interface Derivation {
  node: ForestNode;
  rule: number;
  tails: readonly Derivation[];
}

interface LayerScore {
  substate: number;
  logInside: number;
}

/** A span of a derivation. Where the forest has substates, it tells those of both layers. */
export interface SplitSpan extends Span {
  top?: LayerScore;
  bottom?: LayerScore;
}

const USUAL_ROOM = 4096;

export class Forest {
  private readonly nodes = new Map<number, ForestNode>();
  private readonly listing: ListingRecord;
  private readonly cursor: ArcRecord;
  /** Whether nodes have substates, and scores are weights. Otherwise scores are added. */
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
    this.listing = storeRecord(chart.heap, ListingRecord, { pass: this.pass?.at ?? 0, decoder });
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

  /** They stay in memory until the sentence is done. A word has none. */
  arcs({ item, isTop, substate, start, end }: Omit<ForestNode, 'id'>): Arcs {
    const { heap } = this.chart;
    const list = isTop ? heap.kernels.topArcs : heap.kernels.bottomArcs;
    for (let room = USUAL_ROOM; ;) {
      const at = heap.reserve((room + 1) * ArcRecord.BYTES);
      this.listing.arcs = at;
      this.listing.room = room;
      const count = list(this.chart.at, this.listing.at, item, substate, start, end);
      heap.top = count > room ? at : at + count * ArcRecord.BYTES;
      if (count <= room) return { at, count };
      room = count;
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
