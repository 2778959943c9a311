/** Text for the workbench that is pasted into its dialog, or anywhere on its tab. */
import { byId } from '../page/dom.js';
import { divertLongPastes } from '../page/long-pastes.js';

/** `isOpen` tells whether the tab is shown. */
export function acceptPastes(isOpen: () => boolean, onText: (text: string) => void): void {
  const dialog = byId<HTMLDialogElement>('paste-dialog');
  const area = byId<HTMLTextAreaElement>('paste-text');
  const take = (text: string): void => {
    dialog.close();
    area.value = '';
    if (text.trim() !== '') onText(text);
  };
  byId('paste').onclick = () => dialog.showModal();
  byId('paste-add').onclick = () => take(area.value);
  byId('paste-cancel').onclick = () => dialog.close();
  divertLongPastes(area, take);
  document.onpaste = ({ target, clipboardData }) => {
    const isTyping = (target as Element).closest('input, textarea') !== null;
    if (isOpen() && !isTyping) take(clipboardData?.getData('text/plain') ?? '');
  };
}
