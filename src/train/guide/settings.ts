/** The guide's size and its rates, by the options and the size of the treebank. Chosen on masc/dev. */
import type { GuideShape } from '../../grammar/guide.js';
import type { GuideRates } from './job.js';

export interface GuideSettings extends Pick<
  GuideShape,
  'embedding' | 'hidden' | 'layers' | 'span'
> {
  /** Passes over the treebank. */
  epochs: number;
  /** A batch is closed when it has this many rows. */
  batchRows: number;
  /** Of learning and dropout. */
  rates: GuideRates;
}

const SMALL: GuideSettings = {
  ...{ embedding: 64, hidden: 64, layers: 1, span: 64, epochs: 3, batchRows: 250 },
  rates: {
    ...{ learning: 0.009, headLearning: 0.027, embeddingLearning: 0.01, momentum: 0.7 },
    ...{ dropout: 0.15, wordDropout: 1, decay: 0.06 },
  },
};

/** From this many words on, the small guide gets one more epoch, since it is far from overfitting. */
const MANY_WORDS = 200_000;

/** Fewer cycles than this mean that a quick run is wanted, so the small guide trains quicker too. */
const FULL_CYCLES = 5;
const QUICK: GuideSettings = {
  ...{ embedding: 48, hidden: 48, layers: 1, span: 48, epochs: 2, batchRows: 120 },
  rates: { ...SMALL.rates, dropout: 0.08, decay: 0.04 },
};

const LARGE: GuideSettings = {
  ...{ embedding: 64, hidden: 128, layers: 2, span: 192, epochs: 13, batchRows: 500 },
  rates: {
    ...{ learning: 0.002, headLearning: 0.002, embeddingLearning: 0.006, momentum: 0.9 },
    ...{ dropout: 0.25, wordDropout: 2, decay: 0.03 },
  },
};

/** A small treebank gets more epochs, up to a limit, so that there are about this many steps. */
const LEAST_STEPS = 180;
const MOST_EPOCHS = 20;

/** The small guide's rates are for a run of this many steps. */
const USUAL_STEPS = 800;

/** A longer run does best with smaller steps, and has too many words to overfit as much. */
function ratesFor(steps: number, rates: GuideRates): GuideRates {
  const factor = Math.min(1, USUAL_STEPS / steps) ** 0.3;
  return {
    ...rates,
    learning: factor * rates.learning,
    headLearning: factor * rates.headLearning,
    embeddingLearning: factor * rates.embeddingLearning,
    dropout: factor * rates.dropout,
    decay: factor * rates.decay,
  };
}

/** `cycles` is null if it is not known yet. */
export function guideSettings(
  size: 'small' | 'large',
  words: number,
  cycles: number | null,
): GuideSettings {
  const isQuick = cycles !== null && cycles < FULL_CYCLES;
  const settings = size === 'large' ? LARGE : isQuick ? QUICK : SMALL;
  const { batchRows, rates } = settings;
  const least = Math.min(MOST_EPOCHS, (LEAST_STEPS * batchRows) / words);
  const usual = settings.epochs + (settings === SMALL && words >= MANY_WORDS ? 1 : 0);
  const epochs = Math.ceil(Math.max(usual, least));
  const steps = (epochs * words) / batchRows;
  return { ...settings, epochs, rates: size === 'large' ? rates : ratesFor(steps, rates) };
}
