/** Zooming and dragging a picture within its stage, by mouse and by touch. */
import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import type { Size } from '../../draw/tree/fit.js';
import type { Box } from '../../draw/tree/paint.js';

/** Between a picture that fits and the stage's edges, in pixels. */
export const PADDING = 8;
/** So many pixels of the picture always stay on the stage. */
const KEPT = 60;
const SCALES: [number, number] = [0.02, 5];

export class Viewport {
  /** The picture's own size. */
  private picture: Size = { width: 0, height: 0 };
  /** The stage, as d3 holds it. */
  private readonly target: Selection<HTMLElement, unknown, null, undefined>;
  /** A plain wheel scrolls the page. A pinch on a touchpad comes as a wheel with Ctrl. */
  private readonly behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent(SCALES)
    .clickDistance(4)
    .touchable(true)
    .filter((event: MouseEvent) =>
      event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button,
    )
    .wheelDelta(({ deltaY, deltaMode }: WheelEvent) =>
      clamp(-deltaY * (deltaMode ? 0.1 : 0.01), -0.3, 0.3),
    )
    .constrain((transform) => this.constrained(transform));

  /** `layer` holds the picture. */
  constructor(
    private readonly stage: HTMLElement,
    layer: SVGElement,
  ) {
    this.letPageScroll();
    this.behaviour.on('zoom', ({ transform }: D3ZoomEvent<HTMLElement, unknown>) => {
      layer.setAttribute('transform', transform.toString());
      stage.classList.toggle('whole', this.isWhole);
    });
    this.target = select(stage).call(this.behaviour).on('dblclick.zoom', null);
    stage.addEventListener('wheel', (event) => {
      if (this.isWhole || Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return;
      event.preventDefault();
      this.moveBy(-event.deltaX, 0);
    });
  }

  /** The room for a picture that fits. */
  get room(): Size {
    return {
      width: this.stage.clientWidth - 2 * PADDING,
      height: this.stage.clientHeight - 2 * PADDING,
    };
  }

  /** Whether all of the picture is in view. */
  get isWhole(): boolean {
    const { x, y, k } = this.transform;
    const { clientWidth, clientHeight } = this.stage;
    return (
      x > -1 &&
      y > -1 &&
      x + k * this.picture.width < clientWidth + 1 &&
      y + k * this.picture.height < clientHeight + 1
    );
  }

  /** Centres a new picture. If it is too large, its top is shown, around `middle`. */
  open(picture: Size, k: number, middle: number): void {
    this.picture = picture;
    const { width, height } = this.room;
    const x = width / 2 - k * (k * picture.width > width + 1 ? middle : picture.width / 2);
    this.set(this.tidied(PADDING + x, PADDING + Math.max(0, (height - k * picture.height) / 2), k));
  }

  /** Shows a changed picture at the same scale, with its point `now` near where the point `before` was. */
  follow(picture: Size, before: Pick<Box, 'x' | 'y'>, now: Pick<Box, 'x' | 'y'>): void {
    this.picture = picture;
    const { x, y, k } = this.transform;
    this.set(this.tidied(x + k * (before.x - now.x), y + k * (before.y - now.y), k));
  }

  zoomBy(factor: number): void {
    this.behaviour.scaleBy(this.target, factor);
  }

  /** In pixels of the screen. */
  moveBy(x: number, y: number): void {
    this.behaviour.translateBy(this.target, x / this.transform.k, y / this.transform.k);
  }

  /** Moves as little as will bring this part of the picture into view, or else its start. */
  bringIntoView({ x, y, width, height }: Box): void {
    const { transform, room } = this;
    const shift = (start: number, size: number, most: number): number =>
      Math.max(PADDING - start, Math.min(0, PADDING + most - start - transform.k * size));
    this.moveBy(
      shift(transform.applyX(x), width, room.width),
      shift(transform.applyY(y), height, room.height),
    );
  }

  get transform(): ZoomTransform {
    return zoomTransform(this.stage);
  }

  private set(transform: ZoomTransform): void {
    this.behaviour.transform(this.target, transform);
  }

  /** A side that fits is wholly in view, and one that does not fills the stage. */
  private tidied(x: number, y: number, k: number): ZoomTransform {
    const { room, picture } = this;
    const within = (start: number, spare: number): number =>
      PADDING + clamp(start - PADDING, Math.min(0, spare), Math.max(0, spare));
    return zoomIdentity
      .translate(
        within(x, room.width - k * picture.width),
        within(y, room.height - k * picture.height),
      )
      .scale(k);
  }

  private constrained({ x, y, k }: ZoomTransform): ZoomTransform {
    const { stage, picture } = this;
    return zoomIdentity
      .translate(
        clamp(x, KEPT - k * picture.width, stage.clientWidth - KEPT),
        clamp(y, KEPT - k * picture.height, stage.clientHeight - KEPT),
      )
      .scale(k);
  }

  /** While the whole picture is in view, one finger that moves up or down scrolls the page. */
  private letPageScroll(): void {
    let start: Touch | undefined;
    let scrolls: boolean | undefined;
    const options = { capture: true, passive: true };
    const begin = ({ touches }: TouchEvent): void => {
      [start, scrolls] = [touches[0], this.isWhole && touches.length === 1 ? undefined : false];
    };
    const move = (event: TouchEvent): void => {
      const [{ clientX, clientY }] = event.touches;
      scrolls ??= Math.abs(clientY - start!.clientY) > Math.abs(clientX - start!.clientX);
      if (scrolls) event.stopImmediatePropagation();
    };
    this.stage.addEventListener('touchstart', begin, options);
    this.stage.addEventListener('touchmove', move, options);
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
