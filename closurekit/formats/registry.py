"""Each kind of input, and its formats. A new format is a module in the kind's folder and an entry here."""

from typing import Any, cast

from closurekit.core.errors import InputError
from closurekit.core.ground import Ground
from closurekit.core.limits import OverLimitError
from closurekit.formats import algebra, context, graphs, horn, meshes, poset, rows, sets, values
from closurekit.formats.columns import Columns
from closurekit.formats.data import (
    AlgebraOptions,
    CayleyTables,
    Clauses,
    ContextOptions,
    CrossTable,
    PosetOptions,
    Relation,
    Saved,
    SetList,
    SetOptions,
    ValueTable,
)
from closurekit.formats.document import Document, Failures
from closurekit.formats.errors import ExplainedError
from closurekit.formats.kind import Data, Format, Kind, Options, Writers
from closurekit.formats.labels import COMMENTS, note_twins

ALGEBRA: Kind[AlgebraOptions, CayleyTables] = Kind(
    "algebra",
    [
        Format("csv", lambda: algebra.cayley.read, synonyms="tsv xlsx ods parquet table markdown latex"),
        Format(
            "gap",
            lambda: algebra.gap.read,
            signature=r"(?:#.*+\n)*+elements := \[.*+\noperations := rec\(",
            clues="rec(",
            description="an algebra for GAP",
        ),
        Format("json", lambda: algebra.table_lists.read),
        Format("inline", lambda: algebra.inline.read, synonyms="digits"),
        Format(
            "ua",
            lambda: algebra.uacalc.read,
            synonyms="uacalc",
            suffixes="ua",
            signature=r"\s*<(?s:.*?)algebra",
            clues="<",
            description="a UACalc algebra",
        ),
        Format(
            "mace4",
            lambda: algebra.mace4.read,
            signature=r"(?:.*+\n)*?\s*+"
            r'(?:interpretation\(|=+ Mace4 =|% Interpretation of size|\[\s*"function",)',
            clues="interpretation mace4 function",
            description="Mace4 output",
        ),
        Format("transformations", lambda: algebra.transformations.read, synonyms="permutations"),
    ],
    lambda document, _: algebra.guess.format_of(document),
    check=lambda format, options: algebra.guess.check(format, options),
)
CONTEXT: Kind[ContextOptions, CrossTable] = Kind(
    "context",
    [
        Format(
            "cxt",
            lambda: context.burmeister.read,
            synonyms="burmeister",
            suffixes="cxt",
            signature=r"\s*B[^\S\n]*\n(?:.*\n)??\s*\d+[^\S\n]*\n\s*\d+[^\S\n]*(?:\n|\Z)",
            description="a Burmeister context",
        ),
        Format("csv", lambda: context.cross_table.read, synonyms="tsv xlsx ods parquet table"),
        Format("pairs", lambda: context.pairs.read, synonyms="long"),
        Format("dat", lambda: context.baskets.read, synonyms="fimi spmf baskets"),
        Format("lines", lambda: context.baskets.read_lines),
        Format("named", lambda: context.named.read),
        Format("oal", lambda: context.named.read_oal, suffixes="oal"),
        Format("colibri", lambda: context.named.read_colibri),
        Format(
            "matrix",
            lambda: context.matrix.read,
            signature="binary CSV\n",
            clues="binary",
            description="a context of conexp-clj",
        ),
        Format(
            "json",
            lambda: context.lists.read,
            signature=r'\s*[\[{](?s:.*?)"(?:AttrNames|adjacency-list)"',
            clues="attrnames adjacency-list",
            description="a context in JSON",
        ),
        Format(
            "arff",
            lambda: context.arff.read,
            suffixes="arff",
            signature=r"(?i)(?:\s*+%.*+)*+\s*+@relation\b(?s:.*?)@attribute\s",
            clues="@relation",
            description="a table in ARFF",
        ),
        Format(
            "slf",
            lambda: context.burmeister.read_slf,
            suffixes="slf",
            signature=r"(?i)\s*\[Lattice\]\s+\d",
            clues="[lattice]",
            description="a context in SLF",
        ),
        Format(
            "cex",
            lambda: context.conexp.read,
            suffixes="cex",
            signature=r"\s*<(?s:.*?)ConceptualSystem",
            clues="conceptualsystem",
            description="a ConExp context",
        ),
    ],
    lambda document, options: context.guess.format_of(document, options),
    check=lambda format, options: context.guess.check(format, options),
    lookalikes="horn",  # an attribute's name may hold an arrow
)
_SET_LISTS: list[Format[SetOptions, SetList]] = [
    Format("lines", lambda: sets.lines.read, synonyms="csv tsv xlsx ods table dat"),
    Format(
        "brackets",
        lambda: sets.lists.read,
        synonyms="json gap latex hif xgi",
        signature=r'\s*\{(?s:.*?)"(?:incidences|edge-dict)"\s*:',
        clues="incidences edge-dict",
        description="a hypergraph in JSON",
    ),
    Format("frame", lambda: sets.frame.read, synonyms="pandas"),
    Format("named", lambda: sets.edges.read_named),
    Format("states", lambda: sets.states.read, synonyms="kst srbt digits"),
    Format("weighted", lambda: sets.edges.read_weighted),
    Format("adjacency", lambda: graphs.adjacency.read),
    Format("hyperbench", lambda: sets.edges.read_hyperbench),
    Format(
        "dimacs",
        lambda: graphs.dimacs.read,
        synonyms="pace col",
        suffixes="col clq gr",
        signature=r"(?:\s*+c.*+\n)*+\s*+p +(?:edges?|col|t[wd]|tdp|tww|ds|cep|hs|htd)[ \t]+\d+[ \t]+\d",
        clues="p",
        description="a graph or a hypergraph in DIMACS style",
    ),
    Format("hmetis", lambda: graphs.hmetis.read, synonyms="hgr", suffixes="hgr hmetis"),
    Format(
        "graph6",
        lambda: graphs.graph6.read,
        synonyms="g6 sparse6 s6",
        suffixes="g6 s6",
        signature=">>(?:graph|sparse)6<<",
        clues=">>",
        description="a graph in graph6",
    ),
]
COMPLEX: Kind[SetOptions, SetList] = Kind(
    "complex",
    [
        *_SET_LISTS,
        Format("monomials", lambda: sets.monomials.read_complex),
        Format(
            "polymake",
            lambda: sets.lists.read,
            signature=r'\s*\{(?s:.*?)"(?:FACETS|INPUT_FACES)"',
            clues="facets input_faces",
            description="a polymake complex",
        ),
        Format(
            "off",
            lambda: meshes.off.read,
            suffixes="off",
            signature=rf"{COMMENTS}(?:ST)?C?N?4?n?OFF[\s#\d]",
            clues="off",
            description="an OFF mesh",
        ),
        Format(
            "obj",
            lambda: meshes.obj.read,
            suffixes="obj",
            signature=r"(?:\s*+(?:#|mtllib |usemtl |[gos] |g\n|v[nt] ).*+)*+"
            r"(?:\s*+v(?:[ \t]++[-+.\deE]++){3,7}+[ \t]*+(?:#.*+)?\n){3}(?s:.*?)(?:\d\.\d|(?m:^[fl] ))",
            clues="v",
            description="an OBJ mesh",
        ),
        Format(
            "ply",
            lambda: meshes.ply.read,
            suffixes="ply",
            signature=r"\s*ply\s+(?:comment.*+\s++)*+format\s",
            clues="ply",
            description="a PLY mesh",
        ),
        Format(
            "stl",
            lambda: meshes.stl.read,
            suffixes="stl",
            signature=r"(?i)\s*solid\b.*\s+facet\s+normal\s",
            clues="solid",
            description="an STL mesh",
        ),
        Format(
            "mesh",
            lambda: meshes.others.read,
            synonyms="meshio gmsh msh vtk vtu medit",
            suffixes="msh vtk vtu mesh meshb inp vol",
            signature=r"\s*(?:\$MeshFormat|# vtk DataFile|(?:<\?xml.*\s*)?<VTKFile|MeshVersionFormatted)",
            clues="mesh vtk",
            description="a mesh",
        ),
    ],
    lambda document, options: sets.guess.of_complex(document, options),
)
HYPERGRAPH: Kind[SetOptions, SetList] = Kind(
    "hypergraph",
    [*_SET_LISTS, Format("monomials", lambda: sets.monomials.read)],
    lambda document, options: sets.guess.of_hypergraph(document, options),
)
POSET: Kind[PosetOptions, Relation] = Kind(
    "poset",
    [
        Format("pairs", lambda: poset.pairs.read, synonyms="edges"),
        Format("lines", lambda: poset.pairs.read),
        Format("matrix", lambda: graphs.matrix.read, synonyms="srbt"),
        Format("brackets", lambda: poset.lists.read, synonyms="json gap sage macaulay2"),
        Format("triples", lambda: poset.ontologies.read_triples, synonyms="nt", suffixes="nt"),
        Format(
            "digraph6",
            lambda: graphs.graph6.read_orders,
            synonyms="d6",
            suffixes="d6",
            signature=r">>digraph6<<|(?:&[?-~]++\n)++(?:&[?-~]*+)?\s*\Z|&[?-~]++\Z",
            clues="&",
            description="a digraph in digraph6",
        ),
        Format(
            "obo",
            lambda: poset.ontologies.read_obo,
            suffixes="obo",
            signature=r"(?:\s*+!.*+\n)*+\s*+(?:format-version:\s|\[(?:Term|Typedef)\]\s+id:)",
            clues="format-version: [term] [typedef]",
            description="an ontology in OBO",
        ),
        Format(
            "dot",
            lambda: poset.dot.read,
            synonyms="gv graphviz",
            suffixes="dot gv",
            signature=r"(?i)(?:\s*+(?:(?:#|//).*+|/\*(?s:.*?)\*/))*+\s*+(?:strict\s+)?(?:di)?graph\b"
            r'\s*(?:\w+|"[^"]*")?\s*\{(?!\})',
            description="a graph in DOT",
        ),
    ],
    lambda document, options: poset.guess.format_of(document, options),
    check=lambda format, options: poset.guess.check(format, options),
    lookalikes="horn",  # a -> b
)
HORN: Kind[bool, Clauses] = Kind(
    "horn",
    [
        Format(
            "dimacs",
            lambda: horn.dimacs.read,
            synonyms="cnf dnf",
            signature=r"(?:\s*+[c#].*+\n)*+\s*+p\s+\w*[cd]nf\s",
            clues="cnf dnf",
            description="a DIMACS formula",
        ),  # first, since its comments may hold arrows
        Format(
            "horn",
            lambda: horn.text.read,
            signature=rf'{COMMENTS}(?:elements:.*+\n{COMMENTS})?[^\n",;\t]*(?<!\S)(?:-+>|→)\s',
            clues="-> →",
            description="a list of implications",
        ),
        Format("jsonl", lambda: horn.records.read_jsonl),
        Format("csv", lambda: horn.records.read_csv, synonyms="tsv xlsx ods table"),
    ],
    lambda document, _: horn.guess.format_of(document),
    check=lambda format, letters: horn.guess.check(format, letters),
)
ROWS: Kind[None, Saved] = Kind(
    "rows",
    [
        Format("csv", lambda: rows.layouts.read_table, synonyms="tsv xlsx ods table"),
        Format("jsonl", lambda: rows.layouts.read_jsonl),
        Format("parquet", lambda: rows.layouts.read_parquet),
        Format("text", lambda: rows.layouts.read_text, synonyms="txt"),
    ],
    lambda document, _: rows.layouts.format_of(document),
    own_suffixes="csv tsv txt jsonl",  # the labels in what we wrote may spell any signature
)
TABLE: Kind[Columns, ValueTable] = Kind(
    "table",
    [Format("csv", lambda: values.relation.read, synonyms="tsv xlsx ods parquet table")],
    lambda *_: "csv",
    own_suffixes="csv tsv",
)
KINDS: list[Kind[Any, Any]] = [ALGEBRA, CONTEXT, HYPERGRAPH, COMPLEX, POSET, HORN, ROWS, TABLE]
FORMATS = {kind.name: [format.name for format in kind.formats] for kind in KINDS}

