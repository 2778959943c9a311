/** The files that a user picks, or drops anywhere on the page, with those in any folders. */
import type { FileSource } from '../worker/read-file.js';
import { showAlert } from './alert.js';
import { byId } from './dom.js';

/** What archives, file managers and Word leave in a folder, and notes that are no part of a corpus. */
const LEFT_BEHIND =
  /^(?:\.|~\$|(?:readme|licen[cs]e|copying)\b|(?:__MACOSX|Thumbs\.db|desktop\.ini)$)|~$/i;

/** Gives the wanted files in order, or says that there are none. */
function deliver(files: FileSource[], onFiles: (files: FileSource[]) => void): void {
  const isWanted = ({ name }: FileSource): boolean =>
    !name
      .split('/')
      .slice(1)
      .some((part) => LEFT_BEHIND.test(part));
  const wanted = files
    .filter(isWanted)
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  if (wanted.length > 0) onFiles(wanted);
  else showAlert(new Error('that folder has no file to read'));
}

/** The button opens the hidden picker. */
export function pickFiles(
  buttonId: string,
  pickerId: string,
  onFiles: (files: FileSource[]) => void,
): void {
  const picker = byId<HTMLInputElement>(pickerId);
  byId(buttonId).onclick = () => picker.click();
  picker.onchange = () => {
    const files = [...picker.files!].map((blob) => ({
      name: blob.webkitRelativePath || blob.name,
      blob,
    }));
    picker.value = '';
    if (files.length > 0) deliver(files, onFiles);
  };
}

export function acceptDrops(onFiles: (files: FileSource[]) => void): void {
  const hasFiles = (event: DragEvent): boolean => !!event.dataTransfer?.types.includes('Files');
  const invite = (isOver: boolean): boolean => document.body.classList.toggle('dropping', isOver);
  document.ondragover = (event) => void (invite(hasFiles(event)) && event.preventDefault());
  document.ondragleave = (event) => void (event.relatedTarget ?? invite(false));
  document.ondrop = (event) => {
    invite(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    // The items can be read only while the event lasts.
    const found = [...event.dataTransfer!.items].map((item): Promise<FileSource[]> => {
      const [entry, blob] = [item.webkitGetAsEntry(), item.getAsFile()];
      if (entry?.isDirectory) return filesUnder(entry);
      return Promise.resolve(blob ? [{ name: blob.name, blob }] : []);
    });
    Promise.all(found).then((lists) => deliver(lists.flat(), onFiles), showAlert);
  };
}

async function filesUnder(entry: FileSystemEntry): Promise<FileSource[]> {
  if (entry.isFile) {
    const blob = await new Promise<File>((...settle) =>
      (entry as FileSystemFileEntry).file(...settle),
    );
    return [{ name: entry.fullPath.slice(1), blob }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const lists: FileSource[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (batch.length === 0) return lists.flat();
    for (const inner of batch)
      if (!LEFT_BEHIND.test(inner.name)) lists.push(await filesUnder(inner));
  }
}
