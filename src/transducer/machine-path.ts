/** The best path as each machine sees it, in the states and symbols of its file. */
import type { Machine } from './machine.js';

/** An arc of a machine, as its file has it. */
export interface PathArc {
  /** The number of the state that it leaves. */
  from: number;
  /** The number of the state that it enters. */
  to: number;
  /** The symbol that it reads, or `<eps>`. */
  input: string;
  /** The symbol that it writes, or `<eps>`. */
  output: string;
  /** What it adds to the cost. */
  weight: number;
}

/** One machine's part of the best path. The weights of all the parts add up to the cost. */
export interface MachinePath {
  /** What messages call the machine, if it was given a name. */
  file?: string;
  /** In order, from its start. */
  arcs: PathArc[];
  /** The state in which it ends, and that state's final weight. */
  final: { state: number; weight: number };
}

/** `arcs` are the machine's own numbers for them, and `names` has the name of each symbol. */
export function machinePath(
  machine: Machine,
  arcs: readonly number[],
  names: readonly string[],
): MachinePath {
  const { file, states } = machine.source;
  const visited = [0, ...arcs.map((arc) => machine.to[arc])];
  const last = visited[arcs.length];
  return {
    ...(file !== undefined && { file }),
    arcs: arcs.map((arc, step) => ({
      from: states[visited[step]],
      to: states[visited[step + 1]],
      input: names[machine.input[arc]],
      output: names[machine.output[arc]],
      weight: machine.weights[arc],
    })),
    final: { state: states[last], weight: machine.finals[last] },
  };
}
