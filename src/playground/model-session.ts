/** All that the page asks of a model. It runs in a worker, so its results are plain data. */
import { pruningTracer } from '../draw/draw.js';
import { describeModel, Model, modelFromFile } from '../api/model.js';
import type { TextOptions } from '../api/parser-options.js';
import { createParser, type Parser } from '../api/parser.js';
import type { Sentence } from '../api/sentence.js';
import { Vocabulary } from '../chart/words.js';
import type { Pruning } from '../draw/pruning-svg.js';
import { Meter } from '../search/meter.js';
import { agendaParser, type AgendaSearch } from '../search/parsing/searches.js';

export interface ModelBytes {
  /** Its contents. */
  bytes: Uint8Array;
  /** For messages. */
  name: string;
}

export interface ModelSummary {
  /** A lexicalized model gives one tree, and no posteriors. */
  isLatent: boolean;
  /** Its type and training, as a phrase. */
  facts: string;
  /** Who made its data. */
  credits: string[];
}

export interface SearchStats {
  /** How many items went on the agenda. */
  pushed: number;
  /** How many came off it. */
  popped: number;
  /** How many items became final over each span, in all charts. Only a latent model tells. */
  spans: { start: number; end: number; items: number }[];
}

const ALTERNATIVES = 5;
const BUDGET = { maxSeconds: 20, maxMegabytes: 400 };

export class ModelSession {
  /** The last one that loaded. */
  private model!: Model;
  /** Made at the first parse. */
  private parser: Parser | undefined;
  /** Made when pruning is first drawn. */
  private tracer: ((words: readonly string[]) => Pruning) | undefined;

  /** A file that is refused leaves the model as it was. */
  async load({ bytes, name }: ModelBytes): Promise<ModelSummary> {
    const model = await modelFromFile(bytes, name);
    const { type, training, credits } = describeModel(model, { words: 0 });
    [this.model, this.parser, this.tracer] = [model, undefined, undefined];
    const trees = `a ${type} model, trained on ${training.trees.toLocaleString('en')} trees`;
    const facts = type === 'berkeley' ? 'a Berkeley grammar' : trees;
    return { isLatent: !Model.contents(model).type, facts, credits };
  }

  parse(text: string, input: TextOptions['input']): Sentence[] {
    const more = Model.contents(this.model).type ? {} : { confidence: true, kbest: ALTERNATIVES };
    this.parser ??= createParser(this.model, more);
    return this.parser.parse(text, { input }).filter(({ tokens }) => tokens.length > 0);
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
