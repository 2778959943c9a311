/** The list of a sentence's best trees, each with its share and with how it differs from the first. */
import { byId, make, note } from '../page/dom.js';
import { percent } from '../page/wording.js';
import type { Difference } from './differences.js';

/** How many of a tree's differences are written out until it is chosen. */
const MOST_TOLD = 2;

function told(differences: Difference[]): HTMLElement[] {
  const lines = differences.map(({ words, claim }, i) =>
    make(
      'span',
      { className: i < MOST_TOLD ? '' : 'further' },
      '“',
      make('bdi', {}, words),
      `” ${claim}.`,
    ),
  );
  const more = differences.length - MOST_TOLD;
  return more > 0 ? [...lines, make('span', { className: 'more' }, `And ${more} more.`)] : lines;
}

export function showAlternatives(
  trees: { share: number; differences: Difference[] }[],
  chosen: number,
  choose: (rank: number) => void,
): void {
  const rows = trees.map(({ share, differences }, rank) => {
    const onchange = (): void => choose(rank);
    const bar = make('span', { className: 'share' });
    bar.style.setProperty('--share', `${100 * share}%`);
    return make(
      'label',
      {},
      make('input', { type: 'radio', name: 'alternative', checked: rank === chosen, onchange }),
      make('b', {}, percent(share)),
      bar,
      make(
        'span',
        { className: 'claims' },
        ...(rank === 0 ? ['The best tree.'] : told(differences)),
      ),
    );
  });
  byId('alternatives').replaceChildren(...rows);
  byId('alternatives-note').hidden = false;
}

export function showNoAlternatives(reason = ''): void {
  byId('alternatives').replaceChildren(note(reason));
  byId('alternatives-note').hidden = true;
}
