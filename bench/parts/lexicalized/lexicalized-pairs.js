/** Figures 7 and 8 of Klein and Manning 2003: the accuracy of every part alone, and of every pair. */
import { lexicalizedModel, MODELS, parseAll, scoresOf, testSentences } from './lexicalized.js';
import { number, percentage, printTable } from '../../harness/markdown.js';

export const title = 'The factored model: parts and pairs';

/** F1 and dependency accuracy on the Penn Treebank, as far as the paper's text gives them. */
const PUBLISHED = {
  'basic none': { f1: 72.7 },
  'pa none': { f1: 77.7 },
  'ling none': { f1: 82.9 },
  'none basic': { dependencies: 76.3 },
  'none val': { dependencies: 85.0 },
  'basic basic': { f1: 79.1, dependencies: 87.2 },
  'ling val': { f1: 86.7, dependencies: 91.0 },
};

export async function run(bench) {
  const sentences = testSentences(bench);
  const basic = await lexicalizedModel(bench, MODELS.basic);
  const pa = await lexicalizedModel(bench, MODELS.learned);
  const ling = await lexicalizedModel(bench, MODELS.factored);
  // A dependency part depends on the trees alone, so it is the same whichever PCFG it came with.
  const dependencyParts = { none: undefined, basic: pa.dependencies, val: ling.dependencies };
  const rows = [];
  for (const [pcfg, model] of Object.entries({ none: undefined, basic, pa, ling })) {
    for (const [kind, dependencies] of Object.entries(dependencyParts)) {
      if (!model && !dependencies) continue;
      console.error(`PCFG ${pcfg}, dependencies ${kind}`);
      const pair = { ...(model ?? ling), ...(dependencies && { dependencies }) };
      const part = model && dependencies ? 'both' : model ? 'pcfg' : 'dependencies';
      const scores = scoresOf(parseAll(pair, { part }, sentences));
      const published = PUBLISHED[`${pcfg} ${kind}`];
      rows.push({ pcfg, kind, ...scores, f1: model ? scores.f1 : null, published });
    }
  }
  const name = (part) => (part === 'none' ? null : `\`${part}\``);
  const columns = {
    PCFG: ({ pcfg }) => name(pcfg),
    Dependencies: ({ kind }) => name(kind),
    F1: ({ f1 }) => percentage(f1),
    'Published F1': ({ published }) => number(published?.f1 ?? null, 1),
    'Heads right': ({ dependencies }) => percentage(dependencies),
    'Published heads': ({ published }) => number(published?.dependencies ?? null, 1),
  };
  printTable(rows, columns, { labels: 2 });
  return rows;
}
