"""Ontologies, in which a term lies below those that it is_a: in OBO, as triples such as oak is_a tree, or as
N-Triples."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain

from closurekit.core.errors import InputError, listed, quoted
from closurekit.core.ground import Ground
from closurekit.formats.data import PosetOptions, Relation
from closurekit.formats.document import Document
from closurekit.formats.errors import at
from closurekit.formats.labels import STRING, clean
from closurekit.formats.syntax.headers import below_header
from closurekit.formats.syntax.words import labelled_lines

_IS_A = re.compile(r"(?i)is[-_ ]?a|(?:rdfs:|http://www\.w3\.org/2000/01/rdf-schema#)?subClassOf")
_TAGS = ("id", "alt_id", "name", "xref", "is_a", "relationship", "is_obsolete")
_VALUE = re.compile(rf"((?:[^\\!{{]|\\.|(?<=\S)\{{|\{{(?![^}}=]*=))*+)(\{{(?:{STRING}|[^\"}}])*+\}})?")
# Such qualifiers make a line hold only under a condition, or say less than that the term lies below.
_CONDITION = re.compile(r'\bgci_(?:relation|filler)\s*=|\ball_only\s*="?true|\b(?:maxC|c)ardinality\s*="?0\b')
_NODE = r"<[^<>\s]*>|_:\S+"
_N_TRIPLE = re.compile(rf"\s*({_NODE})\s*(<[^<>\s]*>)\s*({_NODE}|{STRING}\S*?)\s*\.\s*(?:#.*)?")


def are_triples(document: Document) -> bool:
    if any(map(_N_TRIPLE.fullmatch, document.sample.lines)):
        return True
    with suppress(InputError):
        return any(
            len(cells) == 3 and _IS_A.fullmatch(cells[1]) for _, cells in labelled_lines(document.sample)
        )
    return False


def read_triples(document: Document, options: PosetOptions) -> list[Relation]:
    if any(map(_N_TRIPLE.fullmatch, document.sample.lines)):
        return [_of_n_triples(document, options)]
    lines = labelled_lines(document)
    if not lines:
        raise InputError("expected a term, a relation and a term on each line; found an empty file")
    top, *body = (cells for _, cells in lines)
    is_evident = (
        bool(body) and set(top).isdisjoint(chain(*body)) and not any(_counts(x, options) for x in top)
    )
    triples = [line.require(3) for line in below_header(document, lines, is_evident)]
    return [_relation(document, Ground.of_sets(triple[::2] for triple in triples), triples, options)]


def _of_n_triples(document: Document, options: PosetOptions) -> Relation:
    """The elements are the classes, and what the relations that count join. Blank nodes have no name, and
    stand for expressions such as "part of some leaf"."""
    triples, classes = list[list[str]](), set[str]()
    for number, line in enumerate(document.lines, 1):
        if not (found := _N_TRIPLE.fullmatch(line)):
            if line.strip() and not line.lstrip().startswith("#"):
                raise at(
                    number,
                    f"expected a subject, a predicate, an object and a full stop; found {quoted(line)}",
                )
        elif found[1][0] == found[3][0] == "<":
            lower, relation, upper = (part[1:-1] for part in found.groups())
            short = re.split("[#/]", relation)[-1]
            if short == "type" and upper.endswith("#Class"):
                classes.add(lower)
            else:
                triples.append([lower, relation if relation in options.relations else short, upper])
    joined = (triple[::2] for triple in triples if _counts(triple[1], options))
    return _relation(document, Ground.of_sets([classes, *joined]), triples, options)


def read_obo(document: Document, options: PosetOptions) -> list[Relation]:
    """As in the OBO Flat File Format Specification: stanzas of lines `tag: value {qualifiers} ! comment`.
    Stanzas with one id are one term."""
    stanzas = _stanzas(document)
    terms, spellings = stanzas.get("[Term]"), dict[str, str]()
    if not terms:
        raise InputError("expected stanzas that begin with [Term]; found none")
    for relation, tags in stanzas.get("[Typedef]", {}).items():
        known = [relation, *(name.replace(" ", "_") for name in tags["name"]), *tags["name"], *tags["xref"]]
        asked = (name for name in known if name in options.relations)
        spellings[relation] = next(asked, known[1] if ":" in relation and tags["name"] else relation)
    obsolete = {term for term, tags in terms.items() if "true" in tags["is_obsolete"]}
    merged = {
        old: term
        for term, tags in terms.items()
        for old in tags["alt_id"]
        if old not in terms or old in obsolete
    }
    triples = []
    for term, tags in terms.items():
        for relation, upper in [*(("is_a", x) for x in tags["is_a"]), *map(str.split, tags["relationship"])]:
            if obsolete.isdisjoint([term, upper := merged.get(upper, upper)]):
                triples.append([term, spellings.get(relation, relation), upper])
    imported = [upper for _, relation, upper in triples if _counts(relation, options)]
    ground = Ground(term for term in dict.fromkeys([*terms, *imported]) if term not in obsolete)
    document.findings["obsolete_terms"] = str(len(obsolete))
    names = {term: tags["name"][-1] for term, tags in terms.items() if tags["name"]}
    return [_relation(document, ground.with_aliases(names), triples, options)]


def _stanzas(document: Document) -> dict[str, dict[str, dict[str, list[str]]]]:
    """For each kind of stanza and each id, the values of its tags."""
    found: list[tuple[int, str, list[tuple[str, str]]]] = [(0, "", [])]
    conditional = []
    for number, line in enumerate(map(str.strip, document.lines), 1):
        tag, colon, rest = line.partition(":")
        if line.startswith("["):
            found.append((number, line.partition("]")[0] + "]", []))
        elif line and not line.startswith("!") and not colon:
            raise at(number, f"expected a tag and a colon; found {quoted(line)}")
        elif tag in _TAGS:
            value, qualifiers = _VALUE.findall(rest)[0]
            value = clean(re.sub(r"\\(.)", lambda escape: " " if escape[1] in "ntW" else escape[1], value))
            if len(value.split()) != {"is_a": 1, "relationship": 2}.get(tag, len(value.split())):
                raise at(
                    number,
                    f"expected is_a: ID, or relationship: TYPE ID; found {quoted(line)}",
                )
            if _CONDITION.search(qualifiers):
                conditional.append(number)
            elif value:
                found[-1][2].append((tag, value))
    if conditional:
        document.note(f"lines that hold only under a condition, such as line {conditional[0]}, were left out")
    stanzas: dict[str, dict[str, dict[str, list[str]]]] = {}
    for number, kind, pairs in found[1:]:
        if "id" not in dict(pairs):
            raise at(number, "expected an id in this stanza; found none")
        tags = stanzas.setdefault(kind, {}).setdefault(dict(pairs)["id"], defaultdict(list))
        for tag, value in pairs:
            tags[tag].append(value)
    return stanzas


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
