"""Faces and face numbers, from facets or non-faces."""

from typing import Annotated, Any

from closurekit import Family, SimplicialComplex
from closurekit.cli import verbs
from closurekit.cli.inputs import Classes, Families, Records, Unions, Vertices, vertices_in
from closurekit.cli.kind import Kind
from closurekit.cli.numbers import Counts, Found, Tally
from closurekit.cli.options import Option, family_option
from closurekit.cli.outputs import Members
from closurekit.core.errors import listed, note
from closurekit.formats.document import Readable

_OF = family_option(
    {
        "faces": "the subsets of the facets, or the sets that hold no non-face",
        "cliques": "the cliques of the graph whose edges the file holds",
        "independent-sets": "the sets that hold no edge of that graph",
    }
)


class Complexes(Records[SimplicialComplex]):
    nonfaces: Annotated[bool, Option("The file holds non-faces.")] = False
    vertices: Vertices = ()
    of: Annotated[str, _OF] = "faces"

    def read(self, source: Readable, **how: Any) -> list[SimplicialComplex]:
        vertices = vertices_in(self.vertices)
        return SimplicialComplex.read_all(
            source, **how, nonfaces=self.nonfaces, vertices=vertices, of=self.of
        )


class Faces(Unions[SimplicialComplex], Complexes):
    def family_of(self, record: SimplicialComplex) -> Family:
        return record.faces()


class Nonfaces(Classes[SimplicialComplex], Complexes):
    def family_of(self, record: SimplicialComplex) -> Family:
        return record.nonfaces()


KIND = Kind("complex", __doc__, "torus.txt", "1 2", Complexes, Faces, verbs.COMMON)
KIND.everyday = "fvector count list maximal nonfaces dual info"


@KIND.verbs.add(asks="count_by_size")
def fvector(given: Faces, out: Counts) -> None:
    """Count the faces of each dimension, from -1 on."""

    def f_vector(one: Families[Any]) -> Found[Tally]:
        counts = one.family().count_by_size()
        end = max((size + 1 for size, count in enumerate(counts) if count), default=0)
        return Found(dict(enumerate(counts[:end], -1)))

    out.write_tallies(given, f_vector, "dimension")


@KIND.verbs.add(asks="members")
def nonfaces(given: Nonfaces, out: Members) -> None:
    """List the minimal non-faces."""
    _write_noting_ghosts(given.family(), out)


@KIND.verbs.add()
def dual(given: Complexes, out: Members) -> None:
    """List the facets of the Alexander dual."""
    if out.chosen_format() == "text" and out.limit is None and not out.show:
        given.only.dual().write(out.target)
    else:
        _write_noting_ghosts(given.only.dual().facets(), out)


def _write_noting_ghosts(family: Family, out: Members) -> None:
    """A ghost vertex lies in none of the sets, so a list of them does not show it."""
    out.write(family)
    if out.limit is not None:
        return
    unseen = set(family.elements)
    for member in family:
        if not (unseen := unseen - member):
            return
    if unseen:
        names = listed([str(vertex) for vertex in family.elements if vertex in unseen])
        note(f"to read these sets back, give --vertices, since none holds: {names}")