# The first writer of each kind serves a target that has no extension.
CONTEXT_WRITERS: Writers[CrossTable] = {
    "cxt": lambda table: context.burmeister.write(table),
    "csv": lambda table: context.cross_table.write(table, ","),
    "tsv": lambda table: context.cross_table.write(table, "\t"),
    "pairs": lambda table: context.pairs.write(table),
    "dat": lambda table: context.baskets.write(table),
    "cex": lambda table: context.conexp.write(table),
    "text": lambda table: context.cross_table.write(table, "|"),
}
ALGEBRA_WRITERS: Writers[CayleyTables] = {
    "csv": lambda tables: algebra.writing.cayley_tables(tables, ","),
    "tsv": lambda tables: algebra.writing.cayley_tables(tables, "\t"),
    "json": lambda tables: algebra.writing.as_json(tables),
    "gap": lambda tables: algebra.gap.write(tables),
}
HYPERGRAPH_WRITERS: Writers[SetList] = {
    "text": lambda record: sets.lines.write(record.ground, record.sets),
    "json": lambda record: sets.lists.write(record, "edges"),
}
COMPLEX_WRITERS: Writers[SetList] = {
    **HYPERGRAPH_WRITERS,
    "json": lambda record: sets.lists.write(record, "facets"),
}
POSET_WRITERS: Writers[Relation] = {
    "text": lambda relation: poset.pairs.write(relation),
    "csv": lambda relation: graphs.matrix.write(relation, ","),
    "tsv": lambda relation: graphs.matrix.write(relation, "\t"),
}
TABLE_WRITERS: Writers[ValueTable] = {
    "csv": lambda table: values.relation.write(table, ","),
    "tsv": lambda table: values.relation.write(table, "\t"),
}
HORN_WRITERS: Writers[Clauses] = {
    "horn": lambda clauses: horn.text.write(clauses),
    "text": lambda clauses: horn.text.write(clauses),
    "dimacs": lambda clauses: horn.dimacs.write(clauses),
    "jsonl": lambda clauses: horn.records.write_jsonl(clauses),
    "csv": lambda clauses: horn.records.write_csv(clauses),
}


