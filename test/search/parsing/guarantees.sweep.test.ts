/** The guarantees of Pauls and Klein 2010, sections 2.3 to 2.5. */
import { expect, test } from 'vitest';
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

/** Calls `check` with what popped in each of some seeded searches. */
function forRuns(search, levels, check) {
  let seen = 0;
  forSeeds(SEEDS, (random) => {
    const hierarchy = relaxedLevels(splitModel(random), levels, random() < 0.5);
    const parser = new AgendaParser(hierarchy, search);
    const pops = [];
    parser.deduction.observe = ({ grammar, side }, edge, weight, priority) =>
      pops.push({ grammar, side, edge: { ...edge }, weight, priority });
    parser.search(randomWords(random, 4), new Meter({ maxMegabytes: 2 }));
    const grammars = hierarchy.map(({ grammar }) => grammar);
    const costsOf = (grammar, keeps) =>
      trueCosts(grammar, parser.deduction.wordCosts.get(grammar), keeps);
    seen += pops.filter(({ grammar }) => grammar === grammars.at(-1)).length;
    check({ pops, grammars, costsOf });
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
      if (edge.end === 4) expect(weight).toBeCloseTo(above.outside(name(edge)), 9);
      if (weight > coarseOutside + 0.01) tighter++;
    }
  });
  expect(tighter).toBeGreaterThan(2 * SEEDS);
});

test.each([1.5, 4])('agenda-ctf builds what CKY does under max-marginals within %s nats', (tau) => {
  forRuns(agendaCtf(tau), [1], ({ pops, grammars: [coarse, fine], costsOf }) => {
    const { inside, outside, best } = costsOf(coarse);
    const projection = projectionOf(fine, coarse);
    const pruned = costsOf(fine, (edge) => {
      const image = edge.replace(/\d+$/, (state) => projection[state]);
      return inside(image) + outside(image) <= best + tau;
    });
    const built = pops.filter(({ grammar }) => grammar === fine);
    for (const { edge, weight } of built) expect(weight).toBeCloseTo(pruned.inside(name(edge)), 9);
    if (best + pruned.best < Infinity) expect(built.at(-1).weight).toBeCloseTo(pruned.best, 9);
  });
});
