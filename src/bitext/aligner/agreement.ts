/**
 * Word alignment: IBM Model 1 and then an HMM, in both directions. The two are trained to agree,
 * and symmetrised by their posteriors (Liang, Taskar and Klein 2006).
 */
import { cooccurrenceOf, type Cooccurrence, type CorpusSide } from './cooccurrence.js';
import { Hmm, model1Posteriors } from './hmm.js';
import { MOST_WORDS, type Link, type WordPair } from '../pair.js';

const MODEL1_ROUNDS = 5;
const HMM_ROUNDS = 5;
/** The pseudo-count of any two stems. */
const SMOOTHING = 1e-5;
/** The extra pseudo-count of two stems that are spelt alike. */
const COGNATE_COUNT = 1;
/** The least mean of the two posteriors that makes a link. */
const THRESHOLD = 0.4;

/** The model that generates one side of each pair from the other. */
class DirectionalModel {
  readonly hmm = new Hmm();
  readonly table = new Float64Array((MOST_WORDS + 1) ** 2);
  readonly nullCounts: Float64Array;
  private readonly emissions: Float32Array;
  private readonly nullEmissions: Float64Array;

  constructor(
    private readonly corpus: Cooccurrence,
    private readonly given: CorpusSide,
    private readonly generated: CorpusSide,
  ) {
    this.emissions = new Float32Array(corpus.alike.length).fill(1);
    this.nullEmissions = new Float64Array(generated.stems.names.length).fill(1);
    this.nullCounts = new Float64Array(this.nullEmissions.length);
  }

  /** Leaves the pair's posteriors in `table`. */
  infer(pair: number, withHmm: boolean): void {
    const { table, emissions } = this;
    const { cells, starts, sides } = this.corpus;
    const words = this.generated.sentences[pair];
    const [n, m] = [this.given.sentences[pair].length, words.length];
    const [givenStride, stride] = this.given === sides[0] ? [m, 1] : [1, n];
    for (let k = 0, at = 0; k < m; k++) {
      table[at++] = this.nullEmissions[words[k]];
      for (let i = 0; i < n; i++)
        table[at++] = emissions[cells[starts[pair] + i * givenStride + k * stride]];
    }
    if (withHmm) this.hmm.posteriors(table, n, m);
    else model1Posteriors(table, n, m);
    for (let k = 0; k < m; k++) this.nullCounts[words[k]] += table[k * (n + 1)];
  }

  update(counts: Float64Array): void {
    const { stemOfPair, stems } = this.given;
    const { nullCounts } = this;
    const unseen = SMOOTHING * nullCounts.length;
    const totals = new Float64Array(stems.names.length).fill(unseen);
    counts.forEach((count, stemPair) => (totals[stemOfPair[stemPair]] += count));
    counts.forEach((count, stemPair) => {
      this.emissions[stemPair] = (count + SMOOTHING) / totals[stemOfPair[stemPair]];
    });
    const total = nullCounts.reduce((sum, count) => sum + count, unseen);
    nullCounts.forEach((count, stem) => (this.nullEmissions[stem] = (count + SMOOTHING) / total));
    nullCounts.fill(0);
  }
}

/** The links of each pair. No side may be empty, or longer than `MOST_WORDS`. */
export function alignByAgreement(
  pairs: readonly WordPair[],
  onProgress?: (fraction: number) => void,
): Link[][] {
  const corpus = cooccurrenceOf(pairs);
  const [source, target] = corpus.sides;
  const [ahead, back] = [
    new DirectionalModel(corpus, source, target),
    new DirectionalModel(corpus, target, source),
  ];
  const eachCell = (
    pair: number,
    withHmm: boolean,
    visit: (cell: number, p: number, q: number) => void,
  ): void => {
    const [n, m] = [pairs[pair].source.length, pairs[pair].target.length];
    ahead.infer(pair, withHmm);
    back.infer(pair, withHmm);
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < m; k++)
        visit(i * m + k, ahead.table[k * (n + 1) + i + 1], back.table[i * (m + 1) + k + 1]);
    }
  };

  const counts = new Float64Array(corpus.alike.length);
  for (let round = 0; round < MODEL1_ROUNDS + HMM_ROUNDS; round++) {
    const withHmm = round >= MODEL1_ROUNDS;
    corpus.alike.forEach((alike, stemPair) => (counts[stemPair] = alike * COGNATE_COUNT));
    for (let pair = 0; pair < pairs.length; pair++) {
      const start = corpus.starts[pair];
      eachCell(pair, withHmm, (cell, p, q) => (counts[corpus.cells[start + cell]] += p * q));
    }
    for (const direction of [ahead, back]) {
      direction.update(counts);
      if (withHmm) direction.hmm.update();
    }
    onProgress?.((round + 1) / (MODEL1_ROUNDS + HMM_ROUNDS));
  }

  return pairs.map(({ target: { length: m } }, pair) => {
    const links: Link[] = [];
    eachCell(pair, true, (cell, p, q) => {
      if ((p + q) / 2 >= THRESHOLD) links.push([Math.floor(cell / m), cell % m]);
    });
    return links;
  });
}
