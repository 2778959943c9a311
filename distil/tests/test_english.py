from random import Random

import pytest

from distil.data.trees import parse_tree, separate_roles
from distil.english import respell
from distil.english.mend import index_craft_traces, mend


def under_root(text):
    return parse_tree(f"(ROOT {text})")


@pytest.mark.parametrize(
    ("given", "mended"),
    [
        ("(PP (IN in) (NP (NN 1987)))", "(PP (IN in) (NP (CD 1987)))"),
        ("(NP (NN 10:30) (, ;) (NNP 9$$11) (NN 3D))", "(NP (CD 10:30) (: ;) (CD 9$$11) (NN 3D))"),
        ("(INTJ (UH Oh) (, !) ('' \") (, ?))", "(INTJ (UH Oh) (. !) ('' \") (. ?))"),
        ("(NP (NNS pears) (, ?) (NNS figs) (. --))", "(NP (NNS pears) (: ?) (NNS figs) (: --))"),
        ("(WHNP (WP Which))", "(WHNP (WDT Which))"),
        ("(ADVP (RB of) (RB course))", "(ADVP (IN of) (NN course))"),
        ("(CAPTION (NP (NNS Pears)) (. .))", "(NP (NNS Pears) (. .))"),
        (
            "(S (NP (NN Jo) (-LRB- -LRB-) (PRN (NP (NN nurse)))) (-RRB- -RRB-) (VP (VBZ works)))",
            "(S (NP (NN Jo) (PRN (-LRB- -LRB-) (NP (NN nurse)) (-RRB- -RRB-))) (VP (VBZ works)))",
        ),
        (
            "(S (VP (VB Go) (-LRB- [) (ADVP (RB now))) (. !) (PP (-RRB- ]) (IN to) (NN bed)))",
            "(S (VP (VB Go) (-LRB- [) (ADVP (RB now)) (. !) (-RRB- ])) (PP (IN to) (NN bed)))",
        ),
        (
            "(S (NP (-LRB- [) (PRP It)) (VP (VBZ rains)) (-RRB- ]))",
            "(S (-LRB- [) (NP (PRP It)) (VP (VBZ rains)) (-RRB- ]))",
        ),
    ],
)
def test_mends_to_penn(given, mended):
    assert mend(under_root(given)).write() == f"(ROOT {mended})"


@pytest.mark.parametrize(
    "given",
    ["(NP (ADJP pears))", "(S (-LRB- [) (NN a) (NP (NN b) (-RRB- ]) (NN c)))"],
)
def test_leaves_out_a_mistyped_label_or_crossing_brackets(given):
    assert mend(under_root(given)) is None


def test_craft_traces_get_their_index():
    tree = under_root("(SBAR (WHNP-1 (-NONE- *0*)) (S (NP-SBJ-1 (-NONE- *T*)) (VP (VB go))))")
    assert separate_roles(index_craft_traces(tree)).write(roles=True) == (
        "(ROOT (SBAR (WHNP (-NONE- 0)) (S (NP-SBJ (-NONE- *T*-#)) (VP (VB go)))))"
    )


SENTENCE = (
    "(S (VP (VB Do) (RB n't) (VP (VB cut) (NP (DT the) (ADJP (RB well) (HYPH -) (VBN known)) "
    "(NN tree)))) (. .))"
)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (respell.join_hyphens, "Do n't cut the well-known tree ."),
        (respell.lower_case, "do n't cut the well - known tree ."),
        (respell.clip_command, "Do n't cut well - known tree ."),
        (respell.headline, "Do n't Cut Well - Known Tree"),
        (respell.drop_apostrophes, "Dont cut the well - known tree ."),
    ],
)
def test_respells(change, words):
    tree = under_root(SENTENCE)
    change(tree, Random(1))
    assert " ".join(tree.words()) == words


def test_an_emoji_stands_outside_the_phrases():
    tree = under_root(SENTENCE)
    for seed in range(100):
        respell.add_emoji(tree, Random(seed))
    assert tree.children[0].children[-1].label == "NFP"
    assert parse_tree(tree.write()).words() == tree.words()


def test_respelling_leaves_its_tree_alone():
    tree = under_root(SENTENCE)
    assert len({respell.respell(tree, Random(seed)).write() for seed in range(50)}) > 4
    assert tree.write() == f"(ROOT {SENTENCE})"
