"""Writes the bundled datasets: make_datasets.py [FOLDER]."""

import sys
from collections.abc import Callable, Iterable
from itertools import permutations, product
from math import gcd, isqrt, lcm
from pathlib import Path
from random import Random
from typing import Any

import closurekit as ck
from closurekit.core.generation import compose


def table(
    elements: Iterable[Any],
    multiply: Callable[[Any, Any], Any],
    name: Callable[[Any], str] = str,
    symbol: str = "*",
) -> str:
    elements = list(elements)
    rows = [[symbol, *map(name, elements)]] + [
        [name(a), *(name(multiply(a, b)) for b in elements)] for a in elements
    ]
    return "".join(",".join(row) + "\n" for row in rows)


def maps(elements: Iterable[tuple[int, ...]]) -> str:
    return table(elements, compose, lambda images: "".join(str(x + 1) for x in images))


def quaternions() -> str:
    """A unit is a sign and one of 1, i, j, k. Minus is written m, which no spreadsheet takes for a
    formula."""

    def multiply(a: tuple[int, int], b: tuple[int, int]) -> tuple[int, int]:
        flips = a[1] > 0 and b[1] > 0 and (b[1] - a[1]) % 3 != 1
        return a[0] ^ b[0] ^ flips, a[1] ^ b[1]

    return table(product(range(2), range(4)), multiply, lambda unit: "m" * unit[0] + "1ijk"[unit[1]])


def lattice(below: dict[str, str]) -> str:
    """`below` has each element's down-set."""
    join = table(
        below,
        lambda a, b: min((x for x in below if {a, b} <= set(below[x])), key=lambda x: len(below[x])),
        symbol="join",
    )
    meet = table(
        below, lambda a, b: max(set(below[a]) & set(below[b]), key=lambda x: len(below[x])), symbol="meet"
    )
    return f"{join}\n{meet}"


def lines(sets: Iterable[Iterable[int]]) -> str:
    return "".join(" ".join(map(str, members)) + "\n" for members in sorted(map(sorted, sets)))


def turns(size: int, *shapes: tuple[int, ...]) -> list[list[int]]:
    return [[(start + step) % size + 1 for step in shape] for start in range(size) for shape in shapes]


def is_prime(n: int) -> bool:
    return n > 1 and all(n % d for d in range(2, n))


def numbers() -> ck.Context:
    properties: dict[str, Callable[[int], bool]] = {
        "composite": lambda n: n > 1 and not is_prime(n),
        "even": lambda n: n % 2 == 0,
        "odd": lambda n: n % 2 == 1,
        "prime": is_prime,
        "square": lambda n: isqrt(n) ** 2 == n,
    }
    return ck.Context(
        {n: [name for name, holds in properties.items() if holds(n)] for n in range(1, 11)}, properties
    )


def solids() -> str:
    """The Platonic solid {p, q} has q faces with p sides at each vertex."""
    rows = ["solid,face,vertices,faces"]
    for name, p, q in (("tetra", 3, 3), ("hexa", 4, 3), ("octa", 3, 4), ("dodeca", 5, 3), ("icosa", 3, 5)):
        edges = 2 * p * q // (2 * p + 2 * q - p * q)
        rows.append(
            f"{name}hedron,{('triangle', 'square', 'pentagon')[p - 3]},{2 * edges // q},{2 * edges // p}"
        )
    return "\n".join(rows) + "\n"


def tamari(nodes: int) -> str:
    """Binary trees under rotation, numbered from the bottom. A tree is given by the sizes of its right
    subtrees, from left to right, and these vectors are compared place by place (Huang and Tamari)."""
    trees = [
        sizes
        for sizes in product(*(range(nodes - i) for i in range(nodes)))
        if all(j + sizes[j] <= i + size for i, size in enumerate(sizes) for j in range(i, i + size + 1))
    ]
    named = dict(enumerate(sorted(trees, key=sum), 1))
    lattice = ck.Poset(named, lambda a, b: all(x <= y for x, y in zip(named[a], named[b], strict=True)))
    return lines(lattice.covers)


