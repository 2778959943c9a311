/** The items and rule instances of a user's problem, numbered and checked as a search meets them. */
import { EspalierError } from '../../base/errors.js';
import type { Meter } from '../meter.js';
import type { Conclusion, Problem, Projection } from './problem.js';

export interface ItemNode {
  /** Its inside item has the key 2 * id on the agenda, and its outside item the next. */
  id: number;
  /** The problem or projection that it belongs to. */
  graph: Graph;
  /** The user's own value. */
  item: unknown;
  /** Its image under each projection. */
  images: ItemNode[];
  /** The last step of its best derivation so far. */
  best?: Hyperedge;
  /** Rules that have it in `with`. */
  uses?: Hyperedge[];
  /** In a projection: the fired rules that conclude it. */
  edges?: Hyperedge[];
  /** In a projection: the finer items that wait for its outside cost. */
  waiters?: Set<ItemNode>;
}

/** An instance of a rule. */
export interface Hyperedge {
  /** Its antecedents. An axiom has none. */
  from: ItemNode[];
  /** Its conclusion. */
  to: ItemNode;
  /** Of this step alone. */
  cost: number;
  /** The user's own value. */
  label: unknown;
}

/** About what each takes of JavaScript's heap and of the agenda, a key's characters apart. */
const [NODE_BYTES, EDGE_BYTES] = [600, 300];
/** The share by which rounding may lift a bound above its cost. */
const ROUNDING = 1e-9;

function shown({ item }: ItemNode): string {
  try {
    return (JSON.stringify(item) ?? String(item)).slice(0, 60);
  } catch {
    return 'an item';
  }
}

function describe({ from, to }: Hyperedge): string {
  if (from.length === 0) return `the axiom ${shown(to)}`;
  return `the rule from ${from.map(shown).join(' and ')} to ${shown(to)}`;
}

function defaultKey(item: unknown): unknown {
  if (typeof item !== 'object' || item === null) return item;
  // JSON would make every Map or Set the same item.
  return JSON.stringify(item, (_, value: unknown) => {
    if (!(value instanceof Map || value instanceof Set || typeof value === 'bigint')) return value;
    throw new EspalierError('bad-problem', 'items with a Map, a Set or a BigInt need a "key"');
  });
}

function signature(from: readonly ItemNode[], to: ItemNode): string {
  return `${to.id} ${from
    .map(({ id }) => id)
    .sort()
    .join()}`;
}

export class Graph {
  readonly coarser: Graph[];
  private readonly nodes = new Map<unknown, ItemNode>();
  /** Of a projection: by signature, the cost of the cheapest rule that has fired. */
  private readonly costs = new Map<string, number>();

  /** `all` lists the nodes of every graph of the search, by id. */
  constructor(
    readonly problem: Problem<unknown>,
    private readonly projections: readonly Projection<unknown>[],
    private readonly all: ItemNode[],
    private readonly meter: Meter,
  ) {
    this.coarser = projections.map(
      (inner) => new Graph(inner.problem, inner.problem.projections ?? [], all, meter),
    );
  }

  private node(item: unknown): ItemNode {
    const key = this.problem.key ? this.problem.key(item) : defaultKey(item);
    const known = this.nodes.get(key);
    if (known) return known;
    if (key === undefined || typeof key === 'object') {
      throw new EspalierError(
        'bad-problem',
        'an item is missing, or its key is no string or number',
      );
    }
    this.meter.hold(NODE_BYTES + (typeof key === 'string' ? 6 * key.length : 0));
    const images = this.coarser.map((graph, p) => graph.node(this.projections[p].map(item)));
    const node = { id: this.all.length, graph: this, item, images };
    this.nodes.set(key, node);
    this.all.push(node);
    if (images.length > 0 && this.problem.isGoal(item)) this.checkGoal(node);
    return node;
  }

  /** Its projections and theirs, each after those that it depends on. */
  auxiliary(): Graph[] {
    return this.coarser.flatMap((graph) => [...graph.auxiliary(), graph]);
  }

  axioms(): Hyperedge[] {
    return this.problem.axioms.map((axiom) => this.edge(axiom));
  }

  /** Offers `fire` each rule that has the node as an antecedent, as far as they are known. */
  expand(node: ItemNode, fire: (edge: Hyperedge) => void): void {
    node.uses?.forEach((edge) => fire(edge));
    const conclusions = this.problem.rules(node.item);
    if (typeof conclusions?.[Symbol.iterator] !== 'function') {
      throw new EspalierError('bad-problem', '"rules" must return a list or be a generator');
    }
    for (const conclusion of conclusions) {
      const edge = this.edge(conclusion, node);
      for (let i = 1; i < edge.from.length; i++) (edge.from[i].uses ??= []).push(edge);
      fire(edge);
    }
  }

  /** With no `trigger` it is an axiom. */
  private edge(conclusion: Conclusion<unknown>, trigger?: ItemNode): Hyperedge {
    if (typeof conclusion?.cost !== 'number' || !Array.isArray(conclusion.with ?? [])) {
      const form = '{item, cost}, with a number as its cost and a list as any "with"';
      throw new EspalierError('bad-problem', `an axiom or a rule must be ${form}`);
    }
    const { item, cost, label, with: others = [] } = conclusion;
    const from = trigger ? [trigger, ...others.map((other) => this.node(other))] : [];
    const edge = { from, to: this.node(item), cost, label };
    this.meter.hold(from.length > 1 ? EDGE_BYTES : 0);
    if (cost >= 0) return edge;
    throw new EspalierError(
      cost < 0 ? 'negative-cost' : 'bad-problem',
      `${describe(edge)} costs ${cost}`,
    );
  }

  /** Keeps a projection's fired rule, for its outside items and for checks on finer rules. */
  record(edge: Hyperedge): void {
    this.meter.hold(EDGE_BYTES);
    const key = signature(edge.from, edge.to);
    this.costs.set(key, Math.min(edge.cost, this.costs.get(key) ?? Infinity));
    (edge.to.edges ??= []).push(edge);
  }

  /** By the time that a rule fires, its images have. */
  checkRelaxed(edge: Hyperedge): void {
    const bound = this.coarser.reduce((sum, { costs }, p) => {
      const [from, to] = [edge.from.map(({ images }) => images[p]), edge.to.images[p]];
      const staysPut = from.length === 1 && from[0] === to;
      return staysPut ? sum : sum + (costs.get(signature(from, to)) ?? Infinity);
    }, 0);
    if (bound <= edge.cost * (1 + ROUNDING) + Number.EPSILON) return;
    const fault = bound < Infinity ? `its projections cost ${bound}` : 'a projection lacks it';
    throw new EspalierError(
      'not-a-relaxation',
      `${describe(edge)} costs ${edge.cost}, but ${fault}`,
    );
  }

  private checkGoal(goal: ItemNode): void {
    const image = goal.images.find(({ graph, item }) => !graph.problem.isGoal(item));
    if (!image) return;
    const reason = `the goal ${shown(goal)} maps to ${shown(image)}, which is no goal`;
    throw new EspalierError('not-a-relaxation', reason);
  }
}
