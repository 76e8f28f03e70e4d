"""Ontologies, in which a term lies below those that it is_a: in OBO, or as triples such as oak is_a tree."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import PosetOptions, Relation
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import clean
from closurekit.formats.sets.lines import below_header
from closurekit.formats.syntax.words import labelled_lines

_IS_A = re.compile(r"(?i)is[-_ ]?a|(?:rdfs:)?subClassOf")
_VALUE = re.compile(r"(?:[^\\!]|\\.)*")  # up to a comment


def are_triples(document: Document) -> bool:
    with suppress(InputError):
        return any(
            len(cells) == 3 and _IS_A.fullmatch(cells[1]) for _, cells in labelled_lines(document.sample)
        )
    return False


def read_triples(document: Document, options: PosetOptions) -> list[Relation]:
    lines = below_header(document, labelled_lines(document))
    triples = [line.require(3) for line in lines]
    return [_relation(document, Ground.of_sets(triple[::2] for triple in triples), triples, options)]


def read_obo(document: Document, options: PosetOptions) -> list[Relation]:
    """As in the OBO Flat File Format Specification: stanzas of lines `tag: value {modifiers} ! comment`.
    Stanzas with one id are one term."""
    stanzas: list[tuple[int, list[tuple[str, str]]]] = []
    tags: list[tuple[str, str]] = []
    for number, line in enumerate(map(str.strip, document.lines), 1):
        if line.startswith("["):
            tags = []
            stanzas += [(number, tags)] if line.startswith("[Term]") else []
        elif line and not line.startswith("!"):
            tag, colon, value = line.partition(":")
            if not colon:
                raise at(number, f"expected a tag and a colon; found {quoted(line)}")
            if tag in ("id", "name", "is_a", "relationship", "is_obsolete"):
                tags.append((tag, _value(value)))
    names, obsolete, triples = dict[str, str](), set[str](), list[list[str]]()
    for number, tags in stanzas:
        if not (term := dict(tags).get("id")):
            raise at(number, "expected an id in this term; found none")
        names[term] = dict(tags).get("name") or names.get(term, "")
        obsolete.update([term] if ("is_obsolete", "true") in tags else [])
        links = [
            [tag, value] if tag == "is_a" else value.split()
            for tag, value in tags
            if tag in ("is_a", "relationship")
        ]
        if any(len(link) != 2 or not link[1] for link in links):
            raise at(
                number,
                f"expected an id after each is_a and each relationship's type in {quoted(term)}",
            )
        triples += [[term, *link] for link in links]
    if not names:
        raise InputError("expected stanzas that begin with [Term]; found none")
    triples = [triple for triple in triples if obsolete.isdisjoint(triple)]
    imported = [upper for _, relation, upper in triples if _counts(relation, options)]
    ground = Ground(term for term in dict.fromkeys([*names, *imported]) if term not in obsolete)
    document.findings["obsolete_terms"] = str(len(obsolete))
    return [_relation(document, ground.with_aliases(names), triples, options)]


def _value(text: str) -> str:
    bare = re.sub(r"(?<!\S)\{[^=]*=.*\}\s*$", "", _VALUE.findall(text)[0])
    return clean(re.sub(r"\\(.)", lambda escape: " " if escape[1] in "ntW" else escape[1], bare))


def _counts(relation: str, options: PosetOptions) -> bool:
    if _IS_A.fullmatch(relation):
        return not options.relations or any(map(_IS_A.fullmatch, options.relations))
    return relation in options.relations


def _relation(
    document: Document, ground: Ground, triples: Iterable[list[str]], options: PosetOptions
) -> Relation:
    pairs, used, unused = [], set[str](), Counter[str]()
    for lower, relation, upper in triples:
        if _counts(relation, options):
            pairs.append((ground.places[lower], ground.places[upper]))
            used.add(relation)
        else:
            unused[relation] += 1
    if absent := [x for x in options.relations if x not in used and not _IS_A.fullmatch(x)]:
        raise InputError(
            f"`relations`: expected some of {listed([*sorted(used), *unused])}; found {quoted(absent[0])}"
        )
    if unused and not options.relations:
        others = listed([f"{relation} ({times:,})" for relation, times in unused.most_common()])
        document.note(f"only is_a counts, and not {others}; to choose give `relations`")
    document.findings["relations"] = ", ".join(sorted(used)) or "none"
    return Relation(document.stem, ground, pairs)
