import { expect, test } from 'vitest';
import { Model } from '../../src/api/model.js';
import { pruningToSvg, pruningTracer } from '../../src/draw.js';
import { binarize } from '../../src/tree/binarize.js';
import { SMALL_CASES } from '../latent/small-cases.js';
import { expectClose } from '../expect-close.js';
import { sum } from '../oracles/dense-algebra.js';
import { readSvg } from './read-svg.js';

const keys = (spans) =>
  spans.filter(({ start, end }) => end - start > 1).map(({ start, end }) => `${start}:${end}`);

test.each(SMALL_CASES)('the posteriors are those of all the trees of grammar $seed', (small) => {
  const { model, texts, trees } = small;
  const { levels, output } = pruningTracer(new Model(model))(texts);
  expect(levels.map(({ level }) => level)).toEqual(
    [-1, 0, 1, 2, 3].slice(0, model.hierarchy.length + 2),
  );
  // Every binary tree has one bracket fewer than it has words.
  const totals = levels.map(({ spans }) => sum(spans.map(({ posterior }) => posterior)));
  expectClose(totals, Array(levels.length).fill(texts.length - 1), { absolute: 2e-3 });

  const brackets = trees.map(({ tree }) => keys(binarize(tree).spans));
  const { spans } = levels.at(-1);
  const truth = keys(spans).map((key) =>
    sum(trees.map(({ posterior }, t) => (brackets[t].includes(key) ? posterior : 0))),
  );
  expectClose(
    spans.map(({ posterior }) => posterior),
    truth,
    { absolute: 2e-3 },
  );

  const scores = trees.map(({ scores }) => scores['max-rule-product']);
  expect(keys(output)).toEqual(brackets[scores.indexOf(Math.max(...scores))]);
});

test('no words, a blank one and too many are refused', () => {
  const trace = pruningTracer(new Model(SMALL_CASES[0].model));
  expect(() => trace([])).toThrow('there are no words');
  expect(() => trace(['a', ' '])).toThrow('index 1');
  expect(() => trace(Array(101).fill('a'))).toThrow('up to 100 words');
  expect(() => pruningToSvg({ words: ['a'] })).toThrow('what a pruningTracer returns');
});

test('the picture has a cell for each span, darker for a likelier one, over words that stay text', () => {
  const [sure, unsure] = [
    { start: 0, end: 3, posterior: 1 },
    { start: 1, end: 3, posterior: 0.01 },
  ];
  const words = ['<script>', '&', ']]>'];
  const pruning = { words, levels: [{ level: 0, spans: [sure, unsure] }], output: [sure] };
  const { elements, texts } = readSvg(pruningToSvg(pruning));
  const cells = elements.flatMap((title, i) =>
    title.name === 'title'
      ? [[title.text, elements[i - 1]['fill-opacity'], elements[i - 1].d.split('l')[0]]]
      : [],
  );
  expect(cells).toEqual([
    ['<script> … ]]>: 1', '1', 'M60 0'],
    ['& ]]>: 0.01', '0.6', 'M80 20'],
    ['<script> … ]]>: chosen', '1', 'M60 0'],
  ]);
  expect(texts('word')).toEqual([...words, ...words]);
  expect(texts('caption')).toContain('G0, X-bar: 2 of 3 spans');
});
