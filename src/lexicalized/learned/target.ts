/** What a heuristic is fitted to, for each type of model. */
import { randomFrom } from '../../base/random.js';
import type { DependencyModel } from '../dependency/model.js';
import { FactoredScorer } from '../factored-scorer.js';
import { JointScorer, type JointModel } from '../joint/model.js';
import { JointProjections } from '../joint/projections.js';
import type { Pcfg } from '../pcfg/pcfg.js';
import { RuleIndex } from '../search/rule-index.js';
import {
  chooseConfigurations,
  ConfigurationSampler,
  type ChosenConfigurations,
  type LocalConfiguration,
  type LocalModel,
} from './configurations.js';
import { lexiconCost, type GivenPart } from './heuristic.js';

interface Costs {
  /** Gives the true ones. */
  model: LocalModel;
  /** What the projections hold of a configuration before the fit, besides its rule's PCFG cost. */
  givenCost: (configuration: LocalConfiguration, given: GivenPart) => number;
}

export interface FitTarget extends Costs, ChosenConfigurations {
  /** The PCFG's. */
  ruleCosts: Float32Array;
}

/** `occurrences` are the configurations of the training trees. */
export function fitTargetOf(
  parts: { pcfg: Pcfg } & ({ joint: JointModel } | { dependencies: DependencyModel }),
  occurrences: readonly LocalConfiguration[],
  seed: number,
): FitTarget {
  const { pcfg } = parts;
  const costs =
    'joint' in parts ? jointCosts(parts.joint, pcfg) : factoredCosts(parts.dependencies, pcfg);
  const rules = new RuleIndex(pcfg);
  const sampler = new ConfigurationSampler(costs.model, pcfg, rules, occurrences, randomFrom(seed));
  return { ...costs, ruleCosts: pcfg.costs, ...chooseConfigurations(occurrences, sampler) };
}

function factoredCosts(dependencies: DependencyModel, pcfg: Pcfg): Costs {
  return {
    model: new FactoredScorer(dependencies, pcfg.costs),
    givenCost: ({ dependent }) => (dependent ? lexiconCost(dependent, dependencies.weight) : 0),
  };
}

function jointCosts(joint: JointModel, pcfg: Pcfg): Costs {
  const model = new JointScorer(joint, pcfg);
  const projections = new JointProjections(model);
  const givenCost: Costs['givenCost'] = ({ rule, head, side, state, dependent }, given) => {
    let cost = 0;
    if (rule >= 0) {
      cost -= model.headTagChange(rule, head.tag);
      if (given === 'model') cost -= projections.discount(rule, head);
    }
    if (!dependent) return cost;
    cost += model.headTagCost(state, dependent.tag);
    if (given === 'lexicon') return cost + lexiconCost(dependent, 1);
    return cost + projections.dependencyCost(head, side, dependent);
  };
  return { model, givenCost };
}
