/** Reads the best derivation out of the agenda's back-pointers, which are keys. */
import type { Span } from '../../tree/binarize.js';
import { NONE, type Agenda } from '../agenda.js';
import type { Edge, ItemChart } from './item-chart.js';
import type { LayeredGrammar } from './layered-grammar.js';

/** In both lists, children come before their parents. */
export interface AgendaDerivation {
  /** The binarised tree. */
  spans: Span[];
  /** The items that it is made of. */
  edges: Edge[];
}

export function readDerivation(
  agenda: Agenda,
  chart: ItemChart,
  grammar: LayeredGrammar,
  root: Edge,
): AgendaDerivation {
  const { labels, partial } = grammar.backbone;
  const spans: Span[] = [];
  const edges: Edge[] = [];
  const visit = (edge: Edge): void => {
    const { start, end, state } = edge;
    const item = agenda.find(chart.keyOf(edge));
    const children = [agenda.left(item), agenda.right(item)]
      .filter((key) => key !== NONE)
      .map((key) => chart.locate(key, { ...edge }))
      .sort((a, b) => a.start - b.start);
    children.forEach(visit);
    edges.push(edge);
    const symbol = grammar.symbols[state];
    if (children.length === 1) spans.at(-1)!.above = grammar.above(state, children[0].state);
    else spans.push({ start, end, label: labels[symbol], partial: partial[symbol] > 0, above: [] });
  };
  visit(root);
  return { spans, edges };
}
