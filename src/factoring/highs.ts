/** The HiGHS solver, which is loaded only when a program is solved, and its outcomes as our errors. */
import type { InitOptions, Highs, ModelData } from 'highs';
import { KEEP_EXTERNAL, missingFromBundle } from '../base/bundles.js';
import { EspalierError } from '../base/errors.js';
import { outOfTime } from './problem.js';

async function loadHighs(): Promise<Highs> {
  try {
    // The package's types describe its CommonJS build; in the module, the default is the loader.
    const load = (await import('highs')).default as unknown as (
      init: InitOptions,
    ) => Promise<Highs>;
    return await load({ print() {}, printErr() {} });
  } catch (error) {
    const remedy = `copy node_modules/highs/build/highs.wasm beside a bundle that is a module, or ${KEEP_EXTERNAL}`;
    throw Object.assign(missingFromBundle('the solver HiGHS', remedy), { cause: error });
  }
}

/** The values of the columns at a minimum. */
export async function minimise(program: ModelData, seconds = Infinity): Promise<Float64Array> {
  const highs = await loadHighs();
  const outcomes = highs.constants.modelStatus;
  return highs.withModel(program, (model) => {
    // The simplex method takes minutes where the interior-point method takes seconds.
    model.options.set({ output_flag: false, solver: program.hessian ? 'choose' : 'ipm' });
    if (Number.isFinite(seconds)) model.options.set({ time_limit: seconds });
    const { modelStatus } = model.run();
    switch (modelStatus) {
      case outcomes.optimal:
        return model.getSolution().colValue;
      case outcomes.timeLimit:
        throw outOfTime(seconds);
      case outcomes.infeasible:
      case outcomes.unboundedOrInfeasible:
        throw new EspalierError('infeasible', 'no factored costs meet all the constraints');
      case outcomes.unbounded:
        throw new EspalierError('unbounded', 'the factored costs can grow without limit');
      default:
        throw new EspalierError('bad-problem', `HiGHS gave up, with model status ${modelStatus}`);
    }
  });
}
