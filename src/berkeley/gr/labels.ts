/** Labels as the Berkeley Parser spells them. */
import type { LatentModel } from '../../grammar/model.js';

/** Whether the symbol holds only some of a phrase's children. */
export function isPartial(name: string): boolean {
  return name.startsWith('@') && name !== '@';
}

/** Without what the trainer adds to a phrase's name to keep it apart from a tag's. */
export function unmarked(name: string): string {
  return name.endsWith('^g') ? name.slice(0, -2) : name;
}

/** By symbol. */
export function berkeleyNames({ berkeley, backbone }: LatentModel): string[] {
  return (
    berkeley?.names ??
    backbone.labels.map((label, s) => (backbone.partial[s] ? `@${label}` : label))
  );
}

/** `NP-SBJ`, `NP=2` and `NP^S` are `NP`. A mark that opens a label, as in `-LRB-`, never cuts it. */
export function plainLabel(label: string): string {
  if (!/[-=^]/.test(label)) return label;
  const cuts = ['-', '=', '^'].map((mark) => label.indexOf(mark)).filter((cut) => cut > 0);
  return label.slice(0, Math.min(label.length, ...cuts));
}
