/** A failure that belongs to no field, told at the foot of the window until it is dismissed. */
import { byId } from './dom.js';
import { sentenceOf } from './wording.js';

export function showAlert(error: unknown): void {
  byId('alert-text').textContent = sentenceOf(error);
  byId('alert').hidden = false;
  byId('dismiss').onclick = hideAlert;
}

export function hideAlert(): void {
  byId('alert').hidden = true;
}
