/** The guarantees of Pauls and Klein 2010, sections 2.3 to 2.5. */
import { expect, test } from 'vitest';
import { countDeductions } from '../../../bench/parts/search/deductions.js';
import { Meter } from '../../../src/search/meter.js';
import { agendaCtf } from '../../../src/search/parsing/agenda-ctf.js';
import { AgendaParser } from '../../../src/search/parsing/agenda-parser.js';
import { astar } from '../../../src/search/parsing/astar.js';
import { bhastar } from '../../../src/search/parsing/bhastar.js';
import { hastar } from '../../../src/search/parsing/hastar.js';
import { relaxedLevels } from '../../../src/search/parsing/levels.js';
import { projectionOf } from '../../../src/search/parsing/state-grammar.js';
import { ucs } from '../../../src/search/parsing/ucs.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomWords } from '../exact/random-model.js';
import { forSeeds, splitModel } from './random-case.js';
import { sweepSize } from '../../sweep.js';

const ROUNDING = 1e-9;
const WORDS = 4;
const SEEDS = sweepSize({ few: 3, all: 10 });
const name = ({ start, end, state }) => `${start} ${end} ${state}`;

/** Every rule over every span, children before parents. `keeps` tells which parents may be built. */
function instances({ binaries, unaries }, words, keeps) {
  const spans = range(words).flatMap((w) => range(words - w).map((i) => [i, i + w + 1]));
  return spans
    .flatMap(([i, j]) => [
      ...range(j - i - 1).flatMap((step) =>
        [...binaries.cost].map((cost, r) => {
          const k = i + step + 1;
          const from = [`${i} ${k} ${binaries.left[r]}`, `${k} ${j} ${binaries.right[r]}`];
          return { to: `${i} ${j} ${binaries.parent[r]}`, from, cost };
        }),
      ),
      ...[...unaries.cost].map((cost, r) => ({
        to: `${i} ${j} ${unaries.parent[r]}`,
        from: [`${i} ${j} ${unaries.right[r]}`],
        cost,
      })),
    ])
    .filter(({ to }) => keeps(to));
}

/** Viterbi inside and outside costs, as functions of an edge's name. */
function trueCosts(grammar, wordCosts, keeps = () => true) {
  const [insides, outsides] = [new Map(), new Map()];
  const [inside, outside] = [insides, outsides].map((map) => (edge) => map.get(edge) ?? Infinity);
  wordCosts.forEach((costs, i) =>
    costs.forEach(
      (cost, s) => keeps(`${i} ${i + 1} ${s}`) && insides.set(`${i} ${i + 1} ${s}`, cost),
    ),
  );
  const rules = instances(grammar, wordCosts.length, keeps);
  for (const { to, from, cost } of rules) {
    insides.set(
      to,
      Math.min(
        inside(to),
        from.reduce((sum, edge) => sum + inside(edge), cost),
      ),
    );
  }
  const root = `0 ${wordCosts.length} ${grammar.root}`;
  outsides.set(root, 0);
  for (const { to, from, cost } of rules.toReversed()) {
    from.forEach((edge, e) => {
      const sibling = from.length > 1 ? inside(from[1 - e]) : 0;
      outsides.set(edge, Math.min(outside(edge), outside(to) + cost + sibling));
    });
  }
  return { inside, outside, best: inside(root) };
}

/** An edge's name in a coarser grammar. */
function projector(fine, coarse) {
  const projection = projectionOf(fine, coarse);
  return (edge) => edge.replace(/\d+$/, (state) => projection[state]);
}

/** Section 2.4: the rules on the spine and to its left are fine, and those to its right are coarse. */
function bridgeCosts(fine, fineInside, coarseInside) {
  const costs = new Map([[`0 ${WORDS} ${fine.root}`, 0]]);
  const bridge = (edge) => costs.get(edge) ?? Infinity;
  for (const { to, from, cost } of instances(fine, WORDS, () => true).toReversed()) {
    const siblings = from.length > 1 ? [coarseInside(from[1]), fineInside(from[0])] : [0];
    from.forEach((edge, e) =>
      costs.set(edge, Math.min(bridge(edge), bridge(to) + cost + siblings[e])),
    );
  }
  return { bridge, edges: [...costs.keys()] };
}

/** Calls `check` with what popped in each of some seeded searches. */
function forRuns(search, levels, check) {
  let seen = 0;
  forSeeds(SEEDS, (random) => {
    const hierarchy = relaxedLevels(splitModel(random), levels, random() < 0.5);
    const parser = new AgendaParser(hierarchy, search);
    const pops = [];
    parser.deduction.observe = ({ grammar, side }, edge, weight, priority) =>
      pops.push({ grammar, side, edge: { ...edge }, weight, priority });
    parser.search(randomWords(random, WORDS), new Meter({ maxMegabytes: 2 }));
    const grammars = hierarchy.map(({ grammar }) => grammar);
    const costsOf = (grammar, keeps) =>
      trueCosts(grammar, parser.deduction.wordCosts.get(grammar), keeps);
    seen += pops.filter(({ grammar }) => grammar === grammars.at(-1)).length;
    check({ pops, grammars, costsOf, deduction: parser.deduction });
  });
  expect(seen).toBeGreaterThan(10 * SEEDS);
}

