/** Bundled, and run far from any node_modules. It prints what each feature gives, or its error. */
import * as espalier from 'espalier';
import * as align from 'espalier/align';
import * as berkeley from 'espalier/berkeley';
import * as bitext from 'espalier/bitext';
import * as browser from 'espalier/browser';
import * as draw from 'espalier/draw';
import * as factoring from 'espalier/factoring';
import * as fst from 'espalier/fst';
import * as search from 'espalier/search';

const [model, pairsFile] = process.argv.slice(2);
const TEXT = 'The dog barked.';
const trees = espalier.readTrees('(S (NP (NN dog)) (VP (VBD barked)))');

const FEATURES = {
  entryPoints: () =>
    [espalier, align, berkeley, bitext, browser, draw, factoring, fst, search].filter((entry) =>
      Object.values(entry).includes(espalier.EspalierError),
    ).length,
  parser: async () => (await espalier.loadParser(model)).parse(TEXT)[0].brackets,
  worker: async () => (await (await espalier.loadWorkerParser(model)).parse(TEXT))[0].brackets,
  stream: async () => (await espalier.parseStream(TEXT, { model }).next()).value.brackets,
  async training() {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    await espalier.train(trees, { cycles: 0, guide: 'none', threads: 2, onWarning });
    return warnings.join();
  },
  pairs: async () => (await bitext.readPairs(pairsFile))[0].target,
  async bitext() {
    const pairs = [{ source: 'dogs bark', target: 'Hunde bellen', alignment: '0-0 1-1' }];
    return (await bitext.trainBitext(pairs, { parser: model, threads: 2 })).training.pairs;
  },
  defaultModel: () => espalier.loadParser(),
  defaultStream: () => espalier.parseStream(TEXT).next(),
  defaultWorker: () => espalier.loadWorkerParser(undefined, { preset: 'accurate' }),
  png: () => draw.toPng(draw.toSvg(trees)),
  tiger: () => espalier.readTrees('<corpus></corpus>', { format: 'tiger' }),
  factoring: async () =>
    (await factoring.factorCosts([{ cost: 1, projections: ['a'] }])).costs[0].get('a'),
};

async function main() {
  const outcomes = {};
  for (const [name, use] of Object.entries(FEATURES)) {
    try {
      outcomes[name] = await use();
    } catch (error) {
      outcomes[name] = String(error);
    }
  }
  console.log(JSON.stringify(outcomes));
}
void main();
