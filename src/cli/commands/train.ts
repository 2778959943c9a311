/** `espalier train`: treebanks in, a model file out. */
import type { Command } from 'commander';
import { THREADS } from '../../base/check-options.js';
import {
  GUIDES,
  LEXICALIZED_KINDS,
  MODEL_TYPES,
  TRAIN_RULES,
  type CycleReport,
  type TrainOptions,
} from '../../api/train.js';
import { loadHeadRules } from '../../node/treebank/head-rules.js';
import { checkpointBeside } from '../../node/model/checkpoint-file.js';
import { saveModel } from '../../node/model/model-files.js';
import { readVectors } from '../../node/model/read-vectors.js';
import { trainInBackground } from '../../node/model/train-in-background.js';
import { train } from '../../node/model/train-threaded.js';
import { treebankFiles, type TreebankOptions } from '../../node/treebank/treebank.js';
import { withClaim } from '../../node/io/write-file.js';
import type { Tree } from '../../tree/tree.js';
import { choice, count, languageFlag, protectInputs } from '../flags/common.js';
import { streamTreebankWithHint } from '../hints/input-form.js';
import { duration, ProgressDisplay } from '../progress.js';
import { readingOptions, treebankFlags, TREEBANKS, type TreebankFlags } from '../flags/treebank.js';

/** Each field is the flag of that name, which `--help` describes. */
interface TrainFlags
  extends
    TreebankFlags,
    Pick<
      TrainOptions,
      | 'cycles'
      | 'seed'
      | 'product'
      | 'guide'
      | 'licence'
      | 'language'
      | 'type'
      | 'pcfg'
      | 'dependencies'
      | 'learnHeuristic'
      | 'functionTags'
    > {
  outFile: string;
  dev?: string[];
  threads?: number;
  vectors?: string;
  headRules?: string;
  credit?: string[];
}

type Trainer = (trees: Tree[], options?: Parameters<typeof train>[1]) => ReturnType<typeof train>;

/** A latent model's steps are short enough for Ctrl-C to be heard between two of them. */
const trainHere: Trainer = (trees, options = {}) =>
  options.type === 'latent' ? train(trees, options) : trainInBackground(trees, options);

/** `espalier cluster train` is the same command with another `trainer`. */
export function register(program: Command, trainer = trainHere): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  const { cycles, seed, product } = TRAIN_RULES;
  const command = program
    .command('train')
    .description('learn a model from treebanks; the same command resumes a run that was stopped')
    .argument('<treebanks...>', TREEBANKS)
    .requiredOption('-o, --out-file <model>', 'the model file to write')
    .option('--dev <file>', 'held-out trees, to score each cycle on; may be repeated', collect)
    .addOption(count('--cycles <n>', 'split-merge cycles (default with --dev: the best)', cycles))
    .addOption(count('--seed <n>', 'the same seed gives the same file', seed))
    .addOption(count('--threads <n>', 'threads to train on (default: every core)', THREADS))
    .addOption(count('--product <k>', 'train this many grammars, to parse with together', product))
    .addOption(choice('--type <type>', 'the kind of model', MODEL_TYPES).default('latent'))
    .addOption(
      choice(
        '--pcfg <part>',
        'factored, joint: the PCFG (default: ling, pa)',
        LEXICALIZED_KINDS.pcfg,
      ),
    )
    .addOption(
      choice(
        '--dependencies <part>',
        'factored: the dependency model (default: val)',
        LEXICALIZED_KINDS.dependencies,
      ),
    )
    .option('--head-rules <file>', 'factored, joint: head rules (default: those for English)')
    .option(
      '--learn-heuristic',
      'factored, with basic dependencies: also store a learned heuristic',
    )
    .addOption(
      choice('--guide <size>', 'the tagger and span classifier beside the grammar', GUIDES),
    )
    .option('--vectors <file>', "word vectors for the guide, in GloVe's text format")
    .option('--no-function-tags', "do not learn to predict the treebank's function tags")
    .addOption(languageFlag("the treebank's language, by which the model will cut raw text"))
    .option('--credit <text>', 'who made the data, stored in the model; may be repeated', collect)
    .option('--licence <text>', "the model's licence, stored in it");
  treebankFlags(command).action(async (treebanks: string[], flags: TrainFlags) => {
    const { outFile, dev = [], vectors, headRules } = flags;
    protectInputs(outFile, [...(await treebankFiles([...treebanks, ...dev])), vectors, headRules]);
    await withClaim([outFile], () => run(treebanks, flags, trainer));
  });
}

