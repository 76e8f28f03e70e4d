"""The sequences, each with the terms that its entry in the OEIS shows."""

from collections.abc import Callable
from typing import NamedTuple

import lattices
import semigroups
from integers import closed, closed_under_quotients, distinct, free, products, products_of_several, sums

import closurekit as ck

SWEEP, CACHING = "sweep", "component-caching"


class Sequence(NamedTuple):
    title: str
    family: Callable[[int], ck.Family]
    offset: int
    published: str = ""  # from the offset on
    routes: tuple[str, str] = (CACHING, CACHING)  # for a term, and for its confirmation
    growing: bool = False  # the members for n that lack n are those for n - 1, so they need no new count
    without_empty_set: bool = False


def subsemigroups(name: str, monoid: Callable[[int], ck.Algebra]) -> Sequence:
    return Sequence(f"Subsemigroups of {name}, with the empty one", lambda n: monoid(n).subalgebras(), 1)


def transfer_systems(name: str, lattice: Callable[[int], ck.Poset], published: str, second: str) -> Sequence:
    title = f"Transfer systems of {name}"
    return Sequence(title, lambda n: lattice(n).transfer_systems(), 1, published, (SWEEP, second))


# A poset has as many down-sets as antichains, and down-sets need a clause only for each cover.
SEQUENCES = {
    "A326076": Sequence(
        "Subsets of 1..n that hold their products up to n",
        lambda n: closed(n, products(n)),
        0,
        "1 2 4 8 12 24 44 88 152 232 444 888 1576 3152 6136 11480 17112 34224 63504 127008 232352 442208 "
        "876944 1753888 3138848 4895328 9739152 18141840 34044720 68089440 123846624 247693248 469397440 "
        "924014144 1845676384 3469128224 5182711584",
        (CACHING, SWEEP),
    ),
    "A326081": Sequence(
        "Subsets of 1..n that hold their products of distinct elements up to n",
        lambda n: closed(n, distinct(products(n))),
        0,
        "1 2 4 8 16 32 56 112 200 400 728 1456 2368 4736 8896 16112 30016 60032 105472 210944 366848 679680 "
        "1327232 2654464 4434176 8868352 17488640 33118336 60069248 120138496 206804224 413608448 759882880 "
        "1461600128 2909298496 5319739328",
        (CACHING, SWEEP),
    ),
    "A326023": Sequence(
        "Subsets of 1..n that hold their whole quotients",
        lambda n: closed_under_quotients(n),
        0,
        "1 2 3 5 9 17 25 49 73 145 217 433 553 1105 1657 2593 3937 7873 10057 20113 26689 42321 63481 "
        "126961 154801 309601 464401 737569 992161 1984321 2450881 4901761 6292801 10197313 15295969 "
        "26241697 32947489 65894977 98842465 161587873 205842529",
        (CACHING, SWEEP),
    ),
    "A326080": Sequence(
        "Subsets of 1..n that hold their sums of distinct elements up to n",
        lambda n: closed(n, distinct(sums(n))),
        0,
        "1 2 4 7 12 19 31 47 73 110 168 247 375 546 817 1193 1769 2552 3791 5445 8012 11517 16899 24144 "
        "35391 50427 73614 104984 152656 216802 315689 447473 648813 920163 1332991 1884735 2728020 3853437 "
        "5568644 7868096 11347437",
    ),
    "A326489": Sequence(
        "Subsets of 1..n without a solution of ab = c",
        lambda n: free(n, products(n)),
        0,
        "1 1 2 4 6 12 22 44 88 136 252 504 896 1792 3392 6352 9720 19440 35664 71328 129952 247232 477664 "
        "955328 1700416 2657280 5184000 10368000 19407360 38814720 68868352 137736704 260693504 505830400 "
        "999641600 1882820608 2807196672",
        (CACHING, SWEEP),
    ),
    "A326116": Sequence(
        "Subsets of 2..n without a product of two or more distinct elements",
        lambda n: free(n, products_of_several(n), least=2),
        1,
        "1 2 4 8 16 28 56 100 200 364 728 1232 2464 4592 8296 15920 31840 55952 111904 195712 362336 697360 "
        "1394720 2334112 4668224 9095392 17225312 31242784 62485568 106668608 213337216 392606528 755131840 "
        "1491146912 2727555424 4947175712",
        (CACHING, SWEEP),
    ),
    "A007865": Sequence(
        "Subsets of 1..n without a solution of a + b = c",
        lambda n: free(n, sums(n)),
        0,
        "1 2 3 6 9 16 24 42 61 108 151 253 369 607 847 1400 1954 3139 4398 6976 9583 15456 20982 32816 "
        "45417 70109 94499 148234 200768 308213 415543 634270 849877 1311244 1739022 2630061 3540355 "
        "5344961 7051789 10747207 14158720 21295570 28188520",
        growing=True,
    ),
    "A085489": Sequence(
        "Subsets of 1..n without a solution of a + b = c in which a and b differ",
        lambda n: free(n, distinct(sums(n))),
        0,
        "1 2 4 7 13 22 37 61 102 162 261 410 646 1001 1553 2370 3645 5515 8303 12470 18713 27811 41244 "
        "60962 89733 131870 192522 281125 408680 593880 855661 1238592 1779614 2563476 3660084 5255913 "
        "7473380 10696444 15137517",
        growing=True,
    ),
    "A093970": Sequence(
        "Subsets of 1..n without a solution of a + b + c = d",
        lambda n: free(n, sums(n, 3)),
        0,
        "1 2 4 6 11 21 31 55 99 145 252 430 620 1042 1786 2597 4304 7241 10374 17098 28967 41444 68017 "
        "113746 162204 268412 449318 640341 1053604 1764648 2524852 4154138 6968215 9935216 16371249 "
        "27594872 39353636 64914388 109205201",
        growing=True,
    ),
    "A272213": Sequence(
        "Non-empty subsemigroups of Z_n under multiplication",
        lambda n: ck.Algebra.integers_mod(n, "*").subalgebras(),
        1,
        "1 3 5 8 7 26 9 29 20 42 9 168 13 58 106 141 11 220 13 504 141 58 9 1997 66 99 279 1420 13 2764 17 "
        "2171 141 83 248 12412 19 99 258 19549 17 4135 17 15508 8310 58 9 91508 228 1758 226 60303 13 26691 "
        "248 228792 245 99 9 890397 25 140 109296 389930",
        without_empty_set=True,
    ),
    "A358391": Sequence(
        "Antichains of the non-crossing partitions of n points",
        lambda n: lattices.kreweras(n).down_sets(),
        1,
        "2 3 10 234 2342196",
        (CACHING, SWEEP),
    ),
    "A143673": Sequence(
        "Antichains of the Dyck paths of length 2n",
        lambda n: lattices.dyck(n).down_sets(),
        0,
        "2 2 3 7 42 2361 37620704",
        (CACHING, SWEEP),
    ),
    "tamari": Sequence(
        "Antichains of the Tamari lattice of order n",
        lambda n: lattices.tamari(n).down_sets(),
        1,
        "",
        (CACHING, SWEEP),
    ),
    # The rows of A092450.
    "transfer-3xn": transfer_systems(
        "the grid 3 x n", lambda n: lattices.box(3, n), "5 68 1396 37434 1226228 47002628", CACHING
    ),
    "transfer-4xn": transfer_systems(
        "the grid 4 x n", lambda n: lattices.box(4, n), "14 544 37434 4073836 645463414", SWEEP
    ),
    "transfer-5xn": transfer_systems(
        "the grid 5 x n", lambda n: lattices.box(5, n), "42 4828 1226228 645463414", SWEEP
    ),
    "transfer-nxnxn": transfer_systems("the box n x n x n", lambda n: lattices.box(n, n, n), "", SWEEP),
    "transfer-2x2x2xn": transfer_systems(
        "the box 2 x 2 x 2 x n", lambda n: lattices.box(2, 2, 2, n), "", CACHING
    ),
    "transfer-An": transfer_systems(
        "the alternating group A_n",
        lambda n: ck.Poset.subgroup_lattice(semigroups.alternating(n)),
        "",
        CACHING,
    ),
    "Bn": subsemigroups("the Brauer monoid B_n", ck.Algebra.brauer_monoid),
    "PTn": subsemigroups("the partial transformation monoid PT_n", ck.Algebra.partial_transformation_monoid),
    "On": subsemigroups("the order-preserving maps O_n", semigroups.order_preserving),
    "POn": subsemigroups("the order-preserving partial maps PO_n", semigroups.order_preserving_partial),
    "POIn": subsemigroups(
        "the order-preserving partial injections POI_n", semigroups.order_preserving_injective
    ),
}
