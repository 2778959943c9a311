"""A network's own scores on held-out trees. F1 is the measure of `espalier eval`."""

from collections import Counter
from collections.abc import Hashable

from distil.data.spans import placed_nodes
from distil.data.trees import EMPTY_TAG, TOKEN, Tree
from distil.decode import analyse_all
from distil.network.network import Network

PUNCTUATION = {",", ":", ".", "``", "''"}
Items = dict[str, Counter[Hashable]]


def items_of(tree: Tree, positions: list[int]) -> Items:
    """`positions` has for each fencepost the number of words before it that count."""
    items: Items = {name: Counter() for name in ("F1", "tags", "function tags", "empty elements")}
    for node, start, end, _ in placed_nodes(tree)[1:]:
        for empties, post in ((node.before, start), (node.after, end)):
            tokens = TOKEN.findall(empties or "")
            kinds = [tokens[at + 1] for at, token in enumerate(tokens) if token == EMPTY_TAG]
            items["empty elements"].update((kind.removesuffix("-#"), post) for kind in kinds)
        if node.word is not None:
            items["tags"][node.label, start] += 1
        elif positions[start] < positions[end]:
            bracket = (node.label.replace("PRT", "ADVP"), positions[start], positions[end])
            items["F1"][bracket] += 1
            items["function tags"].update(
                (bracket, f) for f in (node.functions or "").split("-")[1:]
            )
    return items


def compare(gold: list[Tree], parsed: list[Tree]) -> dict[str, float]:
    """Each an F1. Function tags count on rightly bracketed phrases only."""
    matched: Counter[str] = Counter()
    totals: Counter[str] = Counter()
    for wanted, found in zip(gold, parsed, strict=True):
        positions = [0]
        for leaf in wanted.leaves():
            positions.append(positions[-1] + (leaf.label not in PUNCTUATION))
        both = items_of(wanted, positions), items_of(found, positions)
        right = both[0]["F1"] & both[1]["F1"]
        for items in both:
            functions = items["function tags"].elements()
            items["function tags"] = Counter(
                f for f in functions if isinstance(f, tuple) and f[0] in right
            )
        for name in both[0]:
            matched[name] += (both[0][name] & both[1][name]).total()
            totals[name] += both[0][name].total() + both[1][name].total()
    return {name: 200 * matched[name] / total for name, total in totals.items() if total}


def report(network: Network, gold: list[Tree]) -> str:
    parsed = [analysis.tree for analysis in analyse_all(network, [tree.words() for tree in gold])]
    return ", ".join(f"{name} {score:.2f}" for name, score in compare(gold, parsed).items())
