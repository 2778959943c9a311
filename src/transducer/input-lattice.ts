/**
 * An input lattice says, for each position in the user's input, which symbols can reach a machine
 * there and the least that each costs. That is all a bound needs to know of the machines before it.
 */
import { EPSILON, NO_ARC, type Machine } from './machine.js';

/** From a symbol to its cost. */
export type SymbolCosts = Map<number, number>;

export interface Slot {
  /** Symbols that arrive while the input stays at this position. */
  staying: SymbolCosts;
  /** Symbols that arrive as it moves on, and epsilon if it can move on with no symbol. */
  advancing: SymbolCosts;
}

/** A slot for each position, the end included. */
export type InputLattice = Slot[];

export function emptySlot(): Slot {
  return { staying: new Map(), advancing: new Map() };
}

/** The user's input itself: one symbol at each position. */
export function linearLattice(input: readonly number[]): InputLattice {
  const staying: SymbolCosts = new Map();
  // Positions with the same symbol share a slot, so a long input costs one pointer for each.
  const slots = new Map<number, Slot>();
  for (const symbol of new Set(input))
    slots.set(symbol, { staying, advancing: new Map([[symbol, 0]]) });
  return [...input.map((symbol) => slots.get(symbol)!), emptySlot()];
}

function anySymbol(machine: Machine): SymbolCosts {
  return new Map(Array.from(machine.inputSymbols, (symbol) => [symbol, 0]));
}

/** Any string at all, at no cost. */
export function universalLattice(machine: Machine): InputLattice {
  return [{ staying: anySymbol(machine), advancing: new Map() }];
}

/** Keeps only how many symbols can arrive at each position: they may be any, at no cost. */
export function lengthLattice(lattice: InputLattice, machine: Machine): InputLattice {
  const any = anySymbol(machine);
  const anyOrNone = new Map(any).set(EPSILON, 0);
  const none = new Map([[EPSILON, 0]]);
  const relaxed = (symbols: SymbolCosts): SymbolCosts => {
    if (!symbols.has(EPSILON)) return symbols.size > 0 ? any : symbols;
    return symbols.size > 1 ? anyOrNone : none;
  };
  return lattice.map(({ staying, advancing }) => ({
    staying: relaxed(staying),
    advancing: relaxed(advancing),
  }));
}

/** `advances` tells whether the input moves on, and `arc` is the arc that is taken, or NO_ARC. */
export type OnMove = (
  to: number,
  cost: number,
  output: number,
  advances: boolean,
  arc: number,
) => void;

/** The moves by which a machine in this state reads a symbol that has cost `cost` so far. */
export function takeArcs(
  machine: Machine,
  state: number,
  symbol: number,
  cost: number,
  advances: boolean,
  onMove: OnMove,
): void {
  const { input, to, weights, output } = machine;
  const end = machine.first[state + 1];
  for (let arc = machine.arcsFrom(state, symbol); arc < end && input[arc] === symbol; arc++) {
    onMove(to[arc], cost + weights[arc], output[arc], advances, arc);
  }
}

/** Loops over the symbols or over the state's arcs, whichever are fewer. */
function takeSymbols(
  machine: Machine,
  state: number,
  symbols: SymbolCosts,
  advances: boolean,
  onMove: OnMove,
): void {
  const { first, input, to, weights, output } = machine;
  if (symbols.size * 4 < first[state + 1] - first[state]) {
    for (const [symbol, cost] of symbols) {
      if (symbol !== EPSILON) takeArcs(machine, state, symbol, cost, advances, onMove);
    }
    return;
  }
  for (let arc = first[state]; arc < first[state + 1]; arc++) {
    const cost = input[arc] === EPSILON ? undefined : symbols.get(input[arc]);
    if (cost !== undefined) onMove(to[arc], cost + weights[arc], output[arc], advances, arc);
  }
}

/** Each move of a machine in this state, on the symbols of one slot. */
export function forEachMove(machine: Machine, state: number, slot: Slot, onMove: OnMove): void {
  takeArcs(machine, state, EPSILON, 0, false, onMove);
  if (slot.staying.size > 0) takeSymbols(machine, state, slot.staying, false, onMove);
  if (slot.advancing.size > 0) takeSymbols(machine, state, slot.advancing, true, onMove);
  const epsilonCost = slot.advancing.get(EPSILON);
  if (epsilonCost !== undefined) onMove(state, epsilonCost, EPSILON, true, NO_ARC);
}