def read(
    kind: Kind[Options, Data],
    document: Document,
    options: Options,
    name: str | None,
    failures: Failures | None = None,
) -> list[Data]:
    """The records of a file, in the format with this name or else in the one that is detected. If there is a
    place for `failures`, faulty records go there."""
    document.kind, document.stated = kind.name, name is not None
    format = kind.detect(document, options, KINDS) if name is None else kind.named(name)
    document.format, document.failures = format.name, failures
    if kind.check:
        kind.check(format.name, options)
    try:
        records = format.reader()(document, options)
    except (ExplainedError, OverLimitError):
        raise
    except InputError as error:
        from closurekit.formats.other_kinds import likely_kind

        if (other := likely_kind(document, kind.name, error)) in (None, kind.name):
            raise
        command = f"closurekit {other} count {document.argument}"
        raise InputError(f"{error}. It may be a file of another kind; try: {command}") from None
    if (found := document.findings.get("header", "none")) != "none" and document.header is False:
        raise InputError(
            f"the format {format.name} needs its header, which is {found}; leave out `header=False`"
        )
    if found == "none" and document.header:
        raise InputError(f"the format {format.name} has no header; leave out `header`")
    if not records:
        raise InputError(f"expected input for the {kind.name} command; found none")
    for ground in {field for record in records for field in cast(Any, record) if isinstance(field, Ground)}:
        note_twins(ground.labels, document.note)
    return records
