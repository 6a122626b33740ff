"""The words of `rules/vocabulary/`, and how names are searched for them."""

import re
from collections import defaultdict
from functools import cache, lru_cache

from ifc_plomb.norms.tables import list_rules, read_rules
from ifc_plomb.text import fold

Words = tuple[str, ...]

_CAMEL_HUMP = re.compile(r"(?<=[a-zà-ÿ]{2})(?=[A-ZÀ-Þ])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_DOTTED_INITIALS = re.compile(r"(?<![a-z])[a-z](?:\.[a-z](?![a-z]))+")
_WORD = re.compile(r"[a-z*]+|[0-9]+")
_SPELT_UMLAUT = re.compile(r"(?<=[aou])e(?=[a-z]{2})")
_SHORTEST_PLURAL = 4


@lru_cache(maxsize=16384)
def words_of(name: str) -> Words:
    """`name` as comparable words: `Lave-Mains_02` and `laveMain 02` give the same."""
    folded = fold(_CAMEL_HUMP.sub(" ", name)).replace("&", " and ")
    undotted = _DOTTED_INITIALS.sub(lambda initials: initials[0].replace(".", ""), folded)
    return tuple(_stem(word) for word in _WORD.findall(undotted))


def _stem(word: str) -> str:
    word = _SPELT_UMLAUT.sub("", word)
    is_plural = len(word) >= _SHORTEST_PLURAL and word[-1] in "sx" and word[-2] != "s"
    # An abbreviation has no plural: RECS is not REC, and HWS is not HW.
    return word[:-1] if is_plural and (len(word) > _SHORTEST_PLURAL or word[-2] in "aeiou") else word


class Lexicon:
    """One table of the vocabularies, with all languages together."""

    def __init__(self, terms_by_key: dict[str, list[str]]) -> None:
        self._phrases: dict[Words, set[str]] = defaultdict(set)
        self._whole_names: dict[Words, set[str]] = defaultdict(set)
        self._fragments: list[tuple[str, bool, bool, str]] = []
        self._compounds: dict[str, set[str]] = {}
        for key, terms in terms_by_key.items():
            for term in terms:
                words = words_of(term.strip("*"))
                if "*" in term:
                    self._fragments.append((words[0], term[0] == "*", term[-1] == "*", key))
                elif term[0] == "=":
                    self._whole_names[words].add(key)
                else:
                    self._phrases[words].add(key)
        self._fragments.sort(key=lambda fragment: -len(fragment[0]))
        self._sizes: dict[str, set[int]] = defaultdict(set)
        for phrase in self._phrases:
            self._sizes[phrase[0]].add(len(phrase))
        self.find = lru_cache(maxsize=16384)(self._find)

    def whole(self, name: str) -> set[str]:
        """The keys of which `name` is a term, with no word left over."""
        return self._phrases.get(words_of(name), set())

    def _find(self, name: str | Words) -> frozenset[str]:
        """The keys whose terms occur in `name`. A word serves only the longest term that holds it."""
        return frozenset().union(*self.in_order(name))

    def in_order(self, name: str | Words) -> list[set[str]]:
        """The keys of each term in `name`, from the first term to the last."""
        words = words_of(name) if isinstance(name, str) else name
        if words in self._whole_names:
            return [self._whole_names[words]]
        found: dict[int, set[str]] = {}
        unused = set(range(len(words)))
        places = [(-size, start) for start, word in enumerate(words) for size in self._sizes.get(word, ())]
        for span in (range(start, start - size) for size, start in sorted(places)):
            keys = self._phrases.get(words[span.start : span.stop])
            if keys and unused.issuperset(span):
                found[span.start] = keys
                unused.difference_update(span)
        found |= {index: keys for index in unused if (keys := self._in_compound(words[index]))}
        return [found[start] for start in sorted(found)]

    def _in_compound(self, word: str) -> set[str]:
        if word not in self._compounds:
            # The last part of a compound says what it is: a Duschvorhang is a curtain.
            matches = [
                (word.endswith(fragment), len(fragment), key)
                for fragment, open_start, open_end, key in self._fragments
                if fragment in word
                and (open_start or word.startswith(fragment))
                and (open_end or word.endswith(fragment))
            ]
            best = max(matches, default=None)
            longest = max(matches, key=lambda match: match[1], default=None)
            self._compounds[word] = {match[2] for match in (best, longest) if match}
        return self._compounds[word]


@cache
def _tables() -> dict[str, dict[str, list[str]]]:
    tables: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for language in list_rules("vocabulary"):
        rules = read_rules(f"vocabulary/{language}.toml")
        rules["leading_things" if rules.get("noun_first") else "trailing_things"] = rules["things"]
        for table, entries in rules.items():
            if isinstance(entries, dict):
                for key, terms in entries.items():
                    tables[table][key] += terms
    # "WC" is the same in every language, so it does not show that the noun comes first.
    for key, terms in tables["leading_things"].items():
        terms[:] = [term for term in terms if term not in tables["trailing_things"][key]]
    return tables


@cache
def lexicon(table: str) -> Lexicon:
    return Lexicon(_tables()[table])


def first_found(table: str, name: str, ranking: tuple[str, ...]) -> str | None:
    """Of the keys that `name` holds, the one that comes first in `ranking`."""
    found = lexicon(table).find(name)
    return next((key for key in ranking if key in found), None)


def without_asides(name: str) -> Words:
    """The words before "with" or "for": a `Lavabo avec miroir` is no mirror."""
    words = words_of(name.replace(" + ", " with ").replace(" w/", " with ").replace(" m. ", " mit "))
    asides = lexicon("words")
    cut = next((i for i, word in enumerate(words) if i and "aside" in asides.whole(word)), len(words))
    return words[:cut]
