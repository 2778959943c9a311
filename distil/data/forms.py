"""
What a network sees of a word. The parser does the same in src/grammar/word-forms.ts and src/guide/,
and the stored networks in test/fixtures hold the two to one another.
"""

import re
import unicodedata
from functools import lru_cache

SPELLINGS = {
    **dict.fromkeys(
        ["``", "''", "\u201c", "\u201d", "\u201e", "\u2018\u2018", "\u2019\u2019"], '"'
    ),
    **{"`": "'", "…": "...", "—": "--"},
    **{"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"},
}
RESPELLED = re.compile("[\u2018\u2019]|-[LR]RB-|[\u0300-\u036f]")
CASES = 4


def form_of(word: str) -> str:
    if word in SPELLINGS:
        return SPELLINGS[word]
    if not RESPELLED.search(word):
        return word
    word = re.sub("[\u2018\u2019]", "'", unicodedata.normalize("NFC", word))
    return word.replace("-LRB-", "(").replace("-RRB-", ")")


def sentence_forms(words: list[str]) -> list[str]:
    """The first word is capitalised, and quotation marks open and close in turn."""
    forms = list(map(form_of, words))
    forms[0] = forms[0][:1].upper() + forms[0][1:]
    is_quoting = False
    for at, form in enumerate(forms):
        if form == '"':
            is_quoting = not is_quoting and at < len(forms) - 1
            forms[at] = "``" if is_quoting else "''"
    return forms


def case_of(form: str) -> int:
    """0 with no capital, 1 with one at the start, 2 if all are, and otherwise 3."""
    if form == form.lower():
        return 0
    if form[1:] == form[1:].lower():
        return 1
    return 2 if form == form.upper() else 3


def key_of(text: str) -> int:
    """FNV-1a over UTF-16 code units."""
    key = 0x811C9DC5
    for unit in memoryview(text.encode("utf-16-le", "surrogatepass")).cast("H"):
        key = ((key ^ unit) * 0x01000193) & 0xFFFFFFFF
    return key


def kind_of(character: str) -> str:
    category = unicodedata.category(character)
    kind = {"Lu": "X", "Lt": "X", "Ll": "x"}.get(category)
    return kind or {"N": "9", "L": "o", "M": ""}.get(category[0], character)


def shape_of(form: str) -> str:
    shape = ""
    for kind in map(kind_of, form[:32]):
        if kind == "o" or not shape.endswith(kind):
            shape += kind
        if len(shape.encode("utf-16-le", "surrogatepass")) >= 10:
            break
    return shape


@lru_cache(maxsize=1 << 18)
def feature_keys(form: str) -> tuple[int, ...]:
    """The word in lower case, then its shape, prefixes and suffixes."""
    lower = form.lower()
    prefixes = [f"p{lower[:n]}" for n in range(1, min(3, len(lower)) + 1)]
    suffixes = [f"s{lower[-n:]}" for n in range(1, min(4, len(lower)) + 1)]
    return tuple(map(key_of, [f"w{lower}", f"h{shape_of(form)}", *prefixes, *suffixes]))
