/** Whatever a caller passes by mistake, the call works or says in a sentence what it expected. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../run-espalier.js';
import { publicCalls } from './public-calls.js';

const { exports } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
const entries = Object.entries(exports).filter(
  ([name, { types }]) => types && name !== './browser',
);
const load = async (files) =>
  Object.assign({}, ...(await Promise.all(files.map((file) => import(join(CHECKOUT, file))))));
const library = await load(entries.map(([, entry]) => entry.default));
const inBrowser = await load(entries.map(([, entry]) => (entry.browser ?? entry).default));

const { path } = scratchFolder({ 'pairs.tsv': 'a\tb\n', 'trees.mrg': '(S (NN dog))\n' });
const { functions, methods, model, parser, workerParser, sentences } = await publicCalls(
  library,
  path,
);
afterAll(() => workerParser.close());
const [sentence] = sentences;
const { tree } = sentence;

/** Taken for paths, the strings lie in folders that do not exist, so nothing is read or written. */
const SLIPS = {
  undefined: undefined,
  null: null,
  'a number': 3,
  true: true,
  'an empty string': '',
  'a text': 'The gardener and/or the pear.',
  brackets: '(NP (CC and/or))',
  'a regular expression': /NP/,
  'a file URL': pathToFileURL(path('no/such.txt')),
  bytes: Buffer.from('(NN dog)'),
  'a promise': Promise.resolve(tree),
  'a function': () => undefined,
  'an empty object': {},
  'a map': new Map([['a', 1]]),
  'a stream': (async function* () {})(),
  'an empty list': [],
  'a list of strings': ['no/such', 'words'],
  'a list with a hole': new Array(1),
  'a list of lists': [sentences],
  'a parser': parser,
  'a model': model,
  sentences,
  'a sentence': sentence,
  'a blank line': parser.parse('\n', { input: 'lines' })[0],
  'a token': sentence.tokens[0],
  'a phrase': library.phrases(sentence, 'NP')[0],
  'a match': library.grep('NP', sentence)[0],
  'a tree': tree,
  'a leaf without children': { label: 'S', children: [{ label: 'NN', word: 'pear' }] },
  'a tree of strings': { label: 'S', children: ['pear'] },
  'a tree with null': { label: 'S', children: [{ label: 'NP', children: [null] }] },
  'a tree that holds itself': ((node) => (node.children.push(node), node))({
    label: 'S',
    children: [],
  }),
};

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;

/** The arguments with one wrong: itself, its first item, or one of its fields; then two swapped. */
function* mistakes(args) {
  for (const [i, argument] of args.entries()) {
    const keys = Array.isArray(argument) ? ['0'] : isPlain(argument) ? Object.keys(argument) : [];
    for (const [slip, value] of Object.entries(SLIPS)) {
      yield [`argument ${i} is ${slip}`, args.with(i, value)];
      for (const key of keys) {
        const copy = Object.assign(Array.isArray(argument) ? [] : {}, argument, { [key]: value });
        yield [`"${key}" of argument ${i} is ${slip}`, args.with(i, copy)];
      }
    }
  }
  if (args.length > 1) yield ['two are swapped', [args[1], args[0], ...args.slice(2)]];
}

/** With no options, these would take the English model or every core, which is slow and no slip. */
const isCostly = (name, mistake) =>
  /parseStream|train/.test(name) &&
  /^argument 1 is (undefined|an empty object|a model)/.test(mistake);

async function finish(call, args) {
  const result = await call(...args);
  if (result?.[Symbol.asyncIterator]) for await (const item of result) void item;
  if (result !== workerParser) await result?.close?.();
}

const callsOf = (exported, prefix = '') =>
  Object.entries(exported)
    .filter(([name]) => name !== 'EspalierError' && (!prefix || exported[name] !== library[name]))
    .map(([name, call]) => [prefix + name, call, functions[name]]);

test('every export has a row in the table', () => {
  expect(Object.keys(functions).sort()).toEqual(
    callsOf(library)
      .map(([name]) => name)
      .sort(),
  );
});

const withoutThreads = (argument) =>
  argument?.threads
    ? Object.fromEntries(Object.entries(argument).filter(([key]) => key !== 'threads'))
    : argument;
