/** The tree's Universal Dependencies as arcs, in as many lines as the page's width needs, or on a phone in one. */
import { EspalierError } from '../../base/errors.js';
import { arcPanel, arcsInSvg, type ArcPart, type ArcWord } from '../../draw/arcs.js';
import { arcWordsOf } from '../../draw/draw.js';
import { explainRelation, explainUniversalTag } from '../../draw/label-names.js';
import { element, MARGIN, svgDocument } from '../../draw/svg.js';
import type { Tree } from '../../tree/tree.js';
import { byId, note, showPicture } from '../page/dom.js';
import type { WordSpan } from '../page/marked-text.js';
import { saveButton, svgFile } from '../page/save.js';
import { sentenceOf } from '../page/wording.js';
import { explain } from './explanation.js';

/** The picture is laid out this much wider than its box, and then shrunk. */
const SHRINK = 0.95;
/** Lines of fewer pixels would cut most arcs, so a narrower box gets one line, and scrolls. */
const LEAST_LINE = 700;

export class ArcsView {
  /** Holds the picture. */
  private readonly box = byId('arcs-picture');
  /** Says what is pointed at. */
  private readonly explanation = byId('arcs-explanation');
  /** Those that are drawn. */
  private words: ArcWord[] = [];
  /** Saves them on one line. */
  private readonly button = saveButton('arcs-svg', 'dependencies.svg', () =>
    svgFile(arcsInSvg([this.words], {})),
  );

  /** `onPoint` hears of the word that is pointed at, or whose tag or relation is. */
  constructor(onPoint: (span?: WordSpan) => void) {
    const leave = (): void => {
      onPoint();
      this.explanation.replaceChildren();
    };
    this.box.onpointerover = ({ target }) => {
      const { word, part } = (target as Element).closest<SVGElement>('[data-word]')?.dataset ?? {};
      if (word === undefined) return leave();
      const start = Number(word);
      onPoint({ start, end: start + 1 });
      this.explain(this.words[start], part as ArcPart);
    };
    this.box.onpointerleave = ({ pointerType }) => pointerType === 'touch' || leave();
  }

  /** Without a tree, the view is hidden. */
  show(tree?: Tree): void {
    byId('arcs-view').hidden = !tree;
    this.button.hidden = true;
    this.box.replaceChildren();
    this.explanation.replaceChildren();
    if (!tree) return;
    try {
      this.words = arcWordsOf(tree);
      const room = byId('arcs-bar').clientWidth;
      const panel = arcPanel(this.words, {
        width: room < LEAST_LINE ? undefined : room / SHRINK - 2 * MARGIN,
        decorate: (markup, part, word) =>
          element('g', { 'data-word': word, 'data-part': part }, markup),
      });
      showPicture(
        this.box,
        svgDocument(panel, 'The dependencies of the sentence'),
        SHRINK - 0.05,
        1.1,
      );
      this.button.hidden = false;
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      this.box.replaceChildren(note(sentenceOf(error)));
    }
  }

  /** A single word has its head marked too, which may stand on another line. */
  mark({ start, end }: WordSpan = { start: 0, end: 0 }): void {
    const head = end === start + 1 ? this.words.at(start)?.head : undefined;
    for (const group of this.box.querySelectorAll<SVGElement>('[data-word]')) {
      const word = Number(group.dataset.word);
      group.classList.toggle('pointed', word >= start && word < end);
      group.classList.toggle('head', word + 1 === head && group.dataset.part === 'word');
    }
  }

  private explain({ text, upos, relation, head }: ArcWord, part: ArcPart): void {
    const { explanation } = this;
    if (part === 'tag') return explain(explanation, upos, [explainUniversalTag(upos), `“${text}”`]);
    const pair = head > 0 ? `“${text}” depends on “${this.words[head - 1].text}”` : `“${text}”`;
    explain(explanation, relation, [explainRelation(relation), pair]);
  }
}
