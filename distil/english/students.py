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


def first_large_student(recipe: Recipe, sources: Sources) -> Network:
    return recipe.train("english-large-1", LARGE, first_round(sources, 1.1), is_guide=True)


def large_student(recipe: Recipe, sources: Sources) -> Network:
    phases: list[Phase] = [
        [
            (sources.taught, 0.85),
            (sources.masc, 1.4),
            (sources.craft, 0.1),
            (sources.gum, 4),
            (sources.spliced, 0.7),
        ],
        [(sources.taught, 0.15), (sources.masc, 0.8), (sources.gum, 2), (sources.spliced, 0.3)],
    ]
    design, first = with_rates(LARGE, 0.7, 640), first_large_student(recipe, sources)
    return recipe.train("english-large-2", design, phases, is_guide=True, earlier=first)


def default_student(recipe: Recipe, sources: Sources) -> Network:
    more = recipe.label_more(MORE_WORDS, lambda: first_large_student(recipe, sources))
    first = recipe.train("english-1", LSTM, first_round(sources, 3), is_guide=True)
    phases: list[Phase] = [
        [
            (more, 2.5),
            (sources.taught, 1.1),
            (sources.masc, 1.5),
            (sources.craft, 0.15),
            (sources.gum, 3),
            (sources.spliced, 0.7),
        ],
        [(sources.taught, 0.5), (sources.masc, 1.3), (sources.gum, 1.5), (sources.spliced, 0.3)],
    ]
    design = with_rates(LSTM, 0.8, 1280)
    return recipe.train("english-2", design, phases, is_guide=True, earlier=first)
