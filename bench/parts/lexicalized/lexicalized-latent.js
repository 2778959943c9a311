/** A latent grammar as the PCFG part, beside PCFG-LING. */
import { lexicalizedModel, MODELS, parseAll, scoresOf, testSentences } from './lexicalized.js';
import { number, percentage, printTable } from '../../harness/markdown.js';
import { cyclesFor, USUAL_CYCLES } from '../../harness/models.js';

export const title = 'The factored model: a latent PCFG';

export async function run(bench) {
  const sentences = testSentences(bench);
  const latent = ['--pcfg', 'latent', '--cycles', cyclesFor(bench, USUAL_CYCLES)];
  const rows = [];
  for (const flags of [[], latent]) {
    const model = await lexicalizedModel(bench, [...MODELS.factored, ...flags]);
    const [alone, pair] = ['pcfg', 'both'].map((part) =>
      scoresOf(parseAll(model, { part }, sentences)),
    );
    rows.push({ pcfg: model.pcfg.kind, rules: model.pcfg.costs.length, alone, pair });
  }
  printTable(rows, {
    PCFG: ({ pcfg }) => `\`${pcfg}\``,
    Rules: ({ rules }) => number(rules),
    'F1 alone': ({ alone }) => percentage(alone.f1),
    'F1 with `val`': ({ pair }) => percentage(pair.f1),
    'Sentences a second': ({ pair }) => number(pair.speed),
  });
  return rows;
}
