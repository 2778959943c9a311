/** Whole products of transducers, built state by state, and shortest paths by relaxing until calm. */

/** `[from, to, input, output, weight]`. Label 0 is epsilon. */
type Arc = [State, State, number, number, number];
type State = number | string;

/** States of products are their parts' joined by commas. The start is all zeros. */
export interface Plain {
  arcs: Arc[];
  finals: [State, number][];
  start?: State;
}

export function chain(symbols: number[]): Plain {
  return {
    arcs: symbols.map((symbol, i) => [i, i + 1, symbol, symbol, 0]),
    finals: [[symbols.length, 0]],
  };
}

export function composed(a: Plain, b: Plain): Plain {
  const [arcsOfA, arcsOfB] = [a, b].map(arcsByState);
  const [finalsOfA, finalsOfB] = [new Map(a.finals), new Map(b.finals)];
  const start = `${a.start ?? 0},${b.start ?? 0}`;
  const product: Plain = { arcs: [], finals: [], start };
  const pairs = new Map([[start, [a.start ?? 0, b.start ?? 0]]]);
  for (const [from, [p, q]] of pairs) {
    const add = (pair: State[], ...rest: [number, number, number]) => {
      pairs.set(pair.join(), pair);
      product.arcs.push([from, pair.join(), ...rest]);
    };
    for (const [, to, input, output, weight] of arcsOfB(q))
      if (input === 0) add([p, to], 0, output, weight);
    for (const [, to, input, hidden, weight] of arcsOfA(p)) {
      if (hidden === 0) add([to, q], input, 0, weight);
      else
        for (const arc of arcsOfB(q))
          if (arc[2] === hidden) add([to, arc[1]], input, arc[3], weight + arc[4]);
    }
    if (finalsOfA.has(p) && finalsOfB.has(q))
      product.finals.push([from, finalsOfA.get(p) + finalsOfB.get(q)]);
  }
  return product;
}

function arcsByState({ arcs }: Plain): (state: State) => Arc[] {
  const lists = new Map<State, Arc[]>();
  for (const arc of arcs) lists.set(arc[0], [...(lists.get(arc[0]) ?? []), arc]);
  return (state) => lists.get(state) ?? [];
}

function outputsOf(machine: Plain): Plain {
  return {
    ...machine,
    arcs: machine.arcs.map(([from, to, , output, weight]) => [from, to, output, output, weight]),
  };
}

export const PRODUCTS = {
  compose: (machines: Plain[], input: number[]) => machines.reduce(composed, chain(input)),
  intersect: (machines: Plain[], input: number[]) =>
    machines.map((machine) => outputsOf(composed(chain(input), machine))).reduce(composed),
};

/** Each state's cheapest way to the end, where there is one. */
export function distances({ arcs, finals }: Plain): Map<State, number> {
  const known = new Map(finals);
  for (let isCalm = false; !isCalm;) {
    isCalm = true;
    for (const [from, to, , , weight] of arcs.toReversed()) {
      if (!(weight + known.get(to) < (known.get(from) ?? Infinity) - 1e-9)) continue;
      known.set(from, weight + known.get(to));
      isCalm = false;
    }
  }
  return known;
}

export function bestCost(machine: Plain): number {
  return distances(machine).get(machine.start ?? 0) ?? Infinity;
}

export function costOfOutput(machine: Plain, output: number[]): number {
  return bestCost(composed(machine, chain(output)));
}
