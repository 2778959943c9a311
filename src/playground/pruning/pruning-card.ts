/** The charts of pruning: a thumbnail for each level, and the chosen one large, with its words. */
import { pruningToSvg } from '../../draw/draw.js';
import { chartsOf, legend, type Pruning } from '../../draw/pruning-svg.js';
import { svgDocument } from '../../draw/svg.js';
import { triangle } from '../../draw/triangle.js';
import { byId, debounced, make, note, showPicture, svgElement } from '../page/dom.js';
import { pngFile, saveButton, svgFile } from '../page/save.js';
import { sentenceOf } from '../page/wording.js';

export class PruningCard {
  /** Holds the large chart. */
  private readonly box = byId('pruning');
  /** What is drawn. */
  private pruning: Pruning | undefined;
  /** Gives what is to be drawn. */
  private trace: (() => Promise<Pruning>) | undefined;
  /** The place of the chosen chart, counted back from the last, so that it suits any model. */
  private chosen = -2;
  /** Draws anew once the typing pauses. */
  private readonly schedule = debounced(200, () => void this.update());
  /** They save all the charts as one picture. */
  private readonly buttons = [
    saveButton('pruning-svg', 'pruning.svg', () => svgFile(pruningToSvg(this.pruning!))),
    saveButton('pruning-png', 'pruning.png', () => pngFile(pruningToSvg(this.pruning!))),
  ];

  constructor() {
    showPicture(
      byId('legend'),
      svgDocument(legend(), 'The shades of the posteriors, from 1 to 0.00001'),
      1,
      1,
    );
  }

  /** Without `trace` there is no sentence. */
  show(trace?: () => Promise<Pruning>): void {
    this.trace = trace;
    byId('charts').classList.add('stale');
    this.schedule();
  }

  private async update(): Promise<void> {
    const { trace } = this;
    const found = await (trace?.().catch(sentenceOf) ?? 'Type a sentence above.');
    if (trace !== this.trace) return;
    this.pruning = typeof found === 'string' ? undefined : found;
    byId('charts').classList.remove('stale');
    byId('legend').hidden = !this.pruning;
    for (const button of this.buttons) button.disabled = !this.pruning;
    if (typeof found !== 'string') return this.draw(found);
    byId('levels').replaceChildren();
    this.box.replaceChildren(note(found));
  }

  private draw(pruning: Pruning): void {
    const charts = chartsOf(pruning);
    const enlarge = (place: number): void => {
      const { name, cells } = charts.at((this.chosen = place))!;
      const label = `The posterior of every bracket: ${name}`;
      showPicture(this.box, svgDocument(triangle(pruning.words, cells), label), 1, 1.35);
    };
    enlarge(Math.max(this.chosen, -charts.length));
    const options = charts.map(({ name, count = 'the chosen tree', cells }, i) => {
      const place = i - charts.length;
      const picture = svgElement(
        svgDocument(triangle(pruning.words, cells, { isThumbnail: true }), name),
      );
      picture.ariaHidden = 'true';
      const onchange = (): void => enlarge(place);
      const radio = make('input', {
        type: 'radio',
        name: 'level',
        checked: place === this.chosen,
        onchange,
      });
      return make(
        'label',
        {},
        picture,
        make('b', {}, radio, name),
        make('span', { className: 'note' }, count),
      );
    });
    byId('levels').replaceChildren(...options);
  }
}
