/**
 * An input lattice says, for each position in the user's input, which symbols can reach a machine
 * there and the least that each costs. That is all a bound needs to know of the machines before it.
 */
import { EPSILON, type Machine } from './machine.js';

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

/** Any string at all, at no cost. */
export function universalLattice(machine: Machine): InputLattice {
  const slot = emptySlot();
  for (const symbol of machine.input) if (symbol !== EPSILON) slot.staying.set(symbol, 0);
  return [slot];
}

export type OnMove = (to: number, cost: number, output: number, advances: boolean) => void;

function takeArcs(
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
    onMove(to[arc], cost + weights[arc], output[arc], advances);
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
    if (cost !== undefined) onMove(to[arc], cost + weights[arc], output[arc], advances);
  }
}

/** Each move of a machine in this state, on the symbols of one slot. */
export function forEachMove(machine: Machine, state: number, slot: Slot, onMove: OnMove): void {
  takeArcs(machine, state, EPSILON, 0, false, onMove);
  if (slot.staying.size > 0) takeSymbols(machine, state, slot.staying, false, onMove);
  if (slot.advancing.size > 0) takeSymbols(machine, state, slot.advancing, true, onMove);
  const epsilonCost = slot.advancing.get(EPSILON);
  if (epsilonCost !== undefined) onMove(state, epsilonCost, EPSILON, true);
}
