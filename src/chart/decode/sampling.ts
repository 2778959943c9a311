/**
 * Draws derivations from the posterior, top down, by their inside scores. Dropping the substates
 * makes each a sample of the trees. Finkel et al. 2006; Petrov and Klein 2007, section 4.
 */
import { mix, randomFrom, type Random } from '../../base/random.js';
import { unbinarize } from '../../tree/binarize.js';
import type { Chart } from '../sparse/chart.js';
import type { Pass } from '../sparse/pass.js';
import { addSubstates, type ScoredTree } from './annotate.js';
import { isWord, type Arcs, type Derivation, Forest, type ForestNode } from './forest.js';

export interface SampleRequest {
  /** How many trees to draw. */
  count: number;
  /** It is mixed with the sentence's words. */
  seed: number;
  /** Whether samples keep the substates that they were drawn with. If not, equal ones are shared. */
  substates: boolean;
}

/** After this many draws in a row that meet pruned items, the chart has no tree to draw. */
const MOST_FAILED_DRAWS = 1000;

/** Each is drawn from one of the final `passes`, chosen at random. Null if there is none to draw. */
export function drawSamples(
  chart: Chart,
  passes: readonly Pass[],
  goalSubstates: readonly number[],
  { texts }: { texts: readonly string[] },
  { count, seed, substates }: SampleRequest,
): ScoredTree[] | null {
  const words = [...texts];
  const random = randomFor(seed, texts);
  const sources = passes.map((pass, g) => {
    const forest = new Forest(chart, { pass });
    return { forest, root: forest.root(goalSubstates[g]), sampler: new Sampler(forest) };
  });
  const samples: ScoredTree[] = [];
  const known = new Map<string | number, ScoredTree>();
  for (let failed = 0; samples.length < count;) {
    const { forest, root, sampler } = sources[Math.floor(random() * sources.length)];
    const drawn = sampler.draw(root, random);
    failed = drawn ? 0 : failed + 1;
    if (failed > MOST_FAILED_DRAWS) return null;
    if (!drawn) continue;
    const key = substates ? samples.length : forest.shapeOf(drawn);
    if (!known.has(key)) {
      const spans = forest.spans(drawn);
      known.set(key, unbinarize({ words, spans }));
      if (substates) addSubstates(known.get(key)!, spans);
    }
    samples.push(known.get(key)!);
  }
  return samples;
}

/** Depends on the sentence and not on its place, so that threads and shards draw alike. */
function randomFor(seed: number, texts: readonly string[]): Random {
  const text = texts.join(' ');
  let state = seed;
  for (let i = 0; i < text.length; i++) state = mix(state, text.charCodeAt(i));
  return randomFrom(state);
}

class Sampler {
  /** By node. Their scores are overwritten with running totals. */
  private readonly arcs: Arcs[] = [];

  /** `forest` is that of a pass that summed its derivations. */
  constructor(private readonly forest: Forest) {}

  /** Null if the draw led to an item that has been pruned since the inside pass. */
  draw(node: ForestNode, random: Random): Derivation | null {
    if (isWord(node)) return { node, rule: -1, tails: [] };
    const arcs = (this.arcs[node.id] ??= this.totalled(node));
    if (arcs.count === 0) return null;
    const arc = this.choose(arcs, random());
    const tails: Derivation[] = [];
    for (const tail of this.forest.tails(node, arcs, arc)) {
      const drawn = this.draw(tail, random);
      if (!drawn) return null;
      tails.push(drawn);
    }
    return { node, rule: this.forest.arc(arcs, arc).rule, tails };
  }

  private totalled(node: ForestNode): Arcs {
    const { forest } = this;
    const arcs = forest.arcs(node);
    for (let arc = 1; arc < arcs.count; arc++) {
      const before = forest.arc(arcs, arc - 1).score;
      forest.arc(arcs, arc).score += before;
    }
    return arcs;
  }

  private choose(arcs: Arcs, share: number): number {
    const { forest } = this;
    let [low, high] = [0, arcs.count - 1];
    const point = share * forest.arc(arcs, high).score;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (forest.arc(arcs, middle).score > point) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
