/**
 * Feature weights, none negative, with the least squared gaps, where an overestimate counts C
 * times. Exact coordinate descent, with momentum between sweeps; a sweep is linear in the problem's
 * size. Haghighi, DeNero and Klein 2007, equation 8.
 */
import { gapsOf, outOfTime, type FactoringProblem } from './problem.js';

export interface SquaresOptions {
  /** The paper's C. The default is its 10. */
  penalty?: number;
  /** It stops once ten sweeps lower the objective by less than this share. The default is 0.001. */
  tolerance?: number;
  /** A time limit. There is none by default. */
  maxSeconds?: number;
}

/** What a model of ours may ask for beyond the paper's equation. */
export interface SquaresVariant extends SquaresOptions {
  /** The least weight of each feature, at most 0; `-Infinity` leaves it free. All 0 by default. */
  lower?: Float64Array;
  /** By feature: the objective also holds its squared weight, this many times. All 0 by default. */
  ridge?: ArrayLike<number>;
  /** It stops after this many sweeps, with the weights that it has. */
  mostSweeps?: number;
}

export interface SquaresSolution {
  /** By feature. */
  weights: Float64Array;
  /** The weighted sum of the squared gaps. */
  objective: number;
  /** How many passes over the features it took. */
  sweeps: number;
}

/** The sweeps over which progress is measured. */
const WINDOW = 10;
const MOST_NEWTON_STEPS = 20;
/** An objective below this share of the first one is an exact fit, apart from rounding. */
const EXACT = 1e-24;

/** The problem by feature: feature `f` has the entries from `starts[f]` up to `starts[f + 1]`. */
interface Columns {
  starts: Int32Array;
  /** By entry, the configuration that has the feature. */
  configurations: Int32Array;
  /** By entry; all 1 if left out. */
  values?: Float64Array;
}

export function solveSquares(
  problem: FactoringProblem,
  options: SquaresVariant = {},
): SquaresSolution {
  const { penalty = 10, tolerance = 1e-3, maxSeconds = Infinity, mostSweeps = Infinity } = options;
  const deadline = performance.now() + 1000 * maxSeconds;
  const descent = new Descent(problem, penalty, options.lower, options.ridge);
  const objectives = [descent.objective()];
  const previous = new Float64Array(problem.featureCount);
  for (let run = 0; ; run++) {
    if (performance.now() > deadline) throw outOfTime(maxSeconds);
    const last = objectives[objectives.length - 1];
    descent.extrapolate(previous, run / (run + 3));
    descent.sweep();
    let objective = descent.objective();
    if (objective > last) {
      descent.moveTo(previous);
      [objective, run] = [last, -1];
    }
    const sweeps = objectives.push(objective) - 1;
    const settled =
      sweeps >= WINDOW && objectives[sweeps - WINDOW] - objective <= tolerance * objective;
    if (settled || sweeps >= mostSweeps || objective <= EXACT * objectives[0]) {
      return { weights: descent.weights, objective, sweeps };
    }
  }
}

/** The weights, with every configuration's gap kept in step. */
class Descent {
  readonly weights: Float64Array;
  private readonly gaps: Float64Array;
  private readonly columns: Columns;
  /** Common features first, so that they carry what they can: unseen configurations have only those. */
  private readonly order: Int32Array;

  constructor(
    private readonly problem: FactoringProblem,
    private readonly penalty: number,
    private readonly lower: Float64Array = new Float64Array(problem.featureCount),
    private readonly ridge: ArrayLike<number> = new Float64Array(problem.featureCount),
  ) {
    this.weights = new Float64Array(problem.featureCount);
    this.gaps = problem.costs.slice();
    const { starts } = (this.columns = columnsOf(problem));
    const size = (feature: number): number => starts[feature + 1] - starts[feature];
    this.order = Int32Array.from(this.weights.keys()).sort((f, g) => size(g) - size(f) || f - g);
  }

  objective(): number {
    const { gaps, penalty, weights, ridge } = this;
    const { importance } = this.problem;
    let sum = 0;
    for (let f = 0; f < weights.length; f++) sum += ridge[f] * weights[f] * weights[f];
    for (let a = 0; a < gaps.length; a++) {
      sum += (importance ? importance[a] : 1) * (gaps[a] < 0 ? penalty : 1) * gaps[a] * gaps[a];
    }
    return sum;
  }

  moveTo(weights: Float64Array): void {
    this.weights.set(weights);
    gapsOf(this.problem, this.weights, this.gaps);
  }

  /** A momentum step away from `previous`, which is then set to the weights before the step. */
  extrapolate(previous: Float64Array, momentum: number): void {
    const { weights } = this;
    for (let f = 0; f < weights.length; f++) {
      const weight = weights[f];
      weights[f] = Math.max(this.lower[f], weight + momentum * (weight - previous[f]));
      previous[f] = weight;
    }
    gapsOf(this.problem, weights, this.gaps);
  }

  sweep(): void {
    for (const feature of this.order) {
      for (let step = 0; step < MOST_NEWTON_STEPS && this.newtonStep(feature); step++);
    }
  }

  /**
   * Tells whether a gap changed its sign; if none did, the weight is now the best given the others.
   * The derivative is monotone, piecewise linear and bends one way, so the steps always converge.
   */
  private newtonStep(feature: number): boolean {
    const { gaps, penalty, weights } = this;
    const { starts, configurations, values } = this.columns;
    const { importance } = this.problem;
    const end = starts[feature + 1];
    let curvature = this.ridge[feature];
    let slope = -curvature * weights[feature];
    for (let e = starts[feature]; e < end; e++) {
      const a = configurations[e];
      const value = values ? values[e] : 1;
      const pull = (importance ? importance[a] : 1) * (gaps[a] < 0 ? penalty : 1) * value;
      slope += pull * gaps[a];
      curvature += pull * value;
    }
    const step =
      curvature > 0 ? Math.max(this.lower[feature] - weights[feature], slope / curvature) : 0;
    if (step === 0) return false;
    weights[feature] += step;
    let crossed = false;
    for (let e = starts[feature]; e < end; e++) {
      const gap = gaps[configurations[e]];
      const next = gap - (values ? step * values[e] : step);
      gaps[configurations[e]] = next;
      if (gap * next < 0) crossed = true;
    }
    return crossed;
  }
}

function columnsOf({ starts: rows, features, values, featureCount }: FactoringProblem): Columns {
  const starts = new Int32Array(featureCount + 1);
  for (const feature of features) starts[feature + 1]++;
  for (let f = 0; f < featureCount; f++) starts[f + 1] += starts[f];
  const next = starts.slice();
  const configurations = new Int32Array(features.length);
  const moved = values && new Float64Array(values.length);
  for (let a = 0; a + 1 < rows.length; a++) {
    for (let e = rows[a]; e < rows[a + 1]; e++) {
      const at = next[features[e]]++;
      configurations[at] = a;
      if (moved) moved[at] = values[e];
    }
  }
  return { starts, configurations, values: moved };
}
