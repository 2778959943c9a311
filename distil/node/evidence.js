/** Finds the powers of a guide's evidence that give the best F1, by a pattern search. */
import { evaluate } from '../../dist/eval/evaluate.js';
import { SentenceParser } from '../../dist/latent/sentence-parser.js';
import { wordsOf } from '../../dist/train/held-out.js';

/** The powers that move together. One at a time, the gains drown in the noise. */
const GROUPS = [['span'], ['label', 'unary'], ['tag'], ['lexicon', 'tagPrior']];
/** Each round tries every group this many times larger, and smaller. */
const FACTORS = [1.8, 1.4];
/** Quick, and wide enough to lose almost nothing. */
const SEARCH = { beam: 6, passes: [] };

/** @type {(evidence: object, names: string[], factor: number) => object} */
function scaled(evidence, names, factor) {
  const changed = names.map((name) => [name, Number((evidence[name] * factor).toFixed(2))]);
  return { ...evidence, ...Object.fromEntries(changed) };
}

/**
 * Each sentence is parsed under all the settings in turn, so that the network reads it only once.
 * @type {(model: object, trees: object[], settings: object[]) => number[]}
 */
export function scoreSettings(model, trees, settings) {
  const evidence = {};
  const parser = new SentenceParser({ ...model, guide: { ...model.guide, evidence } }, {}, SEARCH);
  const parses = trees.map((tree) =>
    settings.map((setting) => {
      Object.assign(evidence, setting);
      return parser.parse(wordsOf(tree)).tree;
    }),
  );
  return settings.map(
    (_, s) =>
      evaluate(
        trees,
        parses.map((each) => each[s]),
      ).all.f1,
  );
}

/** @type {(model: object, trees: object[], report: (f1: number, evidence: object) => void) => object} */
export function tuneEvidence(model, trees, report) {
  let { evidence } = model.guide;
  for (const factor of FACTORS) {
    const tried = GROUPS.flatMap((names) =>
      [factor, 1 / factor].map((f) => scaled(evidence, names, f)),
    );
    const [own, ...others] = scoreSettings(model, trees, [evidence, ...tried]);
    report(own, evidence);
    GROUPS.forEach((names, g) => {
      const [larger, smaller] = others.slice(2 * g);
      if (Math.max(larger, smaller) <= own) return;
      evidence = scaled(evidence, names, larger > smaller ? factor : 1 / factor);
    });
  }
  return evidence;
}
