/** Approximate factoring at the paper's scale, on seeded problems shaped like a lexicalized grammar. */
import { number, print, printTable, seconds } from '../../harness/markdown.js';

export const title = 'Approximate factoring';

const [RULES, TAGS, WORDS] = [12_000, 45, 20_000];

/** Rules, tags and words follow Zipf's law. A cost has a part for each, and one that does not factor. */
async function lexicalizedRules(count) {
  const { mix, randomFrom, uniformAt } = await import('../../../dist/base/random.js');
  const random = randomFrom(1);
  const zipf = (size) => Math.floor((size + 1) ** random()) - 1;
  return Array.from({ length: count }, () => {
    const rule = zipf(RULES);
    const tags = (mix(2, rule) % TAGS) * TAGS + zipf(TAGS);
    const words = Math.floor(zipf(WORDS) ** 0.6) * WORDS + Math.floor(zipf(WORDS) ** 0.6);
    const factored = 5 * uniformAt(3, rule) + 4 * uniformAt(4, tags) + 6 * uniformAt(tags, words);
    const features = [`rule ${rule}`, `words ${tags} ${words}`, `tags ${tags}`, 'bias'];
    return { cost: factored + 3 * random(), features, projections: features.slice(0, 2) };
  });
}

export async function run(bench) {
  const { factorByFeatures, factorCosts } = await import('../../../dist/factoring.js');
  const [large, small] = bench.quick ? [5000, 500] : [870_000, 40_000];
  const configurations = await lexicalizedRules(large);
  const trials = [
    ['4, 1-norm', small, (given) => factorCosts(given)],
    ['4, ∞-norm', small, (given) => factorCosts(given, { norm: Infinity })],
    ['5, 1-norm, C = 10', small, (given) => factorCosts(given, { penalty: 10 })],
    ['8, C = 10', large, (given) => factorByFeatures(given, { penalty: 10 })],
  ];
  const rows = [];
  for (const [equation, size, solve] of trials) {
    const before = process.cpuUsage();
    const { costs, weights, ...fit } = await solve(configurations.slice(0, size));
    const { user, system } = process.cpuUsage(before);
    const unknowns = (costs ?? [weights]).reduce((sum, named) => sum + named.size, 0);
    rows.push({ equation, size, unknowns, ...fit, cpu: (user + system) / 1e6 });
  }
  print('Seeded costs of lexicalized rules. A time is that of one call of the library.');
  printTable(rows, {
    Equation: (row) => row.equation,
    Configurations: (row) => number(row.size),
    Unknowns: (row) => number(row.unknowns),
    'Mean gap': (row) => number(row.meanGap, 3),
    'Largest gap': (row) => number(row.largestGap, 3),
    Violations: (row) => number(row.violations),
    'CPU time': (row) => seconds(row.cpu),
  });
  return rows;
}
