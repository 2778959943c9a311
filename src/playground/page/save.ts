/** Saving files and copying text. A PNG is drawn by the browser, with the machine's own fonts. */
import { pngScale } from '../../draw/png-scale.js';
import { showAlert } from './alert.js';
import { byId, make } from './dom.js';

/** How long a button says that it has copied, in milliseconds. */
const CONFIRMATION = 1500;

export const svgFile = (svg: string): Blob => new Blob([svg], { type: 'image/svg+xml' });

/** A click while the action runs is passed over, and a failure gets an alert. */
function actionButton(
  id: string,
  action: (button: HTMLButtonElement) => Promise<void>,
): HTMLButtonElement {
  const button = byId<HTMLButtonElement>(id);
  let isRunning = false;
  button.onclick = async () => {
    if (isRunning) return;
    isRunning = true;
    try {
      await action(button);
    } catch (error) {
      showAlert(error);
    }
    isRunning = false;
  };
  return button;
}

export function saveButton(
  id: string,
  name: string,
  contents: () => Blob | Promise<Blob>,
): HTMLButtonElement {
  return actionButton(id, async () => {
    const blob = await contents();
    // With no type, a browser may take the file for text and add an ending of its own.
    const href = URL.createObjectURL(
      blob.slice(0, blob.size, blob.type || 'application/octet-stream'),
    );
    make('a', { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

export function copyButton(id: string, text: () => string): HTMLButtonElement {
  const label = byId(id).textContent;
  return actionButton(id, async (button) => {
    await copy(text());
    button.style.minWidth = `${button.offsetWidth}px`;
    button.textContent = 'Copied';
    setTimeout(() => (button.textContent = label), CONFIRMATION);
  });
}

/** A page on plain HTTP has no `navigator.clipboard`, and an embedded one may be refused it. */
async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const supply = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', supply);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', supply);
    if (!isCopied) throw new Error('this browser does not let the page copy');
  }
}

export async function pngFile(svg: string): Promise<Blob> {
  const scale = pngScale(svg);
  const image = make('img', { src: URL.createObjectURL(svgFile(svg)) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const [width, height] = [image.width, image.height].map((side) => Math.round(side * scale));
  const canvas = make('canvas', { width, height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, width, height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (png) return png;
  throw new Error('this browser cannot make so large a PNG; save it as SVG');
}
