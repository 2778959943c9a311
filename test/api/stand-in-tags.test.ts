import { expect, test } from 'vitest';
import { loadParser } from '../../src/index.js';
import { leaves } from '../../src/tree/tree.js';

const PENN =
  `CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO
  UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB # $ . , : \`\` '' -LRB- -RRB- -LCB- -RCB- -LSB- -RSB-
  HYPH NFP ADD AFX GW XX BES HVS`.split(/\s+/);

const parser = await loadParser();

test('the bundled model takes every Penn tag, and keeps it', () => {
  const kept = PENN.map(
    (tag) => leaves(parser.parseTokens(['See', { text: 'x', tag }]).tree)[1].label,
  );
  expect(kept).toEqual(PENN);
});

test("the bundled model takes the odd tags that the first release's had", () => {
  const tokens = ["'", 'PRO$', 'D'].map((tag) => ({ text: 'x', tag }));
  expect(parser.parseTokens(tokens).tokens).toMatchObject(tokens);
});

test('a stand-in gives its own tree, with the given tag in every alternative', () => {
  const parse = (tag) =>
    parser.parseTokens(['It', 'cost', { text: '#', tag }, '5', '.'], { kbest: 3, samples: 2 });
  const written = ({ kbest, samples, brackets }) => [
    brackets,
    ...[...kbest, ...samples].map((one) => one.brackets),
  ];
  expect(written(parse('#'))).toEqual(
    written(parse('$')).map((line) => line.replace('($ #)', '(# #)')),
  );
});
