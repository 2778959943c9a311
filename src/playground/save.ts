/** Saving pictures as files. A PNG is drawn by the browser, with the machine's own fonts. */
import { pngScale } from '../draw/png-scale.js';
import { byId, make, sentenceOf } from './dom.js';

const SVG = { type: 'image/svg+xml' };

const FILES = {
  svg: (svg: string) => new Blob([svg], SVG),
  png: pngOf,
  tex: (latex: string) => new Blob([latex], { type: 'application/x-tex' }),
};

/** The button saves what `contents` gives as `name`, whose ending says how. */
export function saveButton(
  id: string,
  name: `${string}.${keyof typeof FILES}`,
  contents: () => string,
): HTMLButtonElement {
  const save = async (): Promise<void> => {
    const href = URL.createObjectURL(await FILES[name.slice(-3) as keyof typeof FILES](contents()));
    make('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  const button = byId<HTMLButtonElement>(id);
  button.onclick = () =>
    save().catch((error: unknown) => (byId('error').textContent = sentenceOf(error)));
  return button;
}

async function pngOf(svg: string): Promise<Blob> {
  const scale = pngScale(svg);
  const image = make('img', { src: URL.createObjectURL(FILES.svg(svg)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const [width, height] = [image.width, image.height].map((side) => Math.round(side * scale));
  const canvas = make('canvas', { width, height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, width, height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (png) return png;
  throw new Error('this browser cannot make so large a PNG; save it as SVG');
}
