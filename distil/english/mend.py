"""
Brings MASC and CRAFT to the Penn Treebank's conventions. The rules for tags come from comparing
each word's tags there with its tags in GUM, which follows Penn.
"""

import re

from distil.data.trees import EMPTY_TAG, INDEX, Tree
from distil.english.brackets import mend_brackets

TAGS = set(
    """CC CD DT EX FW IN JJ JJR JJS LS MD NN NNP NNPS NNS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH
    VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $ , . : `` '' -LRB- -RRB-
    ADD AFX GW HYPH NFP XX""".split()
)
PHRASES = set(
    """ROOT S SBAR SBARQ SINV SQ ADJP ADVP CONJP FRAG INTJ LST NAC NML NP PP PRN PRT QP RRC UCP VP
    WHADJP WHADVP WHNP WHPP X EDITED EQUA REF""".split()
)
RENAMED_TAGS = {
    "-LSB-": "-LRB-",
    "-RSB-": "-RRB-",
    "BES": "VBZ",
    "HVS": "VBZ",
    "PRO$": "PRP$",
    "'": "''",
}
RENAMED_PHRASES = {"CIT": "REF", "NX": "NML"}
ARTICLE_PARTS = {"CAPTION", "HEADING", "TITLE"}

WORD_RULES = [
    # The word in lower case, its tags in the treebank, and Penn's tag.
    (r"\d+(?:(?:[-:.,/]|\$\$)\d+)*|\d{4}-\d\d-\d\dt[\d:]+z", "NN NNP", "CD"),
    (r"[;:]|-+|[\u2013\u2014]|\.{2,}", ", .", ":"),
    (r"[?!]+|\.", ",", "."),
    (r",", ".", ","),
    (r"/", "HYPH", "SYM"),
    (r"which|that", "WP", "WDT"),
    (r"so", "CC", "RB"),
]
COMPILED_RULES = [(re.compile(word), set(old.split()), new) for word, old, new in WORD_RULES]

PAIR_RULES = {
    # Two words that the treebanks tag as one adverb or preposition, and Penn's tags.
    ("of", "course"): ("IN", "NN"),
    ("at", "least"): ("IN", "JJS"),
    ("such", "as"): ("JJ", "IN"),
    ("due", "to"): ("JJ", "IN"),
}


def mend_tags(leaves: list[Tree]) -> None:
    words = [(leaf.word or "").lower() for leaf in leaves]
    for at, (leaf, word) in enumerate(zip(leaves, words, strict=True)):
        leaf.label = RENAMED_TAGS.get(leaf.label, leaf.label)
        following = leaves[at + 1] if at + 1 < len(leaves) else None
        # MASC lost its dashes to question marks. No true one stands before a small letter.
        if word == "?" and leaf.label == "," and following and (following.word or "").islower():
            leaf.label = ":"
        for pattern, old, new in COMPILED_RULES:
            if leaf.label in old and pattern.fullmatch(word):
                leaf.label = new
        if following and (tags := PAIR_RULES.get((word, words[at + 1]))):
            leaf.label, following.label = tags


def mend_phrase(node: Tree) -> None:
    """CRAFT's captions and headings become the phrase that they hold, or a fragment."""
    node.label = RENAMED_PHRASES.get(node.label, node.label)
    if node.label not in ARTICLE_PARTS:
        return
    first, *rest = node.children
    if first.word is None and all(child.word is not None for child in rest):
        node.label, node.functions = first.label, first.functions
        node.children = [*first.children, *rest]
        mend_phrase(node)
    else:
        node.label = "FRAG"


def mend(tree: Tree) -> Tree | None:
    """None for a tree with a mistyped label, or with brackets that cross a phrase."""
    tree = tree.copy()
    for node in tree.nodes():
        if node.word is None:
            mend_phrase(node)
    mend_tags(tree.leaves())
    is_sound = all(node.label in (TAGS if node.word else PHRASES) for node in tree.nodes())
    return tree if is_sound and mend_brackets(tree) else None


def index_craft_traces(annotated: Tree) -> Tree:
    """CRAFT writes `(NP-1 (-NONE- *T*))` and `*0*` for Penn's `(NP (-NONE- *T*-1))` and `0`."""
    for node in annotated.nodes():
        for child in node.children:
            if child.label != EMPTY_TAG or not child.word:
                continue
            if child.word == "*0*":
                child.word = "0"
            elif index := INDEX.search(node.label):
                child.word += index[0]
    return annotated
