/** Figures that others measured, to stand beside ours. No run produces or changes them. */

export const PAPER = 'Petrov and Klein 2007';

/** The paper's Table 1, on the sentences of up to 40 words in section 22 of the Penn Treebank. */
export const TABLE_1 = {
  sentences: 1578,
  columns: [
    {
      ...{ cycles: 0, symbols: 98, rules: 3700 },
      minutes: { unpruned: 52, xBar: 8, lossless: 6, lossy: 6 },
      f1: { lossless: 64.8, lossy: 64.3 },
    },
    {
      ...{ cycles: 2, symbols: 219, rules: 19_600 },
      minutes: { unpruned: 99, xBar: 14, lossless: 10, lossy: 8 },
      f1: { lossless: 85.2, lossy: 84.7 },
    },
    {
      ...{ cycles: 4, symbols: 498, rules: 126_100 },
      minutes: { unpruned: 288, xBar: 30, lossless: 12, lossy: 9 },
      f1: { lossless: 89.7, lossy: 89.4 },
    },
    {
      ...{ cycles: 6, symbols: 1140, rules: 531_200 },
      minutes: { unpruned: 1612, xBar: 111, lossless: 15, lossy: 10 },
      f1: { lossless: 91.2, lossy: 91.1 },
    },
  ],
};

/** The paper's own rows of its Table 4. Its treebanks are not ours. */
export const TABLE_4 = {
  English: { upTo40: { precision: 90.7, recall: 90.5 }, all: { precision: 90.2, recall: 89.9 } },
  German: { upTo40: { precision: 80.8, recall: 80.7 }, all: { precision: 80.1, recall: 80.1 } },
  Chinese: { upTo40: { precision: 86.9, recall: 85.7 }, all: { precision: 84.8, recall: 81.9 } },
};

/** The Berkeley Parser 1.7 on our treebanks, as recorded in the README that comes with the data. */
export const BERKELEY_BASELINES = {
  English: { cycles: 5, cpu: 3790, all: { f1: 84.13 } },
  German: { cycles: 4, cpu: 464, all: { f1: 79.28 } },
  Chinese: { cycles: 3, all: { f1: 68.68 } },
};

/** The paper's Table 2: precision, recall, F1 and exact match. */
export const TABLE_2 = {
  'Viterbi derivation': [89.6, 89.4, 89.5, 37.4],
  Random: [87.6, 87.7, 87.7, 16.4],
  'Precision (sampled)': [91.1, 88.1, 89.6, 21.4],
  'Recall (sampled)': [88.2, 91.3, 89.7, 21.5],
  'F1 (sampled)': [90.2, 89.3, 89.8, 27.2],
  'Exact (sampled)': [89.5, 89.5, 89.5, 25.8],
  'Exact (non-sampled)': [90.8, 90.8, 90.8, 41.7],
  'Exact/F1 (oracle)': [95.3, 94.4, 95.0, 63.9],
  Variational: [90.7, 90.9, 90.8, 41.4],
  'Max-rule-sum': [90.5, 91.3, 90.9, 40.4],
  'Max-rule-product': [91.2, 91.1, 91.2, 41.4],
};
