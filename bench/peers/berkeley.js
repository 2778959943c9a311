/** Runs the Berkeley Parser's jar with its own and Java's default options, and measures it. */
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { measure } from '../harness/measure.js';
import { score } from '../harness/score.js';

export const BERKELEY = 'Berkeley Parser';

const TRAINER = 'edu.berkeley.nlp.PCFGLA.GrammarTrainer';

/** The grammar that comes with the data: 5 cycles on masc/train. */
export function givenGrammar(bench) {
  return join(bench.data, 'berkeley', bench.quick ? 'masc-2-cycles.gr' : 'masc.gr');
}

export async function trainBerkeley(bench, trees, cycles) {
  // The trainer saves three more grammars a cycle beside the last one.
  const folder = join(bench.out, `berkeley-${trees.treebank}-${trees.size}-${cycles}`);
  mkdirSync(folder, { recursive: true });
  const [grammar, output] = [join(folder, 'final.gr'), join(folder, 'log.txt')];
  const flags = [
    '-path',
    trees.file,
    '-out',
    grammar,
    '-treebank',
    'SINGLEFILE',
    '-SMcycles',
    `${cycles}`,
  ];
  console.error(`${BERKELEY}: training, with its log in ${output}`);
  return {
    grammar,
    usage: await measure(['java', '-cp', bench.berkeley, TRAINER, ...flags], { output }),
  };
}

/** The measures and the scores of parsing a test set. */
export async function timeBerkeley(bench, test, grammar) {
  const output = join(bench.scratch, 'berkeley.mrg');
  console.error(`${BERKELEY}: parsing ${test.name} with ${basename(grammar)}`);
  const command = ['java', '-jar', bench.berkeley, '-gr', grammar];
  const usage = await measure(command, { input: test.tokens, output });
  return { ...usage, ...(await score(test, output)) };
}
