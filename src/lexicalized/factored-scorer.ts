/** The product of a PCFG and a dependency model. Klein and Manning 2003, section 4. */
import { pathOf, sample } from './backoff.js';
import { DependencyScorer, type DependencyCosts } from './dependency/costs.js';
import { binOf, BINS, type Side } from './dependency/distance.js';
import { tagContext, wordContext, type DependencyModel } from './dependency/model.js';
import type { Heads, TaggedWord, ScoredWord } from './head-words.js';
import type { LocalModel } from './learned/configurations.js';
import type { SentenceCosts } from './search/sentence-costs.js';

/** The costs in one sentence. A dependent pays for stopping when it is attached. */
class FactoredCosts implements SentenceCosts {
  readonly heads: Heads;

  constructor(
    private readonly ruleCosts: Float32Array,
    readonly dependencies: DependencyCosts,
  ) {
    this.heads = dependencies.heads;
  }

  word(head: number, index: number): number {
    return this.heads.all[head].costs[index];
  }

  rule(rule: number): number {
    return this.ruleCosts[rule];
  }

  attach(head: number, dependent: number, _state: number, start: number, end: number): number {
    const { all } = this.heads;
    const bin = binOf((head < dependent ? start : end) - all[head].position);
    const attachment = this.dependencies.attachments[(head * all.length + dependent) * BINS + bin];
    return attachment + this.stopping(dependent, start, end);
  }

  root(head: number): number {
    return this.dependencies.roots[head] + this.stopping(head, 0, this.heads.firsts.length - 1);
  }

  private stopping(head: number, start: number, end: number): number {
    const { all } = this.heads;
    const { stops } = this.dependencies;
    const { position } = all[head];
    const left = stops[head * BINS + binOf(start - position)];
    return left + stops[(all.length + head) * BINS + binOf(end - position)];
  }
}

/** As a `LocalModel` it knows nothing of distance, and so stands for DEP-BASIC only. */
export class FactoredScorer implements LocalModel {
  private readonly dependencies: DependencyScorer;

  constructor(
    private readonly model: DependencyModel,
    private readonly ruleCosts: Float32Array,
  ) {
    this.dependencies = new DependencyScorer(model);
  }

  costsOf(heads: Heads): FactoredCosts {
    return new FactoredCosts(this.ruleCosts, this.dependencies.costsOf(heads));
  }

  ruleCost(rule: number): number {
    return this.ruleCosts[rule];
  }

  dependencyCost(head: TaggedWord, side: Side, _state: number, dependent: ScoredWord): number {
    return this.dependencies.dependencyCost(head, side, dependent);
  }

  sampleRule(): number {
    return -1;
  }

  sampleTag(head: TaggedWord, side: Side, _state: number, random: () => number): number {
    const { tags } = this.model;
    return sample(tags, pathOf(tags, tagContext(head, side, 0)), random);
  }

  sampleWord(head: TaggedWord, side: Side, _: number, tag: number, random: () => number): number {
    const { words } = this.model;
    return sample(words, pathOf(words, wordContext(head, side, tag)), random);
  }
}
