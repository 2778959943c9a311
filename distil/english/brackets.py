"""
Puts each pair of brackets in one phrase. MASC lifts a closing bracket as it does a full stop, and
leaves both outside the PRN that they make.
"""

from distil.data.trees import Tree

OPENING, CLOSING = "-LRB-", "-RRB-"
PUNCTUATION = {",", ".", ":", "``", "''"}


def bracket_pairs(leaves: list[Tree]) -> list[tuple[int, int]]:
    """Inner pairs first."""
    opened: list[int] = []
    pairs = []
    for position, leaf in enumerate(leaves):
        if leaf.label == OPENING:
            opened.append(position)
        elif leaf.label == CLOSING and opened:
            pairs.append((opened.pop(), position))
    return pairs


def parent_of(tree: Tree, child: Tree) -> Tree:
    return next(node for node in tree.nodes() if child in node.children)


def remove(tree: Tree, node: Tree) -> None:
    """Takes away with it the phrases that it leaves empty."""
    parent = parent_of(tree, node)
    parent.children.remove(node)
    if not parent.children:
        remove(tree, parent)


def lift_opening(tree: Tree, opening: Tree, last: Tree) -> Tree:
    """Raises the bracket until its phrase reaches the `last` word in the pair. Returns that."""
    phrase = parent_of(tree, opening)
    while last not in phrase.leaves():
        above = parent_of(tree, phrase)
        at, place = phrase.children.index(opening), above.children.index(phrase)
        if at > 0:
            above.children[place + 1 : place + 1] = phrase.children[at:]
            del phrase.children[at:]
        else:
            above.children.insert(place, opening)
            remove(phrase, opening) if len(phrase.children) > 1 else above.children.remove(phrase)
        phrase = above
    return phrase


def make_sisters(tree: Tree, pair: list[Tree]) -> bool:
    """`pair` has the words from one bracket to the other. False if they cross a phrase."""
    if parent_of(tree, pair[0]) is parent_of(tree, pair[-1]):
        return True
    end = max(i for i, leaf in enumerate(pair[:-1]) if leaf.label not in PUNCTUATION)
    last, trailing = pair[end], pair[end + 1 :]
    for leaf in trailing:
        remove(tree, leaf)
    phrase = lift_opening(tree, pair[0], last)
    for at, child in enumerate(phrase.children):
        if child.leaves()[-1] is last:
            phrase.children[at + 1 : at + 1] = trailing
            return True
    return False


def move_into_parenthetical(phrase: Tree, opening: Tree, closing: Tree) -> None:
    first, last = phrase.children.index(opening), phrase.children.index(closing)
    inside = phrase.children[first + 1 : last]
    if inside and inside[0].label == "PRN" and all(n.label in PUNCTUATION for n in inside[1:]):
        inside[0].children = [opening, *inside[0].children, *inside[1:], closing]
        phrase.children[first : last + 1] = inside[:1]


def mend_brackets(tree: Tree) -> bool:
    """In place. False if a pair crosses a phrase, which leaves the tree of no use."""
    leaves = tree.leaves()
    for first, last in bracket_pairs(leaves):
        if not make_sisters(tree, leaves[first : last + 1]):
            return False
        move_into_parenthetical(parent_of(tree, leaves[first]), leaves[first], leaves[last])
    return True
