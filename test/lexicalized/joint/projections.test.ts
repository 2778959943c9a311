import { expect, test } from 'vitest';
import { LEFT, RIGHT } from '../../../src/lexicalized/dependency/distance.js';
import { headsOf } from '../../../src/lexicalized/head-words.js';
import { CostRows } from '../../../src/lexicalized/joint/rows.js';
import { JointProjections } from '../../../src/lexicalized/joint/projections.js';
import { UNITS } from '../../../src/lexicalized/pcfg/pcfg.js';
import { PcfgWords } from '../../../src/lexicalized/pcfg/words.js';
import { range } from '../../oracles/dense-algebra.js';
import { WORDS } from '../../oracles/lexicalized.js';
import { jointCase } from '../joint-case.js';

const { pcfg, scorer, occurrences } = await jointCase(30, 7);
const projections = new JointProjections(scorer);
const heads = headsOf(new PcfgWords(pcfg).read([...WORDS.slice(0, 3), 'unseen']), pcfg.tagOf);
const pairs = heads.all.flatMap((head) =>
  heads.all
    .filter(({ position }) => position !== head.position)
    .map((dependent) => [head, head.position < dependent.position ? RIGHT : LEFT, dependent]),
);

test('a rule costs the least that a head of the sentence which was seen with it makes it', () => {
  const expected = pcfg.costs.slice();
  for (const { rule, head } of occurrences) {
    const isHere = heads.all.some((one) => one.tag === head.tag && one.lowerKey === head.lowerKey);
    if (rule < 0 || !isHere || scorer.isCertain(rule)) continue;
    const cost = scorer.ruleCost(rule, head) + scorer.headTagChange(rule, head.tag);
    expect(projections.discount(rule, head)).toBe(Math.max(0, pcfg.costs[rule] - cost));
    expected[rule] = Math.max(0, Math.min(expected[rule], cost));
  }
  expect(expected).not.toEqual(pcfg.costs);
  expect(projections.ruleCostsFor(heads, pcfg.costs)).toEqual(expected);
});

test('a dependency costs what it does in its best state, where a rare state counts for less', () => {
  let compared = 0;
  for (const [head, side, dependent] of pairs) {
    const states = occurrences
      .filter((one) => one.head.tag === head.tag && one.side === side)
      .filter((one) => one.dependent?.tag === dependent.tag)
      .map(({ state }) => state);
    if (states.length === 0) continue;
    const count = (state) => states.filter((other) => other === state).length;
    const most = Math.max(...states.map(count));
    const costs = states.map(
      (state) =>
        scorer.dependencyCost(head, side, state, dependent) -
        scorer.headTagCost(state, dependent.tag) +
        0.75 * Math.log(most / count(state)),
    );
    const error = projections.dependencyCost(head, side, dependent) - Math.min(...costs);
    expect(Math.abs(error)).toBeLessThanOrEqual(1 / UNITS);
    compared++;
  }
  expect(compared).toBeGreaterThan(20);
});

test("rows over the heads hold exactly the model's costs", () => {
  const [rows, costs] = [new CostRows(scorer, heads), scorer.costsOf(heads)];
  const numbers = range(heads.all.length);
  const row = new Uint16Array(numbers.length);
  for (const rule of range(pcfg.costs.length)) {
    rows.rule(rule, row, 0);
    expect([...row]).toEqual(numbers.map((head) => UNITS * costs.rule(rule, head)));
  }
  for (const state of range(pcfg.backbone.labels.length).filter((s) => !pcfg.backbone.partial[s])) {
    heads.all.forEach(({ position }, own) => {
      const others = numbers.filter((head) => heads.all[head].position !== position);
      rows.attachment(state, own, row, 0);
      expect(others.map((head) => row[head])).toEqual(
        others.map((head) => UNITS * costs.attach(head, own, state, 0, 0)),
      );
    });
  }
});
