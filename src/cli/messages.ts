/** The one way for a message to reach the user: on standard error, with nothing that a terminal obeys. */
import { withoutRepeats } from '../base/warnings.js';

/** Every control character but the tab and the line ending. */
const CONTROLS = /(?![\t\n]|\r\n)\p{Cc}/gu;

/** The text with its control characters spelled out, as in `<U+001B>`. */
export function spellControls(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => `<U+${control.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`,
  );
}

export function say(message: string): void {
  console.error(spellControls(message));
}

/** An `onWarning` that says each warning once. Make one for a whole command. */
export function warningPrinter(): (message: string) => void {
  return withoutRepeats(say);
}
