/** The parser for a latent model: checks what is asked of a sentence, and reads its words. */
import { EspalierError } from '../base/errors.js';
import { haveSameItems } from '../base/same-items.js';
import { CoarseToFine } from '../chart/coarse-to-fine.js';
import type { Passes } from '../chart/passes.js';
import type { Inference, Parse } from '../chart/decode/inference.js';
import { MAX_WORDS, type Plan, type Task } from '../chart/plan.js';
import { checkConstraints, isConstrained } from '../chart/sparse/constraints.js';
import { formsOf, Vocabulary } from '../chart/words.js';
import type { LatentModel } from '../grammar/model.js';
import { forPreset } from '../guide/presets.js';
import type { RoleScores } from '../guide/role-heads.js';
import type { NodeSpan } from '../tree/node-spans.js';
import { leaves, type Tree } from '../tree/tree.js';
import { Fallbacks, MAX_EXHAUSTIVE_WORDS, usesGuide, type PruningOptions } from './fallbacks.js';
import { requestFor, ParseScoring } from './scoring.js';
import { PART_WORDS } from './parts.js';

export { MAX_EXHAUSTIVE_WORDS, type Parse };

export interface SentenceParserOptions extends PruningOptions, Inference {}

/** The limit on a sentence's words times the trees held for it, at up to 600 bytes each. */
const MAX_TREE_WORDS = 600_000;

export class SentenceParser {
  private readonly vocabulary: Vocabulary;
  private readonly scoring: ParseScoring;
  private readonly fallbacks: Fallbacks;
  private readonly root: number;
  private readonly passes: Passes;
  /** The sentence that was parsed last, whose words need not be looked up again for its roles. */
  private last: Pick<Task, 'texts' | 'words'> = { texts: [], words: [] };

  /** `override` changes the plan of the first attempt, for experiments. */
  constructor(
    private readonly model: LatentModel,
    private readonly options: SentenceParserOptions = {},
    override: Partial<Plan> = {},
  ) {
    const search = new CoarseToFine(forPreset(model, options.preset));
    this.vocabulary = new Vocabulary(model);
    this.scoring = new ParseScoring(search.passes);
    this.fallbacks = new Fallbacks(model, search, this.scoring, options, override);
    this.root = model.backbone.tags;
    this.passes = search.passes;
  }

  /** Says which sentences will be parsed next, so that the guide can read them together. */
  readAhead(sentences: readonly (readonly string[])[], inference: Inference = this.options): void {
    if (!usesGuide(this.model, this.options, inference.objective)) return;
    const whole = sentences.filter(({ length }) => length > 0 && length <= this.fallbacks.limit);
    if (whole.length < 2) return;
    this.passes.scorer.encoder.readAhead?.(whole.map((texts) => this.vocabulary.forms(texts)));
  }

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. */
  parse(
    texts: readonly string[],
    tags: readonly (string | undefined)[] = [],
    inference: Inference = this.options,
  ): Parse {
    this.checkSize(texts.length, inference);
    const sentence = (this.last = { texts, words: this.vocabulary.read(texts, tags) });
    const { constraints = {} } = inference;
    if (isConstrained(constraints)) {
      const { labels, chains } = this.model.backbone;
      checkConstraints(constraints, {
        words: texts.length,
        givenTags: tags,
        tags: new Set(labels.slice(0, this.root)),
        phrases: new Set([...labels.slice(this.root + 1), ...chains.flat()]),
      });
    }
    return this.fallbacks.parse(sentence, inference, constraints);
  }

  /** The natural log of a clean tree's probability under the first grammar, or -Infinity. */
  logProbability(tree: Tree): number {
    return this.scoring.givenTrees.logProbability(tree, this.taskOf(tree).words, this.root);
  }

  /** A clean tree as if it were the parse, with its probability as its score. */
  describe(tree: Tree, substates = false): Parse {
    const task = this.taskOf(tree);
    const given = {
      candidates: [{ tree, score: 0 }],
      best: null,
      logTotal: this.fallbacks.logTotal(task),
    };
    const parse = this.scoring.finish(given, task, { probabilities: true, substates });
    return { ...parse, score: parse.logProbability!, fallback: null };
  }

  /** For a model with role heads, and a tree of at most MAX_WORDS. The last sentence is not read again. */
  scoreRoles(nodes: readonly NodeSpan[]): RoleScores {
    const texts: string[] = [];
    for (const { node } of nodes) if (node.word !== undefined) texts.push(node.word);
    const { last } = this;
    const words = haveSameItems(texts, last.texts) ? last.words : this.vocabulary.read(texts);
    return this.passes.scorer.roles(formsOf(words), nodes);
  }

  /** Trees that are returned span the whole sentence. Those for reranking span one part at a time. */
  private checkSize(words: number, inference: Inference): void {
    const { trees, samples } = requestFor(inference);
    const searched = words > this.fallbacks.limit ? PART_WORDS : words;
    for (const [count, length] of [
      [Math.max(inference.kbest ?? 0, inference.samples ?? 0), words],
      [Math.max(trees, samples?.count ?? 0), searched],
    ]) {
      if (count <= 1 || count * length <= MAX_TREE_WORDS) continue;
      const most = Math.max(1, Math.floor(MAX_TREE_WORDS / length));
      const reason = `${count} trees are too many for a sentence of ${words} words; ask for at most ${most}`;
      throw new EspalierError('too-large', reason);
    }
  }

  private taskOf(tree: Tree): Task {
    const texts = leaves(tree).map(({ word }) => word);
    if (texts.length > MAX_WORDS) {
      const reason = `a tree of ${texts.length} words cannot be scored; the limit is ${MAX_WORDS}`;
      throw new EspalierError('too-large', reason);
    }
    return { texts, words: this.vocabulary.read(texts), goal: this.root };
  }
}