test.each([
  ['ucs', ucs, []],
  ['astar', astar, [0]],
  ['hastar', hastar, [0, 1]],
  ['bhastar', bhastar, [0, 1]],
])('%s pops items once, in order of priority and with their final weights', (_, search, levels) => {
  forRuns(search, levels, ({ pops, grammars, costsOf }) => {
    const truths = new Map(grammars.map((grammar) => [grammar, costsOf(grammar)]));
    const names = pops.map(
      ({ grammar, side, edge }) => grammars.indexOf(grammar) + side + name(edge),
    );
    expect(new Set(names).size).toBe(pops.length);
    pops.forEach(({ grammar, side, edge, weight, priority }, p) => {
      expect(priority).toBeGreaterThanOrEqual((pops[p - 1]?.priority ?? 0) - ROUNDING);
      expect(priority).toBeLessThanOrEqual(truths.get(grammars.at(-1)).best + ROUNDING);
      if (side === 'outside' && search === bhastar) return;
      expect(weight).toBeCloseTo(truths.get(grammar)[side](name(edge)), 9);
    });
  });
});

test('coarse outside ≤ bridge outside ≤ true outside, which it equals at the end of the sentence', () => {
  let tighter = 0;
  forRuns(bhastar, [0], ({ pops, grammars: [coarse, fine], costsOf }) => {
    const [below, above] = [costsOf(coarse), costsOf(fine)];
    const projection = projectionOf(fine, coarse);
    for (const { edge, weight } of pops.filter(({ side }) => side === 'outside')) {
      const coarseOutside = below.outside(name({ ...edge, state: projection[edge.state] }));
      expect(weight).toBeGreaterThanOrEqual(coarseOutside - ROUNDING);
      expect(weight).toBeLessThanOrEqual(above.outside(name(edge)) + ROUNDING);
      if (edge.end === WORDS) expect(weight).toBeCloseTo(above.outside(name(edge)), 9);
      if (weight > coarseOutside + 0.01) tighter++;
    }
  });
  expect(tighter).toBeGreaterThan(2 * SEEDS);
});

test.each([[[0]], [[0, 1]]])(
  'with levels %j, just the cheap bridge items pop, at their exact costs',
  (levels) => {
    let checked = 0;
    forRuns(bhastar, levels, ({ pops, grammars, costsOf }) => {
      const truths = grammars.map((grammar) => costsOf(grammar));
      grammars.slice(1).forEach((fine, t) => {
        const project = projector(fine, grammars[t]);
        const coarseInside = (edge) => truths[t].inside(project(edge));
        const { bridge, edges } = bridgeCosts(fine, truths[t + 1].inside, coarseInside);
        const popped = new Set();
        for (const { side, edge, weight, priority } of pops.filter((pop) => pop.grammar === fine)) {
          const inside = side === 'inside' ? truths[t + 1].inside : coarseInside;
          expect(priority).toBeCloseTo(bridge(name(edge)) + inside(name(edge)), 9);
          if (side === 'inside') continue;
          expect(weight).toBeCloseTo(bridge(name(edge)), 9);
          popped.add(name(edge));
        }
        const isCheap = (edge) => bridge(edge) + coarseInside(edge) < truths.at(-1).best - ROUNDING;
        expect(edges.filter((edge) => isCheap(edge) && !popped.has(edge))).toEqual([]);
        checked += popped.size;
      });
    });
    expect(checked).toBeGreaterThan(10 * SEEDS);
  },
);

/** Each level's costs, when it has only the edges within `tau` of the best in the level before. */
function prunedCosts(grammars, costsOf, tau) {
  const levels = [costsOf(grammars[0])];
  grammars.slice(1).forEach((fine, t) => {
    const [{ inside, outside, best }, project] = [levels[t], projector(fine, grammars[t])];
    const marginal = (edge) => inside(project(edge)) + outside(project(edge));
    const keeps = (edge) => marginal(edge) < Infinity && marginal(edge) <= best + tau + ROUNDING;
    levels.push(costsOf(fine, keeps));
  });
  return levels;
}

test.each([
  [1.5, [1]],
  [4, [0, 1]],
  [Infinity, [0, 1]],
])('on one agenda, agenda-ctf builds what CKY does within %s nats of levels %j', (tau, levels) => {
  forRuns(agendaCtf(tau), levels, ({ pops, grammars, costsOf, deduction }) => {
    const truths = prunedCosts(grammars, costsOf, tau);
    pops.forEach(({ grammar, side, edge, weight, priority }, p) => {
      expect(priority).toBeGreaterThanOrEqual((pops[p - 1]?.priority ?? 0) - 10 * ROUNDING);
      expect(weight).toBeCloseTo(truths[grammars.indexOf(grammar)][side](name(edge)), 7);
    });
    expect(deduction.agenda.stats.popped).toBeGreaterThanOrEqual(pops.length);
    const target = deduction.charts.at(-1);
    expect(target.weight(deduction.root(target))).toBeCloseTo(truths.at(-1).best, 7);
  });
});

test.each([
  ['ucs', ucs, []],
  ['hastar', hastar, [0]],
  ['bhastar', bhastar, [0]],
])(
  "the benchmark's deductions of %s are those whose antecedents have all popped",
  (_, search, levels) => {
    forRuns(search, levels, ({ deduction }) => {
      const plain = deduction.binaryRules.map(({ antecedents, conclusion }) => {
        const [[role, { grammar, estimates }]] = Object.entries(conclusion);
        const charts = { ...antecedents, [role]: estimates };
        const [parent, left, right] = [charts.parent, charts.left, charts.right].map((chart) => {
          const projection = chart && projectionOf(grammar, chart.grammar);
          return (edge) => {
            const [start, end, state] = edge.split(' ').map(Number);
            return !chart || chart.weight({ start, end, state: projection[state] }) < Infinity;
          };
        });
        const isDrawn = ({ from }) => from.length > 1 && left(from[0]) && right(from[1]);
        return instances(grammar, WORDS, parent).filter(isDrawn).length;
      });
      expect(countDeductions(deduction, WORDS).map(({ count }) => count)).toEqual(plain);
    });
  },
);
