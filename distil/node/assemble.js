/** Puts a distilled guide beside a grammar, tunes the two on held-out trees, and saves the model. */
import { readFileSync } from 'node:fs';
import { program } from 'commander';
import { decodeModel, encodeModel } from '../../dist/grammar/model-file.js';
import { loadModel, readTreebank, saveModel } from '../../dist/index.js';
import { calibrate } from '../../dist/train/calibration.js';
import { trainFunctionTagger } from '../../dist/train/function-tagger.js';
import { holdOut, wordsOf } from '../../dist/train/held-out.js';
import { tuneSchedules } from '../../dist/train/tuning.js';
import { scoreSettings, tuneEvidence } from './evidence.js';
import { guideFor, readNetwork } from './guide.js';

/** Beside a network, the function tagger needs only its larger weights. */
const TAGGER_LEAST_UNITS = 8;
/** With so good a guide, one pass at this level loses about 0.15 of F1, so `fast` makes no other. */
const FAST_LEVEL = 3;

program
  .arguments('<grammar> <network> <training-trees> <tuning-trees>')
  .option('--credit <text>', 'repeatable', (credit, all) => [...all, credit], [])
  .option('--licence <text>')
  .requiredOption('-o <model>')
  .parse();
const [grammarFile, networkFile, trainingFile, treeFile] = program.args;
const options = program.opts();

const grammar = decodeModel(new Uint8Array(readFileSync(grammarFile)));
const guide = guideFor(readNetwork(readFileSync(networkFile, 'utf8')), grammar.backbone);
const dev = await readTreebank(treeFile);
const model = { ...grammar, guide, credits: options.credit, licence: options.licence ?? null };
model.pruning = { ...grammar.pruning, guided: tuneSchedules(model, 'guide', []) };

const report = (f1, evidence) =>
  console.error(`F1 ${f1.toFixed(2)} with the evidence ${JSON.stringify(evidence)}`);
guide.evidence = tuneEvidence(model, dev, report);
const [f1] = scoreSettings(model, dev, [guide.evidence]);
report(f1, guide.evidence);
const heldOut = holdOut(dev, dev);
model.pruning.guided = tuneSchedules(model, 'guide', heldOut.guided.map(wordsOf));
if (model.hierarchy.length > FAST_LEVEL)
  Object.assign(model.pruning.guided.fast, { passes: [], level: FAST_LEVEL, grammars: 1 });
model.calibration = { ...grammar.calibration, guided: calibrate(model, dev, { guide: true }) };
// Its errors are not the network's, so the two together are better than either.
const tagged = await readTreebank(trainingFile, { keepFunctionTags: true });
const functionTagger = await trainFunctionTagger(tagged, { leastUnits: TAGGER_LEAST_UNITS });
if (functionTagger) model.functionTagger = functionTagger;
const vectors = guide.encoder.vectors?.keys.length ?? 0;
model.training = { ...grammar.training, guide: 'large', vectors, devF1: [f1] };
await saveModel(await loadModel(encodeModel(model)), options.o);
