/** A right call of every public function and method, for the test that then gets each one wrong. */
import { toyTreebank } from '../toy-treebank.js';

/** `library` has the exports of every entry point for Node; `path` names a scratch file. */
export async function publicCalls(library, path) {
  const trees = library.readTrees(toyTreebank(20));
  const training = { cycles: 0, guide: 'none', threads: 1 };
  const model = await library.train(trees, training);
  const parser = await library.loadParser(model);
  const sentences = parser.parse('the pear fell. she saw a bird.');
  const [sentence] = sentences;
  const { tree } = sentence;
  const words = ['the', 'pear', 'fell', '.'];
  const pairs = [{ source: 'the pear fell .', target: 'die Birne fiel .', alignment: '0-0 1-1' }];
  const bitext = await library.trainBitext(pairs, { parser: model, threads: 1 });
  const machine = library.readFst('0 1 a b\n1');
  const alignment = library.align(['ACGT', 'AGT']);
  const problem = {
    axioms: [{ item: 0, cost: 0 }],
    rules: (item) => (item === 0 ? [{ item: 1, cost: 1 }] : []),
    isGoal: (item) => item === 1,
    key: String,
  };
  const onWarning = () => undefined;

  const functions = {
    align: [[{ name: 'a', residues: 'ACGT' }, 'AGT'], { matrix: 'dna' }],
    alignWords: [pairs, { gold: pairs }],
    compose: [[machine]],
    count: [[tree], { patterns: { NP: 'NP' } }],
    dependencies: [tree, { headRules: library.readHeadRules('S left VP') }],
    describeModel: [model, { words: 1 }],
    edit: ['NP=n\n\nrelabel n X', [tree], { macros: '' }],
    encodeBitextModel: [bitext],
    encodeModel: [model],
    evaluate: [[tree], [tree], { ignoreLabels: [] }],
    factorByFeatures: [[{ cost: 1, features: ['a'] }], { penalty: 2 }],
    factorCosts: [[{ cost: 1, projections: ['a'] }], { norm: 1 }],
    fromBerkeleyText: [library.toBerkeleyText(model), 'toy', { onWarning }],
    grep: ['NP', [tree], { all: true }],
    headOf: [tree, { onWarning }],
    intersect: [[machine]],
    loadBitextModel: [library.encodeBitextModel(bitext)],
    loadModel: [library.encodeModel(model), { onWarning }],
    loadParser: [model, { constraints: { top: 'S' } }],
    loadWorkerParser: [model, { onWarning }],
    parentOf: [tree.children[0], tree],
    parseStream: ['the pear fell.', { model, threads: 1 }],
    phrases: [sentences, 'NP'],
    pruningToSvg: [library.pruningTracer(model)(words), { width: 300 }],
    pruningTracer: [model],
    readFasta: ['>a\nACGT', { file: 'a.fasta' }],
    readFst: ['0 1 a a\n1', { inputSymbols: library.readSymbols('a 1'), onWarning }],
    readHeadRules: ['S left VP'],
    readMatrix: ['A C\nA 1 0\nC 0 1', { kind: 'scores' }],
    readPairs: [path('pairs.tsv'), { skipBad: true }],
    readSymbols: ['a 1', { file: 'a.syms' }],
    readTreebank: [[path('trees.mrg')], { raw: true }],
    readTrees: [sentence.brackets, { raw: true }],
    saveBitextModel: [bitext, path('bitext.espalier')],
    saveModel: [model, path('toy.espalier')],
    solve: [problem, { heuristic: () => 0 }],
    textOf: [tree, sentence],
    toArcs: [tree, { output: 'terminal' }],
    toBerkeleyText: [model, { onWarning }],
    toBrackets: [tree],
    toClustal: [alignment],
    toConllu: [tree, { ud: true }],
    toCsv: [[{ a: 1 }], { semicolons: true }],
    toFasta: [alignment],
    toLatex: [[tree], { standalone: true }],
    toPng: [library.toSvg({ label: 'A', children: [] }), { fonts: [] }],
    toPretty: [tree],
    toSvg: [[tree], { highlight: [tree] }],
    toTerminal: [tree, { width: 80 }],
    train: [trees, { ...training, dev: trees.slice(0, 1) }],
    trainBitext: [pairs, { parser: model, threads: 1 }],
    universalDependencies: [tree],
    walk: [[tree]],
    wordsOf: [tree],
  };

  const workerParser = await library.loadWorkerParser(model);
  const methods = [
    ['a tracer', library.pruningTracer(model), [words]],
    ['BitextModel.parse', bitext.parse.bind(bitext), [pairs[0], { maxItems: 1000 }]],
    ['LazyProduct.best', library.compose([machine]).best, [['a'], { kbest: 2 }]],
    ...Object.entries({ Parser: parser, WorkerParser: workerParser }).flatMap(([type, one]) => [
      [`${type}.parse`, one.parse, [sentence.text, { input: 'lines' }]],
      [`${type}.parseTokens`, one.parseTokens, [words, { constraints: { top: 'S' } }]],
      [`${type}.logProbability`, one.logProbability, [tree]],
    ]),
  ];
  return { functions, methods, model, parser, workerParser, sentences };
}
