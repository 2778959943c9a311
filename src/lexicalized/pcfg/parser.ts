/**
 * A PCFG part parsing alone: its best tree. Where the words' likely tags give none, every tag is
 * tried; where the grammar has none, the best pieces are joined.
 */
import { join, parseInParts } from '../../latent/parts.js';
import type { Parse } from '../../latent/sentence-parser.js';
import { MAX_WORDS, PcfgChart } from './chart.js';
import { toTree, type Pcfg } from './pcfg.js';
import { PcfgWords } from './words.js';

export class PcfgParser {
  /** A combined parser may share both. */
  constructor(
    private readonly pcfg: Pcfg,
    readonly words = new PcfgWords(pcfg),
    readonly chart = new PcfgChart(pcfg),
  ) {}

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. */
  parse(texts: readonly string[], tags?: readonly (string | undefined)[]): Parse {
    const { pcfg, chart } = this;
    const likely = this.words.read(texts, tags);
    let every: typeof likely | undefined;
    return parseInParts(texts, MAX_WORDS, (start, end) => {
      const part = texts.slice(start, end);
      let cost = chart.inside(likely.slice(start, end));
      const fallback = cost < Infinity ? null : 'widened';
      if (fallback)
        cost = chart.inside((every ??= this.words.read(texts, tags, true)).slice(start, end));
      if (cost < Infinity) return { ...toTree(pcfg, part, chart.best()), score: -cost, fallback };
      const pieces = chart.pieces().map((piece) => ({
        tree: toTree(pcfg, part.slice(piece.start, piece.end), piece.derivation).tree,
        score: -piece.cost,
        fallback,
      }));
      return join(pieces, 'joined');
    });
  }
}
