/**
 * A*, hierarchical A* (Felzenszwalb and McAllester 2007, as Pauls and Klein 2009 give it) and
 * factored A* (Klein and Manning 2003) for any problem of weighted deduction.
 *
 *   IN        I(b), I(c), ...         ⇒  I(a): β(b) + β(c) + ... + w   priority β(a) + Σ α(image of a)
 *   OUT-BASE  I(goal)                 ⇒  O(goal): 0                    priority β(goal)
 *   OUT       O(a), I(b), I(c), ...   ⇒  O(b): α(a) + β(c) + ... + w   priority α(b) + β(b)
 *
 * Only projections have outside items. A* and HA* differ only in when the target's axioms enter.
 */
import { EspalierError } from '../../errors.js';
import { Agenda, NONE } from '../agenda.js';
import type { Budget } from '../budget.js';
import { Meter } from '../meter.js';
import { Graph, type Edge, type Node } from './graph.js';
import type { Problem, Solution, Step } from './problem.js';

export interface SolveOptions<Item> extends Budget {
  /**
   * `hastar` (the default) solves the projections only as far as it needs them. `astar` solves
   * them whole first, so they must be finite. `ucs` uses no projection and no heuristic.
   */
  search?: 'ucs' | 'astar' | 'hastar';
  /** A lower bound on the cost of the rest of any derivation. Beside projections, the larger counts. */
  heuristic?: (item: Item) => number;
}

const DEFAULT_MEGABYTES = 512;
/** The agenda's part of the budget; the graphs, which count it too, run out first. */
const AGENDA_SHARE = 0.25;
const KEYS_A_MEGABYTE = 4096;

const inside = (node: Node): number => 2 * node.id;
const outside = (node: Node): number => 2 * node.id + 1;

export class Solver<Item> {
  private readonly agenda = new Agenda();
  private readonly nodes: Node[] = [];
  private readonly meter: Meter;
  private readonly target: Graph;
  private readonly heuristic: SolveOptions<Item>['heuristic'];

  constructor(
    problem: Problem<Item>,
    private readonly options: SolveOptions<Item>,
  ) {
    const { search, heuristic, maxMegabytes = DEFAULT_MEGABYTES } = options;
    const projections = search === 'ucs' ? [] : (problem.projections ?? []);
    this.heuristic = search === 'ucs' ? undefined : heuristic;
    this.meter = new Meter({ ...options, maxMegabytes });
    this.target = new Graph(problem, projections, this.nodes, this.meter);
    const room = {
      maxMegabytes: maxMegabytes * AGENDA_SHARE,
      denseKeys: Math.ceil(maxMegabytes * KEYS_A_MEGABYTE),
    };
    this.agenda.start({ ...options, ...room, reopen: this.heuristic !== undefined, tolerance: 0 });
  }

  solve(): Solution<Item> {
    const { agenda, target } = this;
    const auxiliary = (graph: Graph): Graph[] => graph.coarser.flatMap((g) => [...auxiliary(g), g]);
    for (const graph of auxiliary(target)) this.assume(graph);
    if (this.options.search === 'astar') this.run();
    this.assume(target);
    const goal = this.run();
    if (!goal) return { cost: Infinity, steps: [], stats: agenda.stats };
    return { cost: this.final(inside(goal)), steps: stepsTo(goal), stats: agenda.stats };
  }

  private assume(graph: Graph): void {
    for (const axiom of graph.problem.axioms) this.fire(graph.edge(axiom));
  }

  /** Returns the target's goal, once that pops. */
  private run(): Node | undefined {
    const { agenda } = this;
    for (let item = agenda.pop(); item !== NONE; item = agenda.pop()) {
      const node = this.nodes[Math.floor(agenda.key(item) / 2)];
      if (agenda.key(item) === outside(node)) {
        node.edges?.forEach((edge) => this.fireOutward(edge));
        node.waiters?.forEach((waiter) => this.queue(waiter));
        node.waiters = undefined;
        continue;
      }
      if (node.graph.problem.isGoal(node.item)) {
        if (node.graph === this.target) return node;
        agenda.push(outside(node), 0, agenda.weight(item));
      }
      this.expand(node);
    }
    this.meter.stop(agenda.stopped);
  }

  private expand(node: Node): void {
    const { graph } = node;
    node.uses?.forEach((edge) => this.fire(edge));
    const conclusions = graph.problem.rules(node.item);
    if (typeof conclusions?.[Symbol.iterator] !== 'function') {
      throw new EspalierError('bad-problem', '"rules" must return a list or be a generator');
    }
    for (const conclusion of conclusions) {
      const edge = graph.edge(conclusion, node);
      for (let i = 1; i < edge.from.length; i++) (edge.from[i].uses ??= []).push(edge);
      this.fire(edge);
    }
  }

  /** Infinite unless the item has popped. */
  private final(key: number): number {
    const item = this.agenda.find(key);
    return this.agenda.isPopped(item) ? this.agenda.weight(item) : Infinity;
  }

  private fire(edge: Edge): void {
    const { to } = edge;
    const weight = edge.from.reduce((sum, node) => sum + this.final(inside(node)), edge.cost);
    if (weight === Infinity) return;
    to.graph.checkRelaxed(edge);
    if (to.graph !== this.target) {
      to.graph.record(edge);
      this.fireOutward(edge);
    }
    if (this.agenda.hold(inside(to), weight) === NONE) return;
    to.best = edge;
    this.queue(to);
  }

  private fireOutward({ from, to, cost }: Edge): void {
    const above = this.final(outside(to)) + cost;
    if (above === Infinity) return;
    const weights = from.map((node) => this.final(inside(node)));
    from.forEach((node, n) => {
      const weight = weights.reduce((sum, other, o) => (o === n ? sum : sum + other), above);
      this.agenda.push(outside(node), weight, weight + weights[n]);
    });
  }

  /** Queues a held inside item, or leaves it to wait for an image's outside item. */
  private queue(node: Node): void {
    let estimate = 0;
    for (const image of node.images) {
      estimate += this.final(outside(image));
      if (estimate === Infinity) return void (image.waiters ??= new Set()).add(node);
    }
    if (this.heuristic && node.graph === this.target) {
      const bound = this.heuristic(node.item as Item);
      if (typeof bound !== 'number' || Number.isNaN(bound)) {
        throw new EspalierError('bad-problem', `the heuristic gave ${String(bound)}, not a number`);
      }
      estimate = Math.max(estimate, bound);
    }
    const item = this.agenda.find(inside(node));
    this.agenda.requeue(item, this.agenda.weight(item) + estimate);
  }
}

/** With a stack of its own, since a path can be long. */
function stepsTo<Item>(goal: Node): Step<Item>[] {
  const steps = new Map<Node, Step<Item>>();
  for (const stack = [goal]; stack.length > 0;) {
    const node = stack.at(-1)!;
    const { from, cost, label } = node.best!;
    const next = from.find((antecedent) => !steps.has(antecedent));
    if (next) stack.push(next);
    else {
      const step = { item: node.item as Item, cost, from: from.map(({ item }) => item as Item) };
      steps.set(stack.pop()!, label === undefined ? step : { ...step, label });
    }
  }
  return [...steps.values()];
}
