"""The benchmark's tables in the manual. Each stands below a comment with its group's name, and the
headlines are computed from those."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

DOCS = Path(__file__).parents[2] / "docs"
BENCHMARKS = DOCS / "contributors" / "benchmarks.md"
CONTRIBUTING = DOCS / "contributors" / "contributing.md"
PERFORMANCE = DOCS / "performance.md"


class Headline(NamedTuple):
    job: str
    peer: str
    group: str
    column: str  # which has the peer's time over ours


HEADLINES = [
    Headline(
        "Count subalgebras and models, on inputs kept from all tuning", "Ganak", "checking", "Ganak / all"
    ),
    Headline("Count down-sets", "Ganak", "posets", "Ganak / all"),
    Headline("Count the products of a feature model", "Ganak", "features", "Ganak / all"),
    Headline("Weighted counts", "Ganak", "weighted", "Ganak / that"),
    Headline("Count by size", "Graphillion", "sizes", "Graphillion / by size"),
    Headline("Estimate a count, in a fixed two seconds", "ApproxMC", "estimates", "ApproxMC / closurekit"),
    Headline(
        "Count the minimal cut sets of a fault tree", "A loop around PySAT", "cut-sets", "PySAT / closurekit"
    ),
    Headline("Find a least vertex cover", "CP-SAT", "covers", "CP-SAT / closurekit"),
    Headline("Count subgroups, their classes and the normal ones", "GAP", "subgroups", "GAP / closurekit"),
    Headline("The same, without GAP's start", "GAP", "subgroups", "That / closurekit"),
    Headline("Tabulate the classes of subgroups", "GAP", "class-tables", "GAP / closurekit"),
    Headline(
        "f-vectors from facets", "The best of GUDHI, Graphillion and Frobby", "faces", "Best peer / all"
    ),
    Headline("f-vectors of clique complexes", "GUDHI", "cliques", "GUDHI / command"),
    Headline("The faces of a polytope by rank", "Sage", "ranks", "Sage / closurekit"),
    Headline("Minimal transversals", "Frobby", "transversals", "Best peer / all"),
    Headline("The laws of a lattice", "Sage", "laws", "Sage / closurekit"),
    Headline("Count concepts", "pyfim", "concepts", "Best peer / all"),
    Headline("Canonical bases", "odis", "odis", "Best peer / all"),
    Headline("Count closed and maximal itemsets", "pyfim", "baskets", "pyfim / closurekit"),
    Headline("Count frequent itemsets", "pyfim", "frequent", "pyfim / all"),
    Headline("List frequent itemsets in Python, with supports", "pyfim", "supports", "pyfim / all"),
    Headline("Count free sets", "pyfim", "free-sets", "pyfim / closurekit"),
    Headline("Association rules, from and to a DataFrame", "mlxtend", "frames", "mlxtend / all"),
    Headline("Rules with one conclusion", "pyfim", "rules", "pyfim / all"),
    Headline("The best rules for a target column", "pysubgroup", "best-rules", "pysubgroup / closurekit"),
    Headline("Keys and dependencies", "Desbordante", "tables", "Desbordante / closurekit"),
    Headline("Dependencies that nearly hold", "Desbordante", "near-dependencies", "Desbordante / closurekit"),
    Headline("Read a long table", "pandas", "reading", "pandas / closurekit"),
    Headline("Write members as CSV", "pandas", "export", "pandas / that"),
    Headline("Count on two Dask workers", "Two threads", "cluster", "Their speed"),
]


def line(cells: Sequence[object], is_header: bool) -> str:
    rule = f"|---{'|--:' * (len(cells) - 1)}|\n"
    return f"| {' | '.join(map(str, cells))} |\n" + (rule if is_header else "")


def _place_of(group: str) -> re.Pattern[str]:
    return re.compile(rf"(<!-- scripts/benchmark {group} -->\n\n)((?:\|.*\n)*)")


def put(page: Path, group: str, table: str) -> None:
    written, places = _place_of(group).subn(lambda found: found[1] + table, page.read_text("utf-8"))
    if places:
        page.write_text(written, "utf-8")
    else:
        print(f"\n{page.name} has no place for this table.")


def _column(group: str, heading: str) -> list[str]:
    [(_, table)] = _place_of(group).findall(BENCHMARKS.read_text("utf-8"))
    header, _, *rows = ([cell.strip() for cell in row.split("|")] for row in table.splitlines())
    return [row[header.index(heading)] for row in rows]


def _headlines() -> Iterator[Sequence[object]]:
    yield "Job", "Peer", "Its time / ours", "Inputs", "Losses"
    for job, peer, group, heading in HEADLINES:
        cells = [cell for cell in _column(group, heading) if cell]  # an empty one had no peer that worked
        ratios = [float(cell.removeprefix("> ").replace(",", "")) for cell in cells]
        mean = float(f"{geometric_mean(ratios):.2g}")
        bound = "> " if any(cell.startswith(">") for cell in cells) else ""
        yield job, peer, f"{bound}{mean:g}", len(ratios), sum(ratio < 1 for ratio in ratios)


def headlines() -> str:
    return "".join(line(cells, number == 0) for number, cells in enumerate(_headlines()))