const BROWSER = callsOf(inBrowser, "the browser's ").map(([name, call, args]) => [
  name,
  call,
  args.map(withoutThreads),
]);

test.each([...callsOf(library), ...BROWSER, ...methods])('%s', async (name, call, args) => {
  // Node has no web workers, which test/package tries in Chromium.
  if (name !== "the browser's loadWorkerParser") await finish(call, args);
  const raw = [];
  for (const [mistake, given] of mistakes(args)) {
    if (isCostly(name, mistake)) continue;
    await finish(call, given).catch((error) => {
      if (!(error instanceof library.EspalierError)) raw.push(`${mistake}: ${error}`);
    });
  }
  expect(raw).toEqual([]);
});

describe('a sentence, a phrase or a match stands for its tree', () => {
  const [phrase] = library.phrases(sentence, 'S');
  const [match] = library.grep('S', sentence);
  test.each([
    'dependencies',
    'headOf',
    'toArcs',
    'toBrackets',
    'toLatex',
    'toPretty',
    'toSvg',
    'toTerminal',
    'universalDependencies',
    'walk',
    'wordsOf',
    'count',
  ])('in %s', (name) => {
    const call = library[name];
    expect(call(sentence)).toEqual(call(tree));
    expect([call(phrase), call(match)]).toEqual([call(phrase.tree), call(match.node)]);
  });

  test('in lists, and in what is highlighted', async () => {
    const { edit, encodeModel, evaluate, toSvg, train } = library;
    const trees = sentences.map((one) => one.tree);
    const [script] = functions.edit;
    expect(edit(script, sentences)).toEqual(edit(script, trees));
    expect(library.toConllu(phrase)).toBe(library.toConllu(phrase.tree));
    expect(evaluate(sentences, sentences).all.f1).toBe(100);
    expect(evaluate([tree], [SLIPS['a blank line']]).all.failed).toBe(1);
    expect(parser.logProbability(sentence)).toBe(parser.logProbability(tree));
    const marked = toSvg(trees, { highlight: [match.node] });
    expect(toSvg(sentences, { highlight: [match] })).toBe(marked);
    expect(marked).not.toBe(toSvg(trees));
    const trained = async (given) => encodeModel(await train(given, functions.train[1]));
    expect(await trained(sentences)).toEqual(await trained(trees));
  });
});

test('a leaf needs no list of children', () => {
  const given = SLIPS['a leaf without children'];
  expect(library.toBrackets(given)).toBe('(S (NN pear))');
  expect(library.grep('NN', given)[0].node).toBe(given.children[0]);
  expect(library.evaluate([given], [given]).all.taggingAccuracy).toBe(100);
});

test.each([
  [() => library.toBrackets(sentences), 'not this list; give one of its items, such as list[0]'],
  [() => library.toSvg('(NN dog)'), 'readTrees reads brackets'],
  [() => library.toBrackets(SLIPS['a tree of strings']), 'each child of "S" must be a node'],
  [() => library.phrases(SLIPS['a promise']), 'not a promise; await it first'],
  [() => library.phrases(sentence, /NP/), 'the label must be a string'],
  [() => library.phrases(library.readTrees('(NN dog)'), 'NN'), "use grep('NP', tree)"],
  [() => library.grep('NP', SLIPS['a stream']), 'for await'],
  [() => library.evaluate(tree, tree), 'put it in a list'],
  [() => library.train([sentences], { threads: 1 }), 'item 0 is a list itself'],
  [() => library.readTrees(SLIPS.bytes), 'not bytes; decode them first'],
  [() => library.loadParser({ preset: 'fast' }), 'options come second'],
  [() => library.loadParser(new Blob([])), 'arrayBuffer()'],
  [() => inBrowser.loadParser(), 'serve the file "espalier/english.espalier"'],
  [() => inBrowser.loadWorkerParser(model), 'there are no web workers here'],
  [() => library.toPng(sentence), 'give what toSvg makes of it'],
  [() => parser.parse(['the', 'pear']), 'parseTokens takes a list of words'],
  [() => parser.parseTokens('the pear'), 'parse takes a text'],
  [() => workerParser.parse('a', { signal: new AbortController() }), 'give its "signal"'],
])('a slip is told what to do: %#, %s', (call, advice) =>
  expect((async () => call())()).rejects.toThrow(advice),
);
