/** All that the page asks of a model. It runs in a worker, so its results are plain data. */
import { Engine, segmentsOf } from '../../api/engine.js';
import { namesFunctionTag } from '../../api/model-roles.js';
import { describeModel, Model, modelFromFile } from '../../api/model.js';
import type { InferenceOptions, ParserOptions } from '../../api/parser-options.js';
import { createParser } from '../../api/parser.js';
import type { Sentence } from '../../api/sentence.js';
import { EspalierError } from '../../base/errors.js';
import { Vocabulary } from '../../chart/words.js';
import { pruningTracer, treeOfAlternative } from '../../draw/draw.js';
import type { Pruning } from '../../draw/pruning-svg.js';
import type { PlacedWord } from '../../formats/stored-record.js';
import { Meter } from '../../search/meter.js';
import { agendaParser, type AgendaSearch } from '../../search/parsing/searches.js';
import type { InputFormat } from '../../text/input-formats.js';
import type { Language } from '../../text/language/language.js';
import type { Segment } from '../../text/segment.js';
import { sharedTrees, type SharedTree } from './shares.js';

export interface ModelFile extends Pick<ParserOptions, 'preset'> {
  /** Its contents. */
  bytes: Uint8Array;
  /** For messages. */
  name: string;
}

export interface ModelSummary extends Required<Pick<InferenceOptions, (typeof ROLES)[number]>> {
  /** A lexicalized model gives one tree, and no posteriors. */
  isLatent: boolean;
  /** Its type and training, as a phrase. */
  facts: string;
  /** Who made its data. */
  credits: string[];
}

/** A sentence of the text box. */
export interface TypedSentence extends Pick<Sentence, 'fallback'> {
  /** Where it starts in the text. */
  start: number;
  /** Where it ends. */
  end: number;
  /** Its words, without empty elements. */
  tokens: PlacedWord[];
  /** The best first, each with all the function tags and empty elements that the model finds. */
  trees: SharedTree[];
}

export interface SearchStats {
  /** How many items went on the agenda. */
  pushed: number;
  /** How many came off it. */
  popped: number;
  /** How many items became final over each span, in all charts. Only a latent model tells. */
  spans: { start: number; end: number; items: number }[];
}

/** The length of the k-best list that the alternatives are chosen from. */
const CANDIDATES = 40;
const BUDGET = { maxSeconds: 20, maxMegabytes: 400 };
const ROLES = ['functionTags', 'emptyElements'] as const;

export class ModelSession {
  /** The last one that loaded. */
  private model!: Model;
  /** Its parser. */
  private engine!: Engine;
  /** Asks for all the roles that it can find. */
  private roles: InferenceOptions = {};
  /** The sentences of the last text, by form of input and text, so that a key costs one parse. */
  private known = new Map<string, TypedSentence | undefined>();
  /** Made when pruning is first drawn. */
  private tracer: ((words: readonly string[]) => Pruning) | undefined;

  /** A file that is refused leaves the model as it was. */
  async load({ bytes, name, preset }: ModelFile): Promise<ModelSummary> {
    const model = await modelFromFile(bytes, name);
    const { type, training, credits } = describeModel(model, { words: 0 });
    const engine = new Engine(model, { preset });
    const [functionTags, emptyElements] = ROLES.map((role) => serves(engine, role));
    [this.model, this.engine, this.tracer] = [model, engine, undefined];
    this.roles = { functionTags, emptyElements };
    this.known.clear();
    const trees = `a ${type} model, trained on ${training.trees.toLocaleString('en')} trees`;
    const facts = type === 'berkeley' ? 'a Berkeley grammar' : trees;
    return { isLatent: !Model.contents(model).type, facts, credits, functionTags, emptyElements };
  }

  /** How the model cuts raw text. Nothing for English. */
  get language(): Language | undefined {
    return this.engine.language();
  }

  /** Its offsets count in the segment's own text. */
  parseSegment(segment: Segment, input: InputFormat, options?: InferenceOptions): Sentence {
    const own = { ...segment, start: 0 };
    const [sentence] = this.engine.parseSegments([own], input, { ...this.roles, ...options });
    return sentence;
  }

  parse(text: string, input: InputFormat): TypedSentence[] {
    const more = Model.contents(this.model).type ? {} : { confidence: true, kbest: CANDIDATES };
    const known: typeof this.known = new Map();
    const sentences = segmentsOf(text, input, 0, { language: this.language }).flatMap((segment) => {
      const key = `${input} ${segment.text}`;
      const sentence =
        known.get(key) ??
        this.known.get(key) ??
        typedSentence(this.parseSegment(segment, input, more));
      known.set(key, sentence);
      const moved = <Extent extends Record<'start' | 'end', number>>(extent: Extent): Extent => {
        return { ...extent, start: extent.start + segment.start, end: extent.end + segment.start };
      };
      return sentence ? { ...moved(sentence), tokens: sentence.tokens.map(moved) } : [];
    });
    this.known = known;
    return sentences;
  }

  /** As in `espalier grep`, such a pattern sees a parser's function tags. */
  namesFunctionTag(pattern: string): boolean {
    return namesFunctionTag(pattern, Model.contents(this.model));
  }

  prune(words: string[]): Pruning {
    return (this.tracer ??= pruningTracer(this.model))(words);
  }

  /** A search's tables are large, so none is kept. */
  search(words: string[], search: AgendaSearch): SearchStats {
    const model = Model.contents(this.model);
    if (model.type) {
      const { stats, fallback } = createParser(this.model, { search, ...BUDGET }).parseTokens(
        words,
      );
      if (fallback === 'budget') throw new Error('the search ran past its budget');
      return { ...stats!, spans: [] };
    }
    const parser = agendaParser(model, search);
    const meter = new Meter(BUDGET);
    parser.search(new Vocabulary(model).read(words), meter);
    const spans: SearchStats['spans'] = [];
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= words.length; end++) {
        const items = parser.deduction.charts.reduce((sum, one) => sum + one.count(start, end), 0);
        if (items > 0) spans.push({ start, end, items });
      }
    }
    return { ...meter.stats, spans };
  }
}

function serves(engine: Engine, role: (typeof ROLES)[number]): boolean {
  try {
    engine.parseTokens([], { [role]: true });
    return true;
  } catch (error) {
    if (error instanceof EspalierError) return false;
    throw error;
  }
}

/** Nothing for a blank line. */
function typedSentence(sentence: Sentence): TypedSentence | undefined {
  const { tree, score, tokens, kbest = [], fallback } = sentence;
  if (tokens.length === 0) return undefined;
  const others = kbest.slice(1).map(({ brackets, score }) => {
    return { tree: treeOfAlternative(sentence, brackets), score };
  });
  const [{ start }, { end }] = [tokens[0], tokens.at(-1)!];
  return { start, end, tokens, trees: sharedTrees([{ tree, score }, ...others]), fallback };
}