async function run(treebanks: string[], flags: TrainFlags, trainer: Trainer): Promise<void> {
  const { outFile, cycles, seed, threads, product, guide, licence } = flags;
  const { type, pcfg, dependencies, learnHeuristic } = flags;
  const started = performance.now();
  const reading = readingOptions(flags);
  const headRules = await loadHeadRules(flags.headRules);
  // With --keep-function-tags they are part of the grammar's symbols instead.
  const functionTags = flags.functionTags && !flags.keepFunctionTags;
  const keepFunctionTags = functionTags || flags.keepFunctionTags;
  const trees = await treesIn(treebanks, { ...reading, keepFunctionTags });
  const dev = flags.dev && (await treesIn(flags.dev, reading));
  const vectors = flags.vectors === undefined ? undefined : await readVectors(flags.vectors);

  const checkpointFile = await checkpointBeside(outFile);
  const checkpoint = checkpointFile.path;
  const display = new ProgressDisplay(process.stderr);
  display.log(`Training on ${trees.length} trees${dev ? `, with ${dev.length} held out` : ''}.`);
  if (type === 'latent' && checkpoint !== `${outFile}.checkpoint`) {
    display.log(`Progress is saved in ${checkpoint}, to leave ${outFile}.checkpoint alone.`);
  }
  explainInterrupt(display, type);
  const model = await trainer(trees, {
    ...{ dev, cycles, seed, threads, product, guide, vectors, licence, checkpoint },
    ...{ type, pcfg, dependencies, headRules, learnHeuristic, functionTags },
    language: flags.language,
    credits: flags.credit,
    onWarning: (message) => display.log(`Warning: ${message}.`),
    onProgress: (progress) => display.update(progress),
    onCycle: (report) => display.log(cycleLine(report, (product ?? 1) > 1)),
    onResume: (resumed) =>
      display.log(
        resumed
          ? `Resuming from ${checkpoint}.`
          : `${checkpoint} is damaged, or from other trees or options; starting afresh.`,
      ),
  }).finally(() => display.clear());

  await saveModel(model, outFile);
  await checkpointFile.remove();
  display.log(`Wrote ${outFile} in ${duration(performance.now() - started)}.`);
}

async function treesIn(sources: string[], options: TreebankOptions): Promise<Tree[]> {
  const trees: Tree[] = [];
  for await (const batch of streamTreebankWithHint(sources, options))
    for (const { tree } of batch) trees.push(tree);
  return trees;
}

/** Only a latent model is saved step by step. */
function explainInterrupt(display: ProgressDisplay, type: TrainFlags['type']): void {
  process.once('SIGINT', () => {
    display.log(
      type === 'latent'
        ? 'Interrupted. Run the same command again to resume; all finished steps are kept.'
        : `Interrupted. No model was written, and a ${type} model's training cannot be resumed.`,
    );
    process.kill(process.pid, 'SIGINT');
  });
}

function cycleLine({ grammar, cycle, symbols, rules, f1 }: CycleReport, several: boolean): string {
  const name = several ? `Grammar ${grammar}, cycle ${cycle}` : `Cycle ${cycle}`;
  return `${name}: ${symbols} symbols, ${rules} rules${f1 === null ? '' : `, F1 ${f1.toFixed(2)}`}`;
}
