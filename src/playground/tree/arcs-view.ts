/** The tree's Universal Dependencies as arcs, in as many lines as the page's width needs. */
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

/** The picture is laid out this much wider than its box, and then shrunk. */
const SHRINK = 0.95;

export class ArcsView {
  /** Holds the picture. */
  private readonly box = byId('arcs-picture');
  /** Those that are drawn. */
  private words: ArcWord[] = [];
  /** Saves them on one line. */
  private readonly button = saveButton('arcs-svg', 'dependencies.svg', () =>
    svgFile(arcsInSvg([this.words], {})),
  );

  /** `onPoint` hears of the word, and of the label with its meaning unless it is the word that is pointed at. */
  constructor(onPoint: (span?: WordSpan, label?: [name: string, meaning: string]) => void) {
    this.box.onpointerover = ({ target }) => {
      const { word, part } = (target as Element).closest<SVGElement>('[data-word]')?.dataset ?? {};
      if (word === undefined) return onPoint();
      const start = Number(word);
      onPoint({ start, end: start + 1 }, this.labelOf(this.words[start], part as ArcPart));
    };
    this.box.onpointerleave = ({ pointerType }) => pointerType === 'touch' || onPoint();
  }

  /** Without a tree, the view is hidden. */
  show(tree?: Tree): void {
    byId('arcs-view').hidden = !tree;
    this.button.hidden = true;
    this.box.replaceChildren();
    if (!tree) return;
    try {
      this.words = arcWordsOf(tree);
      const panel = arcPanel(this.words, {
        width: byId('arcs-view').clientWidth / SHRINK - 2 * MARGIN,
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

  mark({ start, end }: WordSpan = { start: 0, end: 0 }): void {
    for (const part of this.box.querySelectorAll<SVGElement>('[data-word]')) {
      const word = Number(part.dataset.word);
      part.classList.toggle('pointed', word >= start && word < end);
    }
  }

  private labelOf(
    { text, upos, relation, head }: ArcWord,
    part: ArcPart,
  ): [string, string] | undefined {
    if (part === 'word') return undefined;
    if (part === 'tag') return [upos, `${explainUniversalTag(upos) ?? ''} · “${text}”`];
    const pair = head > 0 ? `“${text}” depends on “${this.words[head - 1].text}”` : `“${text}”`;
    return [relation, `${explainRelation(relation) ?? ''} · ${pair}`];
  }
}
