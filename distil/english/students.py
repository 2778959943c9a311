"""
What the two students read. Each learns in rounds, and in each round the rate rises and then falls
to zero, so every round ends in a network that can be used.
"""

from dataclasses import dataclass, replace

from distil.data.lessons import Phase, Source
from distil.network.network import Network
from distil.recipe import LSTM, Design, Recipe, fine_tuned

LARGE = fine_tuned("sentence-transformers/all-MiniLM-L12-v2", layers=7)
MORE_WORDS = 3e6
"""So much is labelled by the large student, which does it four times as fast as the teacher."""


@dataclass(frozen=True)
class Sources:
    taught: Source
    """The text that the teacher labelled."""
    masc: Source
    craft: Source
    gum: Source
    spliced: Source


def with_rates(design: Design, share: float, words: int) -> Design:
    """For a later round: a `share` of the first one's rates, in batches of so many `words`."""
    first = design.rates
    rates = replace(first, encoder=share * first.encoder, heads=share * first.heads, words=words)
    return replace(design, rates=rates)


def first_round(sources: Sources, times: float) -> list[Phase]:
    """Reads the teacher's text so many `times`."""
    return [
        [
            (sources.taught, 0.88 * times),
            (sources.masc, max(1.2, 0.6 * times)),
            (sources.craft, 0.08 * times),
            (sources.gum, 0.6 * times),
            (sources.spliced, 0.7),
        ],
        [
            (sources.taught, 0.12 * times),
            (sources.masc, max(1, 0.4 * times)),
            (sources.gum, 0.5),
            (sources.spliced, 0.3),
        ],
    ]


def large_student(recipe: Recipe, sources: Sources) -> Network:
    """One round, since a second over the same text gains under 0.1 of F1."""
    return recipe.train("english-large-1", LARGE, first_round(sources, 1.1), is_guide=True)


def later_round(sources: Sources, more: Source, times: float) -> list[Phase]:
    """Reads the text that the large student labelled so many `times`."""
    return [
        [
            (more, times),
            (sources.taught, 1.1),
            (sources.masc, 1.5),
            (sources.craft, 0.15),
            (sources.gum, 3),
            (sources.spliced, 0.7),
        ],
        [(sources.taught, 0.5), (sources.masc, 1.3), (sources.gum, 1.5), (sources.spliced, 0.3)],
    ]


def default_student(recipe: Recipe, sources: Sources) -> Network:
    more = recipe.label_more(MORE_WORDS, lambda: large_student(recipe, sources))
    network = recipe.train("english-1", LSTM, first_round(sources, 3), is_guide=True)
    for name, design, times in (
        ("english-2", with_rates(LSTM, 0.8, 1280), 2.5),
        ("english-3", with_rates(LSTM, 0.6, 1920), 2),
    ):
        phases = later_round(sources, more, times)
        network = recipe.train(name, design, phases, is_guide=True, earlier=network)
    return network
