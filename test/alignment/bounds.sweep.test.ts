import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sumOfPairs } from '../../src/alignment/block.js';
import { Lattice } from '../../src/alignment/lattice.js';
import { roundUp, encodeProblem } from '../../src/alignment/problem.js';
import { pairHeuristic, pairwiseBound } from '../../src/alignment/projections.js';
import { quickAlignment } from '../../src/alignment/quick-alignment.js';
import { AlignmentSolver } from '../../src/alignment/solve.js';
import { distributeSurcharges } from '../../src/alignment/surcharges.js';
import { SubgradientAscent } from '../../src/alignment/subgradient.js';
import { tripleHeuristic, Tubes } from '../../src/alignment/tubes.js';
import { Workspace } from '../../src/alignment/workspace.js';
import { builtInMatrix } from '../../src/alignment/built-in-matrices.js';
import { randomFrom } from '../../src/base/random.js';
import { alignmentCases, allNodes, completions, family } from '../oracles/alignment.js';
import { sweepSize } from '../sweep.js';

function workspace(sequences, scoring) {
  const problem = encodeProblem(
    sequences.map((residues) => ({ name: '', residues })),
    scoring,
  );
  return new Workspace(problem, { maxMegabytes: 32 });
}

/** The costs as the search counts them. */
function shifted({ alphabet, costs }) {
  return (x, y) => costs[alphabet.indexOf(x) * alphabet.length + alphabet.indexOf(y)];
}

function triples(space, best, steps) {
  const tubes = Tubes.of(space);
  if (steps > 0 && tubes.triples.length > 1) {
    const narrow = tubes.narrow(best);
    distributeSurcharges(space, narrow);
    new SubgradientAscent(space).run(narrow, best.cost, steps);
  }
  return tripleHeuristic(space, tubes.whole(best));
}

const HEURISTICS = {
  pairs: (space) => pairHeuristic(space),
  triples: (space, best) => triples(space, best, 0),
  'tightened triples': (space, best) => triples(space, best, 10),
};

test.each(Object.entries(HEURISTICS))(
  'the bound from %s is admissible, and leads to the optimum',
  (name, heuristic) => {
    const property = fc.property(
      alignmentCases(3, 5),
      fc.nat(40),
      ({ sequences, scoring }, excess) => {
        const space = workspace(sequences, scoring);
        const { problem } = space;
        const after = completions(sequences, shifted(problem));
        const before = completions(
          sequences.map((one) => [...one].reverse().join('')),
          shifted(problem),
        );
        const optimum = after(sequences.map(() => 0));
        const quick = quickAlignment(space);
        const best = { ...quick, cost: quick.cost + excess * problem.unit };
        const lattice = new Lattice(space, heuristic(space, best));

        // A tube may rule out the nodes that no good alignment visits.
        const through = (node) =>
          after(node) + before(node.map((at, s) => sequences[s].length - at));
        const nodes = allNodes(sequences).filter(
          (node) => name === 'pairs' || through(node) <= best.cost,
        );
        expect(nodes.filter((node) => lattice.bound(node) > after(node))).toEqual([]);

        const { block, lowerBound } = lattice.search({ upperBound: best.cost + problem.unit });
        expect([sumOfPairs(problem, block), lowerBound]).toEqual([optimum, optimum]);
        expect(lattice.search({ upperBound: optimum }).lowerBound).toBe(optimum);
        expect(
          lattice.search({ upperBound: best.cost + problem.unit, beam: 1 }).lowerBound,
        ).toBeLessThanOrEqual(optimum);
      },
    );
    fc.assert(property, { seed: 2, numRuns: sweepSize({ few: 6, all: 70 }) });
  },
);

test('one tube at a time gives the same bound at the start as all together', () => {
  const space = workspace(family(randomFrom(2), 5, 30, 0.6), {
    matrix: builtInMatrix('pam250'),
    gap: 8,
    gapGap: 3,
  });
  const best = quickAlignment(space);
  const together = new Lattice(space, triples(space, best, 0)).bound([0, 0, 0, 0, 0]);
  expect(Tubes.of(space).lowerBound(best)).toBe(roundUp(space.problem, together));
});

test('a search works at addresses past 2 GB', () => {
  const costs = [0, 2 ** 31].map((offset) => {
    const { problem } = workspace(family(randomFrom(3), 4, 40, 0.7), {
      matrix: builtInMatrix('pam250'),
      gap: 8,
      gapGap: 3,
    });
    const space = new Workspace(problem, { maxMegabytes: 2100 });
    space.heap.reserve(offset);
    const { best, proven, popped } = new AlignmentSolver(space).solve('triples');
    return { cost: best.cost, proven, popped };
  });
  expect(costs[1]).toEqual({ ...costs[0], proven: true });
});

test('the pairwise bound is the sum of the best alignments of the pairs', () => {
  const property = fc.property(alignmentCases(2, 4), ({ sequences, scoring }) => {
    const space = workspace(sequences, scoring);
    const bests = sequences.flatMap((a, i) =>
      sequences.slice(0, i).map((b) => completions([a, b], shifted(space.problem))([0, 0])),
    );
    expect(pairwiseBound(space)).toBe(bests.reduce((sum, cost) => sum + cost));
  });
  fc.assert(property, { seed: 3, numRuns: sweepSize({ few: 10, all: 40 }) });
});

test.each([0, 8])(
  'with gap against gap %i, tightening closes half of what triples leave',
  (gapGap) => {
    const space = workspace(family(randomFrom(1), 5, 50, 0.6), {
      matrix: builtInMatrix('blosum62'),
      gap: 6,
      gapGap,
    });
    const best = quickAlignment(space);
    const lattices = [pairHeuristic(space), triples(space, best, 0), triples(space, best, 40)].map(
      (one) => new Lattice(space, one),
    );
    const optimum = lattices[2].search({ upperBound: best.cost }).lowerBound;
    const [ofPairs, ofTriples, tightened] = lattices.map(
      (lattice) => optimum - lattice.bound([0, 0, 0, 0, 0]),
    );
    expect(ofTriples).toBeLessThan(ofPairs);
    expect(tightened).toBeLessThan(ofTriples / 2);
  },
);
