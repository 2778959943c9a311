/** Users' configurations, checked and turned into the solvers' flat arrays. */
import { EspalierError } from '../base/errors.js';
import type { FactoringProblem } from './problem.js';
import { check, isObject } from '../base/check-options.js';

/** What a projected configuration or a feature is called. */
export type Key = string | number;

interface Costed {
  /** `Infinity` marks an impossible configuration, which constrains nothing. */
  cost: number;
  /** How much this configuration's gap counts, such as its frequency. The default is 1. */
  importance?: number;
}

/** One kind of step in a search, such as a grammar rule, with its true cost. */
export interface Configuration extends Costed {
  /** What it becomes under each projection; `null` where it vanishes. */
  projections: readonly (Key | null)[];
}

/** One kind of step in a search, described by features. */
export interface FeatureConfiguration extends Costed {
  /** The features of all its projections: each a name, for the value 1, or a name and a value. */
  features: readonly (Key | readonly [Key, number])[];
}

/** HiGHS takes a number from 1e20 as infinite, and loses all precision well before. */
const LARGEST = 1e12;

const isKey = (key: unknown): key is Key => typeof key === 'string' || Number.isFinite(key);
const isWithin = (value: unknown, least: number): value is number =>
  typeof value === 'number' && value >= least && value <= LARGEST;

/** Numbers the names, which fall into groups, and collects a row for each possible configuration. */
export class ProblemBuilder {
  readonly groups: Map<Key, number>[] = [];
  /** For each row, its configuration's place in the user's list. */
  readonly indices: number[] = [];
  private index = -1;
  private featureCount = 0;
  private readonly costs: number[] = [];
  private readonly importance: number[] = [];
  private readonly starts = [0];
  private readonly features: number[] = [];
  private readonly values: number[] = [];

  static ofProjections(configurations: Iterable<Configuration>): ProblemBuilder {
    const builder = new ProblemBuilder();
    return builder.read(configurations, 'projections', (keys) => {
      if (builder.index === 0) keys.forEach(() => builder.groups.push(new Map()));
      if (keys.length !== builder.groups.length) {
        builder.refuse(
          `has ${keys.length} projections, but the first has ${builder.groups.length}`,
        );
      }
      for (const [group, key] of keys.entries()) if (key !== null) builder.add(group, key, 1);
    });
  }

  static ofFeatures(configurations: Iterable<FeatureConfiguration>): ProblemBuilder {
    const builder = new ProblemBuilder();
    builder.groups.push(new Map());
    return builder.read(configurations, 'features', (features) => {
      for (const feature of features) {
        if (Array.isArray(feature)) builder.add(0, feature[0], feature[1]);
        else builder.add(0, feature, 1);
      }
    });
  }

  problem(): FactoringProblem {
    const unlessOnes = (list: number[]): Float64Array | undefined =>
      list.every((value) => value === 1) ? undefined : Float64Array.from(list);
    return {
      costs: Float64Array.from(this.costs),
      starts: Int32Array.from(this.starts),
      features: Int32Array.from(this.features),
      featureCount: this.featureCount,
      values: unlessOnes(this.values),
      importance: unlessOnes(this.importance),
    };
  }

  /** For each group, the weight of each name. */
  named(weights: Float64Array): Map<Key, number>[] {
    return this.groups.map((group) => {
      const named = new Map<Key, number>();
      for (const [key, feature] of group) named.set(key, weights[feature]);
      return named;
    });
  }

  private read(given: Iterable<unknown>, field: string, addAll: (list: unknown[]) => void): this {
    const accepts = (value: unknown): boolean => isObject(value) && Symbol.iterator in value;
    check('the configurations', given, { expected: 'a list or another iterable', accepts });
    for (const configuration of given) {
      this.index++;
      const { cost, importance = 1, [field]: list } = isObject(configuration) ? configuration : {};
      if (!Array.isArray(list)) this.refuse(`has no list of ${field}`);
      if (cost !== Infinity && !isWithin(cost, -LARGEST)) {
        this.refuse('has a cost that is neither a number between -1e12 and 1e12 nor Infinity');
      }
      if (!isWithin(importance, 1 / LARGEST)) {
        this.refuse('has an importance that is not a number between 1e-12 and 1e12');
      }
      addAll(list);
      this.endRow(cost, importance);
    }
    this.checkBounded();
    return this;
  }

  private add(group: number, key: unknown, value: unknown): void {
    if (!isKey(key)) this.refuse('has a name that is neither a string nor a number');
    if (!isWithin(value, 0)) this.refuse(`gives "${key}" a value that is not between 0 and 1e12`);
    let feature = this.groups[group].get(key);
    if (feature === undefined) this.groups[group].set(key, (feature = this.featureCount++));
    const repeated = this.features.indexOf(feature, this.starts[this.costs.length]);
    if (repeated >= 0) this.values[repeated] += value;
    else {
      this.features.push(feature);
      this.values.push(value);
    }
  }

  private endRow(cost: number, importance: number): void {
    if (cost === Infinity) {
      this.features.length = this.values.length = this.starts[this.costs.length];
      return;
    }
    this.costs.push(cost);
    this.importance.push(importance);
    this.indices.push(this.index);
    this.starts.push(this.features.length);
  }

  private checkBounded(): void {
    const bounded = new Uint8Array(this.featureCount);
    for (const feature of this.features) bounded[feature] = 1;
    for (const group of this.groups) {
      for (const [key, feature] of group) {
        if (bounded[feature]) continue;
        const reason = `nothing bounds the cost of "${key}": all its configurations cost Infinity`;
        throw new EspalierError('unbounded', reason);
      }
    }
  }

  private refuse(fault: string): never {
    const { index } = this;
    throw new EspalierError('bad-problem', `the configuration at index ${index} ${fault}`, {
      index,
    });
  }
}
