/** Seeded transducers as `{arcs, finals}`: an arc is `[from, to, input, output, weight]`, 0 is epsilon. */

const below = (random, count) => Math.floor(random() * count);

/**
 * A small machine with epsilons on both tapes, cycles and ties. Half have negative arcs, which are
 * differences of potentials, so that no cycle is negative. Weights are multiples of `grain`.
 */
function smallMachine(random, symbols, grain) {
  const states = 1 + below(random, 5);
  const spread = below(random, 2) * 12;
  const potentials = Array.from({ length: states }, () => below(random, spread));
  const label = () => (random() < 0.2 ? 0 : 1 + below(random, symbols));
  const arcs = potentials.flatMap((potential, from) =>
    Array.from({ length: symbols + below(random, 3 * symbols) }, () => {
      const to = below(random, states);
      return [from, to, label(), label(), grain * (below(random, 10) + potential - potentials[to])];
    }),
  );
  const finals = potentials
    .map((_, state) => [state, grain * (below(random, 12) - 3)])
    .filter(() => random() < 0.7);
  return { arcs, finals };
}

/** Two or three machines, and an input of up to five symbols. */
export function smallCase(random, grain = 0.25) {
  const symbols = 2 + below(random, 2);
  return {
    machines: Array.from({ length: 2 + below(random, 2) }, () =>
      smallMachine(random, symbols, grain),
    ),
    input: Array.from({ length: below(random, 6) }, () => 1 + below(random, symbols)),
  };
}

/** Machines in which every state has two arcs for each of eight symbols. */
export function denseCascade(random, { machines, states, length }) {
  const weight = () => below(random, 64) / 16;
  const symbol = () => 1 + below(random, 8);
  const machine = () => ({
    arcs: Array.from({ length: 16 * states }, (_, i) => [
      i >> 4,
      below(random, states),
      1 + (i % 8),
      symbol(),
      weight(),
    ]),
    finals: Array.from({ length: states }, (_, state) => [state, weight()]),
  });
  return {
    machines: Array.from({ length: machines }, machine),
    input: Array.from({ length }, symbol),
  };
}

/** A speller: edits, then a loop over a lexicon of made-up words. The input has a typo in most words. */
export function spellingCascade(random, { words, length }) {
  const letter = () => 1 + below(random, 26);
  const labels = Array.from({ length: 27 }, (_, label) => label);
  const edits = labels.flatMap((x) => labels.map((y) => [0, 0, x, y, x === y ? 0 : 4])).slice(1);
  const lexicon = Array.from({ length: words }, () =>
    Array.from({ length: 4 + below(random, 6) }, letter),
  );
  const [states, arcs] = [new Map(), []];
  lexicon.forEach((word, rank) => {
    const end = word.reduce((from, next) => {
      const key = from * 27 + next;
      if (!states.has(key)) arcs.push([from, states.set(key, states.size + 1).size, next, 0, 0]);
      return states.get(key);
    }, 0);
    arcs.push([end, 0, 0, 27 + rank, Math.round(4 * Math.log(rank + 2)) / 4]);
  });
  const text = Array.from({ length }, () => lexicon[below(random, words)]).flat();
  return {
    machines: [edits, arcs].map((arcs) => ({ arcs, finals: [[0, 0]] })),
    input: text.map((typed) => (random() < 0.15 ? letter() : typed)),
  };
}

/** In OpenFst's text format, with each state's arcs in the order of their inputs. */
export function toText({ arcs, finals }, name = (label) => (label === 0 ? '<eps>' : `s${label}`)) {
  const lines = arcs
    .toSorted((a, b) => a[0] - b[0] || a[2] - b[2])
    .map(([from, to, input, output, weight]) => [from, to, name(input), name(output), weight]);
  return [...lines, ...finals].map((fields) => `${fields.join('\t')}\n`).join('');
}
