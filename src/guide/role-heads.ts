/** The role heads, as `Heads.role_scores` in distil/network/heads.py defines them. */
import type { RoleWeights } from '../grammar/guide.js';
import type { NodeSpan } from '../tree/node-spans.js';
import type { SpansRecord } from '../wasm/generated/guide.js';
import type { AffineRecord } from '../wasm/generated/network.js';
import type { Address } from '../wasm/heap.js';
import { decodeMatrix, type Layers } from './layers.js';

type Role = 'functions' | 'before' | 'after';

/** Log probabilities in the heap's scratch memory, so they hold only until the heap is used again. */
export interface ClassScores {
  /** [node][stride] */
  values: Float32Array;
  /** From one node's row to the next. */
  stride: number;
  /** How many values of a row are classes. */
  classes: number;
}

export type RoleScores = Record<Role, ClassScores>;

export function rowOf({ values, stride, classes }: ClassScores, node: number): Float32Array {
  return values.subarray(node * stride, node * stride + classes);
}

export class RoleHeads {
  /** From the hidden vectors of a node's span and its parent's. */
  private readonly toHidden: AffineRecord;
  /** From a node's hidden vector to each role's classes. */
  private readonly heads: Record<Role, AffineRecord>;
  /** f32 [own, parent's][label][toHidden.outputs]: the embeddings of the labels. */
  private readonly labels: Address;
  /** By label, its row among the embeddings. */
  private readonly rows: Map<string, number>;

  constructor(
    private readonly layers: Layers,
    private readonly weights: RoleWeights,
  ) {
    this.toHidden = layers.loadAffine(weights.spans);
    this.heads = {
      functions: layers.loadAffine(weights.functions),
      before: layers.loadAffine(weights.before),
      after: layers.loadAffine(weights.after),
    };
    this.labels = layers.heap.copy(decodeMatrix(weights.labels));
    this.rows = new Map(weights.labelNames.map((label, row) => [label, row]));
  }

  /** `spans` holds the fenceposts of the tree's sentence. */
  score(spans: SpansRecord, nodes: readonly NodeSpan[]): RoleScores {
    const { heap } = this.layers;
    return heap.withScratch(() => {
      const hidden = this.hiddenVectors(spans, nodes);
      // All room is taken before any view is made, since growth replaces the views.
      const functions = this.classify('functions', hidden, nodes.length);
      const before = this.classify('before', hidden, nodes.length);
      const after = this.classify('after', hidden, nodes.length);
      return {
        functions: this.view('functions', functions, nodes.length),
        before: this.view('before', before, nodes.length),
        after: this.view('after', after, nodes.length),
      };
    });
  }

  private view(role: Role, at: Address, count: number): ClassScores {
    const stride = this.heads[role].outputs;
    const values = this.layers.heap.f32.subarray(at / 4, at / 4 + count * stride);
    return { values, stride, classes: this.weights[role].names.length };
  }

  /** f32 [node][toHidden.outputs] */
  private hiddenVectors({ at, bytes }: SpansRecord, nodes: readonly NodeSpan[]): Address {
    const { layers, labels } = this;
    const { heap } = layers;
    const rowBytes = this.toHidden.outputs * 4;
    const pairs = heap.reserve(nodes.length * 2 * bytes);
    const hidden = heap.reserve(nodes.length * rowBytes);
    for (let i = 0; i < nodes.length; i++) {
      const { start, end, parent } = nodes[i];
      const pair = pairs + 2 * i * bytes;
      heap.kernels.spanHidden(at, start, end, pair);
      heap.kernels.spanHidden(at, nodes[parent].start, nodes[parent].end, pair + bytes);
    }
    layers.apply(this.toHidden, pairs, nodes.length, hidden);
    for (let i = 0, to = hidden; i < nodes.length; i++, to += rowBytes) {
      const above = this.rows.size + this.rowOfLabel(nodes[nodes[i].parent]);
      heap.kernels.addScaled(to, labels + this.rowOfLabel(nodes[i]) * rowBytes, 1, rowBytes);
      heap.kernels.addScaled(to, labels + above * rowBytes, 1, rowBytes);
    }
    layers.kernels.relu(hidden, nodes.length * rowBytes);
    return hidden;
  }

  private rowOfLabel({ node }: NodeSpan): number {
    return this.rows.get(node.label) ?? 0;
  }

  /** f32 [node][the head's outputs] */
  private classify(role: Role, hidden: Address, count: number): Address {
    const { heap } = this.layers;
    const { outputs } = this.heads[role];
    const classes = this.weights[role].names.length;
    const at = heap.reserve(count * outputs * 4);
    this.layers.apply(this.heads[role], hidden, count, at);
    for (let i = 0; i < count; i++) heap.kernels.logSoftmax(at + i * outputs * 4, classes);
    return at;
  }
}
