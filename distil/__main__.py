"""`python -m distil`: a model file from any treebank and any BERT-like encoder."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from distil import parser
from distil.command import add_common_options, existing, run_command
from distil.data.lessons import GoldTrees, Phase
from distil.recipe import LSTM, Recipe, adapted, fine_tuned


def read_options() -> Namespace:
    options = ArgumentParser(
        prog="python -m distil",
        description="Trains a grammar, with a pretrained encoder as its guide. With --student and "
        "--text the encoder is a teacher: it labels the text, and the student becomes the guide.",
    )
    add = options.add_argument
    add("train", nargs="+", type=existing, help="treebanks, in any format that espalier reads")
    add("--dev", nargs="+", type=existing, required=True, help="held-out trees")
    add("--encoder", required=True, help="a name on huggingface.co, or a folder")
    add("-o", "--out-file", type=Path, required=True, help="the model")
    add("--layers", type=int, help="how many of the encoder's layers to keep; default: all")
    add("--epochs", type=float, default=4, help="over the treebank; default: 4")
    add("--student", help="`lstm`, or the name of a small encoder")
    add("--text", nargs="+", type=existing, help="raw text, a paragraph a line; it may be gzipped")
    add("--words", type=float, default=1e9, help="how much of the text to label; default: all")
    add("--student-epochs", type=float, default=3, help="over the labelled text; default: 3")
    add("--vectors", type=existing, help="word vectors for `lstm`, in GloVe's text format")
    add("--cycles", type=int, default=5, help="of the grammar; default: 5")
    add("--credit", action="append", default=[], help="a source to name in the model; repeatable")
    add("--licence", help="the model's")
    add_common_options(options)
    found = options.parse_args()
    if bool(found.student) != bool(found.text):
        options.error("--student and --text go together")
    if found.vectors and found.student != "lstm":
        options.error("only `--student lstm` uses --vectors")
    if min(found.epochs, found.student_epochs, found.words, found.workers) <= 0:
        options.error("--epochs, --student-epochs, --words and --workers must be above 0")
    if not found.out_file.parent.is_dir():
        options.error(f"there is no folder {found.out_file.parent}")
    return found


def main() -> None:
    options = read_options()
    work = options.work or options.out_file.with_name(f"{options.out_file.name}.work")
    trees = parser.read_treebank(options.train, work, "train")
    gold = GoldTrees(trees)
    recipe = Recipe(work, options.workers, gold, parser.read_treebank(options.dev, work, "dev"))
    design = adapted(options.encoder, options.layers)
    phases: list[Phase] = [[(gold, options.epochs)]]
    if options.student:
        recipe.vectors = options.vectors and parser.read_vectors(options.vectors, work)
        labelled = recipe.label(dict.fromkeys(options.text, 1.0), options.words, design, phases)
        design = LSTM if options.student == "lstm" else fine_tuned(options.student)
        times = options.student_epochs
        phases = [
            [(labelled, 0.9 * times), (gold, times / 2)],
            [(labelled, 0.1 * times), (gold, times / 2)],
        ]
    name = "student" if options.student else "encoder"
    guide = recipe.guide(name, recipe.train(name, design, phases, is_guide=True))
    grammar = recipe.grammar(trees, options.cycles)
    recipe.assemble(grammar, guide, options.out_file, options.credit, options.licence)


run_command(main)
