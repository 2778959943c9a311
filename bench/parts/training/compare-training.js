/** Trains Espalier and the Berkeley Parser on the same trees for the same number of cycles. */
import { BERKELEY, timeBerkeley, trainBerkeley } from '../../peers/berkeley.js';
import { testSet, trainingSet } from '../../harness/corpora.js';
import { scoreParsing, train } from '../../harness/espalier.js';
import {
  megabytes,
  number,
  percentage,
  print,
  printTable,
  ratio,
  seconds,
} from '../../harness/markdown.js';
import { cyclesFor, modelFile } from '../../harness/models.js';

async function espalierRow(bench, trees, cycles, test) {
  const flags = ['--cycles', cycles];
  const model = modelFile(bench, trees, flags);
  const usage = await train(trees.file, model, { flags });
  return { trainer: 'Espalier', ...usage, f1: (await scoreParsing(bench, test, { model })).all.f1 };
}

async function berkeleyRow(bench, trees, cycles, test) {
  const { grammar, usage } = await trainBerkeley(bench, trees, cycles);
  const parsing = bench.parsePeer ? await timeBerkeley(bench, test, grammar) : undefined;
  return { trainer: BERKELEY, ...usage, f1: parsing ? parsing.all.f1 : null };
}

/** `size` is how many trees to take from the start of masc/train; by default all. */
export async function compareTraining(bench, { size, cycles: wanted }) {
  const trees = trainingSet(bench, 'masc', size);
  const cycles = cyclesFor(bench, wanted);
  const test = testSet(bench, 'masc/test');
  const ours = await espalierRow(bench, trees, cycles, test);
  const hasPeer = bench.berkeley && bench.peerTraining;
  const peer = hasPeer ? await berkeleyRow(bench, trees, cycles, test) : undefined;
  const rows = peer ? [peer, ours] : [ours];

  print(
    `${size ? 'The first' : 'All'} ${number(trees.size)} trees of \`masc/train\`, ${cycles} cycles, and otherwise default options.`,
    "Espalier's time includes training the guide and tuning the beams.",
  );
  printTable(rows, {
    Trainer: (row) => row.trainer,
    'CPU time': (row) => seconds(row.cpu),
    "Speed against Berkeley's": (row) => ratio(peer ? peer.cpu / row.cpu : null),
    'Peak memory': (row) => megabytes(row.memory),
    'F1 on `masc/test`': (row) => percentage(row.f1),
  });
  return { trees: trees.size, cycles, rows };
}
