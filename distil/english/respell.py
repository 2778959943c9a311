"""
Respellings, so that a model also knows English as other treebanks, headlines, recipes and careless
writers set it down. Each changes a tree in place, and keeps its phrases and tags true.
"""

import re
from collections.abc import Callable
from random import Random

from distil.data.trees import Tree

CODES = {"$$": "/", "XTILDE": "~", "RSQUO": "'", "n?t": "n't"}
SMALL_WORDS = set("a an and as at but by for in of on or the to".split())
CLITIC = re.compile(r"n't|'(?:s|m|d|re|ve|ll)", re.IGNORECASE)
EMOJI = [
    *"😀😂😊😍😢😭😡🙄🙏👍👏🔥🎉💯🤔🥰✨💔🐶🍕",
    "❤️",
    "👍🏽",
    ":-RRB-",
    ":-LRB-",
    ";-RRB-",
    ":D",
    "<3",
]
HEADLINE_WORDS = 14


def change_words(tree: Tree, change: Callable[[str], str]) -> None:
    for leaf in tree.leaves():
        if leaf.word and leaf.label not in ("-LRB-", "-RRB-"):
            leaf.word = change(leaf.word)


def decode(tree: Tree, _: Random) -> None:
    """MASC writes some characters as codes."""
    for code, character in CODES.items():
        for leaf in tree.leaves():
            leaf.word = (leaf.word or "").replace(code, character)


def is_hyphen(node: Tree) -> bool:
    return node.label == "HYPH" and node.word == "-"


def as_compound(nodes: list[Tree]) -> Tree | None:
    """The one word that these amount to, if they are only words with hyphens between them."""
    parts = [leaf for node in nodes for leaf in node.leaves()]
    if len(parts) % 2 == 0 or any(is_hyphen(p) != (i % 2 == 1) for i, p in enumerate(parts)):
        return None
    word = "".join(part.word or "" for part in parts)
    return Tree(parts[-1].label, [], word, "", nodes[0].before, nodes[-1].after)


def join_hyphens(tree: Tree, random: Random) -> None:
    """`well - known` as one word, as the first Penn guidelines and most tokenizers have it."""
    nodes, at = tree.children, 0
    while at < len(nodes):
        end = at + 1
        while end + 1 < len(nodes) and is_hyphen(nodes[end]):
            end += 2
        noun_follows = end < len(nodes) and nodes[end].label.startswith(("NN", "JJ", "NML"))
        is_modifier = tree.label in ("NP", "NML") and noun_follows
        joins = end > at + 1 or (is_modifier and any(map(is_hyphen, nodes[at].leaves())))
        if joins and (word := as_compound(nodes[at:end])):
            if tree.label == "ADJP" or (is_modifier and word.label != "NNP"):
                word.label = "JJ"
            nodes[at:end] = [word]
        else:
            join_hyphens(nodes[at], random)
        at += 1


def lower_case(tree: Tree, _: Random) -> None:
    change_words(tree, str.lower)


def drop_final_stop(tree: Tree, _: Random) -> None:
    top = tree.children[0]
    if len(tree.children) == 1 and len(top.children) > 1 and top.children[-1].label == ".":
        top.children.pop()


def drop_articles(tree: Tree, _: Random) -> None:
    for node in tree.nodes():
        first = node.children[0] if node.label == "NP" and len(node.children) > 1 else None
        if first and first.label == "DT" and (first.word or "").lower() in ("a", "an", "the"):
            node.children.pop(0)


def clip_command(tree: Tree, random: Random) -> None:
    """An imperative as recipes and manuals write it: `Add salt to pan`."""
    phrases = [child for child in tree.children[0].children if child.word is None]
    if phrases and phrases[0].label == "VP" and phrases[0].leaves()[0].label == "VB":
        drop_articles(tree, random)


def headline(tree: Tree, random: Random) -> None:
    """Title case, with no final stop, and often with no articles."""
    if len(tree.leaves()) > HEADLINE_WORDS:
        return
    if tree.leaves()[-1].word == ".":
        drop_final_stop(tree, random)
    if random.random() < 0.6:
        drop_articles(tree, random)
    small = SMALL_WORDS if random.random() < 0.7 else set()
    change_words(tree, lambda w: w if w in small or CLITIC.fullmatch(w) else w[0].upper() + w[1:])


def drop_apostrophes(tree: Tree, random: Random) -> None:
    """`do nt`, as our tokenizer cuts `dont`; or `dont`, as other tokenizers leave it."""
    fuses = random.random() < 0.3
    for node in tree.nodes():
        for at in reversed(range(len(node.children))):
            leaf = node.children[at]
            if not leaf.word or not CLITIC.fullmatch(leaf.word):
                continue
            leaf.word = leaf.word.replace("'", "")
            host = node.children[at - 1]
            if fuses and at > 0 and host.word:
                host.word += leaf.word
                del node.children[at]


def add_emoji(tree: Tree, random: Random) -> None:
    """At the end of the sentence and outside its phrases, as web treebanks place emoticons."""
    if random.random() < 0.6:
        drop_final_stop(tree, random)
    top = tree.children[-1]
    if top.word is None:
        count = random.choice((1, 1, 1, 2, 3))
        top.children += [
            Tree("NFP", [], word, "", "", "") for word in random.choices(EMOJI, k=count)
        ]


RESPELLINGS: list[tuple[Callable[[Tree, Random], None], float]] = [
    # Each with the share of the trees that are offered to it.
    (decode, 0.6),
    (join_hyphens, 0.4),
    (drop_apostrophes, 0.06),
    (clip_command, 0.4),
    (headline, 0.08),
    (lower_case, 0.04),
    (drop_final_stop, 0.03),
    (add_emoji, 0.01),
]


def respell(tree: Tree, random: Random) -> Tree:
    tree = tree.copy()
    for change, share in RESPELLINGS:
        if random.random() < share:
            change(tree, random)
    return tree
