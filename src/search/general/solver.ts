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
import { EspalierError } from '../../base/errors.js';
import { Agenda, NONE, type AgendaOptions } from '../agenda.js';
import type { Budget } from '../budget.js';
import { Meter } from '../meter.js';
import { Graph, type Hyperedge, type ItemNode } from './graph.js';
import type { Problem, Solution, Step } from './problem.js';
import { verify } from './verify.js';

/**
 * The options of `solve`. The default budget is 512 MB, and an item is charged 600 bytes or more
 * for its JavaScript objects.
 */
export interface SolveOptions<Item> extends Budget {
  /**
   * `hastar` (the default) solves the projections only as far as it needs them. `astar` solves
   * them whole first, so they must be finite. `ucs` uses no projection and no heuristic.
   */
  search?: 'ucs' | 'astar' | 'hastar';
  /** A lower bound on the cost of the rest of any derivation. Beside projections, the larger counts. */
  heuristic?: (item: Item) => number;
  /**
   * After the search, the rules of this many of the cheapest items are checked against their
   * projections, whether or not it met them. The default is 1,000. `Infinity` checks every rule that
   * could change the result, which is as much work as `ucs`.
   */
  verify?: number;
}

const VERIFIED_ITEMS = 1000;
const DEFAULT_MEGABYTES = 512;
/** The agenda's part of the budget; the graphs, which count it too, run out first. */
const AGENDA_SHARE = 0.25;
const KEYS_A_MEGABYTE = 4096;

const inside = (node: ItemNode): number => 2 * node.id;
const outside = (node: ItemNode): number => 2 * node.id + 1;

export class ProblemSolver<Item> {
  private readonly agenda = new Agenda();
  private readonly nodes: ItemNode[] = [];
  private readonly meter: Meter;
  private readonly agendaOptions: AgendaOptions;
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
    this.agendaOptions = {
      clock: this.meter.clock,
      maxItems: options.maxItems,
      maxMegabytes: maxMegabytes * AGENDA_SHARE,
      denseKeys: Math.ceil(maxMegabytes * KEYS_A_MEGABYTE),
    };
    this.agenda.start({
      ...this.agendaOptions,
      reopen: this.heuristic !== undefined,
      tolerance: 0,
    });
  }

  solve(): Solution<Item> {
    const { agenda, target } = this;
    for (const graph of target.auxiliary()) this.assume(graph);
    if (this.options.search === 'astar') this.run();
    this.assume(target);
    const goal = this.run();
    const cost = goal ? this.final(inside(goal)) : Infinity;
    const solution = { cost, steps: goal ? stepsTo<Item>(goal) : [], stats: agenda.stats };
    if (target.coarser.length > 0) this.verify(cost);
    return solution;
  }

  /** The solution stands if a check that nobody asked for runs out of budget. */
  private verify(cost: number): void {
    const { agenda, meter, target, options } = this;
    const { verify: most = VERIFIED_ITEMS } = options;
    if (most === 0) return;
    const nodes: ItemNode[] = [];
    try {
      const graph = new Graph(target.problem, target.problem.projections!, nodes, meter);
      verify(graph, nodes, agenda.start(this.agendaOptions), { cost, most });
      meter.stop(agenda.stopped);
    } catch (error) {
      const isSpent = error instanceof EspalierError && error.code === 'over-budget';
      if (!isSpent || options.verify !== undefined) throw error;
    }
  }

  private assume(graph: Graph): void {
    for (const axiom of graph.axioms()) this.fire(axiom);
  }

  /** Returns the target's goal, once that pops. */
  private run(): ItemNode | undefined {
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
      node.graph.expand(node, (edge) => this.fire(edge));
    }
    this.meter.stop(agenda.stopped);
  }

  /** Infinite unless the item has popped. */
  private final(key: number): number {
    const item = this.agenda.find(key);
    return this.agenda.isPopped(item) ? this.agenda.weight(item) : Infinity;
  }

  private fire(edge: Hyperedge): void {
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

  private fireOutward({ from, to, cost }: Hyperedge): void {
    const above = this.final(outside(to)) + cost;
    if (above === Infinity) return;
    const weights = from.map((node) => this.final(inside(node)));
    from.forEach((node, n) => {
      const weight = weights.reduce((sum, other, o) => (o === n ? sum : sum + other), above);
      this.agenda.push(outside(node), weight, weight + weights[n]);
    });
  }

  /** Queues a held inside item, or leaves it to wait for an image's outside item. */
  private queue(node: ItemNode): void {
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
function stepsTo<Item>(goal: ItemNode): Step<Item>[] {
  const steps = new Map<ItemNode, Step<Item>>();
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
