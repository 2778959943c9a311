/** The picture of pruning, which is drawn anew once the typing pauses. */
import { pruningToSvg } from '../draw/draw.js';
import type { Pruning } from '../draw/pruning-svg.js';
import { byId, note, sentenceOf, showPicture } from './dom.js';
import { saveButton } from './save.js';

const PAUSE = 250;
/** A row is laid out this much wider than its box and then shrunk, so a phone holds two. */
const SHRINK = 0.8;
const LEAST_ROW = 540;

export class PruningCard {
  private readonly box = byId('pruning');
  private pruning: Pruning | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private width = 0;
  private readonly buttons = (['svg', 'png'] as const).map((ending) =>
    saveButton(`pruning-${ending}`, `pruning.${ending}`, () => pruningToSvg(this.pruning!)),
  );

  constructor() {
    addEventListener('resize', () => this.box.clientWidth !== this.width && this.draw());
  }

  /** Without `trace` there is no sentence. */
  show(trace?: () => Promise<Pruning>): void {
    clearTimeout(this.timer);
    this.box.classList.add('stale');
    const timer = (this.timer = setTimeout(() => {
      const settle = (pruning?: Pruning, ...notes: Node[]): void => {
        if (timer !== this.timer) return;
        this.pruning = pruning;
        this.box.classList.remove('stale');
        this.box.replaceChildren(...notes);
        this.draw();
      };
      if (!trace) return settle();
      trace().then(settle, (error: unknown) => settle(undefined, note(sentenceOf(error))));
    }, PAUSE));
  }

  private draw(): void {
    const { box, pruning } = this;
    for (const button of this.buttons) button.disabled = !pruning;
    if (!pruning) return;
    const width = Math.round(Math.max(LEAST_ROW, box.parentElement!.clientWidth / SHRINK));
    showPicture(box, pruningToSvg(pruning, { width }), 0.55, 1);
    this.width = box.clientWidth;
  }
}
