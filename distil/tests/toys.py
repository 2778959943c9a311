"""A toy treebank, raw text and encoder, all made here, so that the tests download nothing."""

import string
from random import Random

import torch
import transformers

NOUNS = "gardener wall pear branch ladder bird shed".split()
WORDS = [
    *NOUNS,
    *"the a old sunny near behind slept fell saw moved tried to sleep she they".split(),
]


def toy_tree(random):
    def thing(label="NP"):
        adjective = random.choice(["", "(JJ old) ", "(JJ sunny) "])
        return (
            f"({label} (DT {random.choice(['the', 'a'])}) {adjective}(NN {random.choice(NOUNS)}))"
        )

    subject = random.choice(
        [thing("NP-SBJ-1"), f"(NP-SBJ-1 (PRP {random.choice(['she', 'they'])}))"]
    )
    action = random.choice(
        [
            f"(VBD {random.choice(['slept', 'fell'])})",
            f"(VBD {random.choice(['saw', 'moved'])}) {thing()}",
            f"(VBD fell) (PP-LOC (IN {random.choice(['near', 'behind'])}) {thing()})",
            "(VBD tried) (S (NP-SBJ (-NONE- *PRO*-1)) (VP (TO to) (VP (VB sleep))))",
        ]
    )
    return f"(ROOT (S {subject} (VP {action}) (. .)))"


def toy_treebank(trees, seed):
    random = Random(seed)
    return "".join(f"{toy_tree(random)}\n" for _ in range(trees))


def save_toy_encoder(folder):
    """An uncased BERT with random weights, whose window has room for 20 pieces."""
    letters = [*string.ascii_lowercase, *string.digits]
    marks = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]"]
    tokens = [
        *marks,
        *WORDS,
        *letters[1:],
        *".,'-()\"猫",
        "##ing",
        "##ed",
        *(f"##{c}" for c in letters),
    ]
    vocabulary = {token: row for row, token in enumerate(tokens)}
    transformers.BertTokenizer(vocab=vocabulary).save_pretrained(folder)
    torch.manual_seed(1)
    config = transformers.BertConfig(
        vocab_size=len(tokens),
        hidden_size=32,
        num_hidden_layers=2,
        num_attention_heads=2,
        intermediate_size=40,
        max_position_embeddings=24,
        initializer_range=0.1,
    )
    transformers.BertModel(config).save_pretrained(folder)
    return folder
