"""The meshes of finite elements, through meshio: Gmsh, VTK, Medit and others."""

import io
import re
import tempfile
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from closurekit.core.errors import InputError, require
from closurekit.formats.data import SetList, SetOptions
from closurekit.formats.document import Document
from closurekit.formats.meshes.simplices import mesh

# An element of higher order, such as tetra10, lists its corners first.
_CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "tetra": 4}
_FROM_ONE = ("msh", "mesh", "meshb", "inp", "vol")
# meshio keeps only the last of such sections, and knows nothing of copies of a part.
_ONCE = {
    "vtu": rb"<Piece\b",
    "inp": rb"(?im)^\*node[ \t]*(?:,|\r?$)|^\*end instance(?=(?s:.*)^\*instance)",
    "msh": rb"(?m)^\$Nodes\b",
    "mesh": rb"(?m)^\s*Vertices\b",
}
_SIGNATURES = {
    "$MeshFormat": "msh",
    "# vtk DataFile": "vtk",
    "<VTKFile": "vtu",
    "MeshVersionFormatted": "mesh",
}


def read(document: Document, _: SetOptions) -> list[SetList]:
    """Vertices are numbered in the order of the file."""
    meshio = require("meshio", "files")
    suffix = next((name for mark, name in _SIGNATURES.items() if mark in document.start), document.suffix)
    if suffix in _ONCE and len(re.findall(_ONCE[suffix], document.data)) > 1:
        raise InputError("this mesh has several pieces, of which meshio would keep one; merge them first")
    if suffix == "inp" and (
        command := re.search(rb"(?im)^\*(?:include|elgen|elcopy|ngen|ncopy|nfill)", document.data)
    ):
        raise InputError(f"expected all nodes and elements in the file itself; found {command[0].decode()}")
    binary = document.is_binary or suffix == "vtu"
    with tempfile.TemporaryDirectory() as folder, io.StringIO() as said:
        path = Path(folder, f"mesh.{suffix}")  # meshio needs a real file
        path.write_bytes(document.data if binary else document.text.lstrip().encode())
        try:
            with redirect_stdout(said), redirect_stderr(said), warnings.catch_warnings(action="ignore"):
                found = meshio.read(path, "gmsh" if "$MeshFormat" in document.start else None)
            vertices = len(found.points)
        except (Exception, SystemExit) as error:  # meshio lets any error through, and exits at its own
            reason = "" if isinstance(error, SystemExit) else f" ({error})"
            raise InputError(
                f"meshio cannot read it{reason}. It knows only a part of each format; try OFF or PLY"
            ) from None
        if doubt := re.search(r"(?i).*(?:not closed|cannot handle|skipping).*", said.getvalue()):
            raise InputError(f"meshio could read only part of it ({doubt[0].strip()})")
    faces = []
    for block in found.cells:
        if (corners := _CORNERS.get(block.type.rstrip("0123456789"))) is None:
            raise InputError(f"expected simplices; found cells of the type {block.type}. Triangulate them")
        faces += block.data[:, :corners].astype(int).tolist()
    announced = re.search(rb"""NumberOfCells=["']\s*(\d+)|(?m:^CELL_TYPES +(\d+))""", document.data)
    if announced and (cells := int(announced[1] or announced[2])) != len(faces):
        raise InputError(f"the file has {cells:,} cells, of which meshio could read {len(faces):,}")
    return mesh(document, vertices, faces, first=1 if suffix in _FROM_ONE else 0)
