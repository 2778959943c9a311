import { describe, expect, test } from 'vitest';
import { pathOf, probability } from '../../../src/lexicalized/backoff.js';
import { LEFT, RIGHT } from '../../../src/lexicalized/dependency/distance.js';
import {
  countDependencies,
  GO,
  STOP,
  stopContext,
} from '../../../src/lexicalized/dependency/model.js';

/** "a very tall tree fell down", with a tag for each word. */
const words = [0, 1, 2, 3, 4, 5].map((tag) => ({ tag, key: tag, lowerKey: tag }));
const heads = [4, 3, 4, 5, 0, 5];

/** The decisions that were counted for a word on one side, by bin. */
function decisions(kind, word, side) {
  const { stops } = countDependencies([{ words, heads }], kind, words.length);
  return [0, 1, 2, 3].map((bin) => {
    const path = pathOf(stops, stopContext(words[word], side, bin));
    const isSeen = (outcome) => probability(stops, path, outcome, 0) > 0;
    return `${isSeen(GO) ? 'go' : ''}${isSeen(STOP) ? 'stop' : ''}`;
  });
}

describe('counting dependencies', () => {
  test('measures distance to the near edge of a dependent, outward from the head', () => {
    expect(decisions('val', 3, LEFT)).toEqual(['go', '', 'gostop', '']);
    expect(decisions('val', 3, RIGHT)).toEqual(['stop', '', '', '']);
    expect(decisions('val', 4, LEFT)).toEqual(['go', '', 'stop', '']);
    expect(decisions('val', 4, RIGHT)).toEqual(['go', 'stop', '', '']);
  });

  test('knows no distance in DEP-BASIC', () => {
    expect(decisions('basic', 4, RIGHT)).toEqual(['gostop', '', '', '']);
  });
});
