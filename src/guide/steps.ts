/** The order in which a recurrent layer takes the words of several sentences: see kernels/network/recurrence.ts. */

export interface Steps {
  /** The sentences, longest first. The word `t` of sentence `s` has the row `starts[t] + s`. */
  sentences: (readonly string[])[];
  /** By step, its first row; and at last the number of rows. */
  starts: number[];
  /** By row. */
  forms: string[];
}

export function stepsOf(given: readonly (readonly string[])[]): Steps {
  const sentences = given.toSorted((a, b) => b.length - a.length);
  const starts = [0];
  const forms: string[] = [];
  for (let t = 0; t < sentences[0].length; t++) {
    for (let s = 0; s < sentences.length && t < sentences[s].length; s++)
      forms.push(sentences[s][t]);
    starts.push(forms.length);
  }
  return { sentences, starts, forms };
}
