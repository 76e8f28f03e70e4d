"""A finitely presented monoid as a table, by Todd and Coxeter's enumeration in libsemigroups."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any

from closurekit.core.errors import InputError, LimitError, listed, quoted, require
from closurekit.core.generation import generated
from closurekit.core.ground import Ground
from closurekit.engine import tuning
from closurekit.engine.runtime import settings
from closurekit.formats.data import CayleyTables

Word = list[int]
# An enumeration may meet far more words than the monoid has elements, before they collapse. So many take some
# seconds for each relation.
_MOST_WORDS = 3_000_000
_BYTES_A_WORD_AND_LETTER = 64  # for the edges of the word graph in both directions, with room to grow


def monoid_of(alphabet: Iterable[str], relations: Iterable[Any], most: int) -> CayleyTables:
    letters = Ground(alphabet, "generator")
    if not letters.labels or not all(isinstance(letter, str) and letter for letter in letters.labels):
        raise InputError('expected the names of the generators, such as "ab" or ["x1", "x2"]')
    graph = _right_cayley_graph(len(letters), [_relation(letters, pair) for pair in relations], most)
    words: dict[int, Word] = {0: []}
    for node in (nodes := [0]):
        for letter, target in enumerate(graph[node]):
            if target not in words:
                words[target] = [*words[node], letter]
                nodes.append(target)

    def times(node: int, generator: int) -> int:
        return graph[node][words[generator][0]] if generator else node

    elements, table = generated([0, *graph[0]], times, most)
    return CayleyTables("", Ground(_name(words[node], letters.names) for node in elements), [table])


def _relation(letters: Ground, pair: Any) -> list[Word]:
    if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(x, Iterable) for x in pair):
        raise InputError(f'expected a relation as a pair of words, such as ("aa", ""); found {quoted(pair)}')
    words = [[word] if isinstance(word, str) and word in letters.places else list(word) for word in pair]
    if odd := [x for word in words for x in word if not isinstance(x, str) or x not in letters.places]:
        raise InputError(
            f"the relation {quoted(pair)} has {quoted(odd[0])}, which is none of the generators "
            f"{listed(letters.names)}; write powers out, and name each inverse as a generator"
        )
    return [[letters.places[x] for x in word] for word in words]


def _right_cayley_graph(letters: int, relations: list[list[Word]], most: int) -> list[list[int]]:
    """For each element its product with each letter. The identity is 0."""
    library = require("libsemigroups_pybind11", "semigroups")
    _quiet = library.ReportGuard(False)  # for as long as it lives
    presentation = library.Presentation(list(range(letters)))
    presentation.contains_empty_word(True)
    for left, right in relations:
        library.presentation.add_rule(presentation, left, right)
    search = library.ToddCoxeter(library.congruence_kind.twosided, presentation)
    if library.is_obviously_infinite(search):
        raise LimitError("this presentation defines an infinite monoid")
    room = min(_MOST_WORDS, settings.memory_limit() // (_BYTES_A_WORD_AND_LETTER * letters))
    while not search.finished():
        settings.check_time()
        if search.number_of_nodes_active() > room:
            raise LimitError(
                f"the enumeration of this monoid has not closed within {room:,} words; it may be infinite, "
                "or too large"
            )
        search.run_for(timedelta(seconds=tuning.TICK))
    if (order := search.number_of_classes()) > most:
        raise LimitError(f"this monoid has {order:,} elements, which is more than {most:,}")
    graph = search.word_graph()
    return [list(graph.targets(node)) for node in range(order)]


def _name(word: Word, letters: Sequence[str]) -> str:
    if not word:
        return "()" if "1" in letters else "1"
    return ("*" if any(len(letter) > 1 for letter in letters) else "").join(letters[x] for x in word)