def europe() -> str:
    """The countries of the EU and of EFTA on 1 July 2025, with the year in which each joined the EU."""
    accessions = {
        1958: "Belgium France Germany Italy Luxembourg Netherlands",
        1973: "Denmark Ireland",
        1981: "Greece",
        1986: "Portugal Spain",
        1995: "Austria Finland Sweden",
        2004: "Cyprus Czechia Estonia Hungary Latvia Lithuania Malta Poland Slovakia Slovenia",
        2007: "Bulgaria Romania",
        2013: "Croatia",
    }
    joined = {country: str(year) for year, countries in accessions.items() for country in countries.split()}
    efta = "Iceland Liechtenstein Norway Switzerland"
    outsiders = {
        "EU": efta,
        "euro": f"Bulgaria Czechia Denmark Hungary Poland Romania Sweden {efta}",
        "Schengen": "Cyprus Ireland",
        "NATO": "Austria Cyprus Ireland Liechtenstein Malta Switzerland",
    }
    rows = [["country", *outsiders, "joined"]]
    for country in sorted([*joined, *efta.split()]):
        answers = ["no" if country in names.split() else "yes" for names in outsiders.values()]
        rows.append([country, *answers, joined.get(country, "")])
    return "".join(",".join(row) + "\n" for row in rows)


def subscribers() -> str:
    """A simulation. One in ten cancels, but seven in ten of those who pay monthly and have called three times
    or more, and six in ten of the new ones without a discount. A few regions are mistyped, and some ages are
    missing."""
    chance = Random(1).random  # the one method whose numbers all versions of Python share
    regions = {"Bremen": "north", "Kiel": "north", "Passau": "south", "Ulm": "south"}
    rows = ["subscriber,town,region,age,billing,months,calls,discount,cancelled"]
    for number in range(1, 1001):
        town = list(regions)[int(4 * chance())]
        region = regions[town][: -1 if chance() < 0.004 else None]
        age = "" if chance() < 0.06 else 18 + int(60 * chance())
        billing = "monthly" if chance() < 0.6 else "yearly"
        months, calls = 1 + int(48 * chance()), int(6 * chance() ** 2)
        discount = 0 if chance() < 0.6 else 5 * (1 + int(4 * chance()))
        risk = 0.7 if billing == "monthly" and calls >= 3 else 0.6 if months < 12 and not discount else 0.1
        cancelled = "yes" if chance() < risk else "no"
        rows.append(f"{number},{town},{region},{age},{billing},{months},{calls},{discount},{cancelled}")
    return "\n".join(rows) + "\n"


def write_all(folder: Path) -> None:
    divisors = [d for d in range(1, 13) if 12 % d == 0]
    texts = {
        "paper.horn": "elements: 1 2 3 4 5 6\n1 2 3 -> 5 6\n3 4 5 -> 6\n1 3 6 -> false\n",
        "T3.csv": maps(product(range(3), repeat=3)),
        "T4.csv": maps(product(range(4), repeat=4)),
        "S3.csv": maps(permutations(range(3))),
        "S4.csv": maps(permutations(range(4))),
        "Q8.csv": quaternions(),
        "Z12.csv": table(range(12), lambda a, b: (a + b) % 12, symbol="+"),
        "N5.csv": lattice({"0": "0", "a": "0a", "b": "0ab", "c": "0c", "1": "0abc1"}),
        "M3.csv": lattice({"0": "0", "a": "0a", "b": "0b", "c": "0c", "1": "0abc1"}),
        "divisors12.csv": table(divisors, lcm, symbol="lcm") + "\n" + table(divisors, gcd, symbol="gcd"),
        "projective-plane.txt": lines(turns(5, (0, 1, 3)) + [[*edge, 6] for edge in turns(5, (0, 1))]),
        "torus.txt": lines(turns(7, (0, 1, 3), (0, 2, 3))),
        "fano.txt": lines(turns(7, (0, 1, 3))),
        "tamari.txt": tamari(4),
        "solids.csv": solids(),
        "europe.csv": europe(),
        "subscribers.csv": subscribers(),
    }
    for name, text in texts.items():
        (folder / name).write_text(text)
    numbers().write(folder / "numbers.cxt")
    paper = ck.HornFormula.read(folder / "paper.horn")
    paper.write(folder / "paper.cnf")
    with ck.settings(engine="reference"):
        paper.models().write_rows(folder / "paper-rows.csv")


if __name__ == "__main__":
    write_all(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "datasets")
