/**
 * What one machine is fed, as far as a bound needs to know it: which symbols can arrive at each
 * position of the user's input, and the least that each costs. The input itself is such a feed.
 */
import { EPSILON, type Machine } from './machine.js';

/** From a symbol to its cost. */
export type Offers = Map<number, number>;

export interface Slot {
  /** Symbols that arrive while the input stays at this position. */
  staying: Offers;
  /** Symbols that arrive as it moves on, and epsilon if it can move on in silence. */
  advancing: Offers;
}

/** A slot for each position, the end included. */
export type Feed = Slot[];

export function emptySlot(): Slot {
  return { staying: new Map(), advancing: new Map() };
}

export function inputFeed(input: readonly number[]): Feed {
  const staying: Offers = new Map();
  // Positions with the same symbol share a slot, so a long input costs one pointer for each.
  const slots = new Map<number, Slot>();
  for (const symbol of new Set(input))
    slots.set(symbol, { staying, advancing: new Map([[symbol, 0]]) });
  return [...input.map((symbol) => slots.get(symbol)!), emptySlot()];
}

/** Any string at all, for nothing. */
export function freeFeed(machine: Machine): Feed {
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

/** Goes through the offers or through the arcs, whichever are fewer. */
function takeOffers(
  machine: Machine,
  state: number,
  offers: Offers,
  advances: boolean,
  onMove: OnMove,
): void {
  const { first, input, to, weights, output } = machine;
  if (offers.size * 4 < first[state + 1] - first[state]) {
    for (const [symbol, cost] of offers) {
      if (symbol !== EPSILON) takeArcs(machine, state, symbol, cost, advances, onMove);
    }
    return;
  }
  for (let arc = first[state]; arc < first[state + 1]; arc++) {
    const cost = input[arc] === EPSILON ? undefined : offers.get(input[arc]);
    if (cost !== undefined) onMove(to[arc], cost + weights[arc], output[arc], advances);
  }
}

/** Each move of a machine in this state, on what one slot offers. */
export function forEachMove(machine: Machine, state: number, slot: Slot, onMove: OnMove): void {
  takeArcs(machine, state, EPSILON, 0, false, onMove);
  if (slot.staying.size > 0) takeOffers(machine, state, slot.staying, false, onMove);
  if (slot.advancing.size > 0) takeOffers(machine, state, slot.advancing, true, onMove);
  const silence = slot.advancing.get(EPSILON);
  if (silence !== undefined) onMove(state, silence, EPSILON, true);
}
