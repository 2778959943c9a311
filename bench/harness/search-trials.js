/** What the parts need that run searches in this process. */
import { readFileSync } from 'node:fs';
import { decodeModel } from '../../dist/grammar/model-file.js';

export const readModel = (path) => decodeModel(new Uint8Array(readFileSync(path)));

export function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
