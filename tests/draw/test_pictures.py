import io
import json
import re
import shutil
import subprocess
from itertools import combinations, product
from random import Random
from xml.etree import ElementTree

import pytest
from helpers.command import DATASETS, output
from helpers.oracle import formulas, minimal, models, same
from hypothesis import given

import closurekit as ck
from closurekit.draw.families import hasse_of_family
from closurekit.draw.hasse import labelled_hasse
from closurekit.draw.scene import RADIUS, scene_of
from closurekit.family import selection_of

NASTY = ["<script>alert(1)</script>", 'a"b\\N', "$x_{1}^%&#]", "@DATA@"]


def drawn(thing, format, **options):
    thing.draw(data := io.BytesIO(), format=format, **options)
    return data.getvalue()


def texts(svg):
    return [
        "".join(node.itertext())
        for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")
    ]


def page_data(thing, **options):
    """The nodes of a drawing, with their places and details, and its covers."""
    page = drawn(thing, "html", **options).decode()
    data = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])
    return data["nodes"], data["covers"]


def sets_and_covers(hasse):
    sets = [frozenset(map(int, re.findall(r"\d+", dict(node.details)["member"]))) for node in hasse.nodes]
    return sets, [(sets[lower], sets[upper]) for lower, upper in hasse.covers]


@given(formulas(horn=False, widths=range(6)))
def test_covers(formula):
    members = models(formula)
    expected = [(lower, upper) for lower in members for upper in minimal({x for x in members if lower < x})]
    same(sets_and_covers(hasse_of_family(selection_of(formula.models()), "models"))[1], expected)


def test_classes_are_ordered_by_containment_up_to_the_group():
    """The necklaces of six beads."""
    classes = ck.HornFormula(range(6)).models().up_to([{x: (x + 1) % 6 for x in range(6)}])
    sets, covers = sets_and_covers(hasse_of_family(selection_of(classes), "necklaces"))
    assert len(sets) == 14
    pairs = [(a, b) for a in sets for b in sets if len(b) == len(a) + 1]
    same(covers, [(a, b) for a, b in pairs if any({(x + k) % 6 for x in a} < b for k in range(6))])


def test_the_subgroups_of_s4():
    group = ck.Algebra.symmetric_group(4)
    subgroups = group.subgroups()
    assert float(re.search(rb'width="(\d+)pt"', drawn(subgroups, "svg"))[1]) < 780  # an A4 page on its side
    nodes, covers = page_data(subgroups.up_to(group.automorphisms()))
    found = []
    for details in (dict(node["details"]) for node in nodes):
        member = frozenset(re.findall(r"\d+", details["member"]))
        assert subgroups.closure(re.findall(r"\d+", details.get("generators", ""))) == member
        found.append((len(member), int(details["class"].split()[0])))
    published = [(1, 1), (2, 3), (2, 6), (3, 4), (4, 1), (4, 3), (4, 3), (6, 4), (8, 3), (12, 1), (24, 1)]
    assert (sorted(found), len(covers)) == (published, 17)
    assert "⟨" not in drawn(subgroups.where(min_size=8), "svg", labels="elements").decode()
    assert "⟨" in drawn(subgroups.where(max_size=2), "svg", labels="generators").decode()


@pytest.mark.parametrize("lengths", [(1, 1, 1), (1, 1, 1, 1), (2, 1, 1), (4, 3)])
def test_a_product_of_chains_has_one_direction_for_each(lengths):
    points = list(product(*(range(length + 1) for length in lengths)))
    context = ck.Context({p: [f"{i}{k}" for i, top in enumerate(p) for k in range(top)] for p in points})
    nodes, covers = page_data(context.lattice())
    vectors = [complex(nodes[b]["x"] - nodes[a]["x"], nodes[b]["y"] - nodes[a]["y"]) for a, b in covers]
    directions = [v for i, v in enumerate(vectors) if all(abs(v - earlier) > 1 for earlier in vectors[:i])]
    assert (len(nodes), len(directions)) == (len(points), len(lengths))


@pytest.mark.parametrize("seed", range(4))
def test_edges_rise_and_meet_no_other_dot(seed):
    random = Random(seed)
    nodes, covers = page_data(
        ck.Context({g: random.sample("abcdefg", random.randint(1, 5)) for g in range(7)}).lattice()
    )
    places = [complex(node["x"], node["y"]) for node in nodes]
    assert min(abs(a - b) for a, b in combinations(places, 2)) > 4 * RADIUS
    for lower, upper in ((places[a], places[b]) for a, b in covers):
        assert upper.imag < lower.imag
        for place in (place for place in places if upper.imag < place.imag < lower.imag):
            assert abs(((place - lower) / (upper - lower)).imag) * abs(upper - lower) > RADIUS


@pytest.mark.parametrize("format", ["svg", "png", "pdf", "dot", "tex", "html"])
def test_diagrams_without_edges(format):
    pictures = {drawn(ck.HornFormula("ab").models().where(size=size), format) for size in (0, 1, 3)} | {
        drawn(ck.Context({}).lattice(), format)
    }
    assert len(pictures) == 4


def test_labelled_nodes_in_any_order():
    hasse = labelled_hasse("N5", ["1", "c", "0", "b", "a"], [(2, 4), (4, 3), (3, 0), (2, 1), (1, 0)])
    heights = dict(zip("1c0ba", (-spot.y for spot in scene_of(hasse).spots), strict=True))
    assert heights["0"] < heights["a"] < heights["b"] < heights["1"] > heights["c"] > heights["0"]


def test_labels_stay_text():
    lattice = ck.Context({label: [label] for label in NASTY}).lattice()
    assert all(texts(drawn(lattice, "svg")).count(label) == 2 for label in NASTY)
    assert rb"\$x\_\{1\}\textasciicircum{}\%\&\#]" in drawn(lattice, "tex")
    assert drawn(lattice, "png").startswith(b"\x89PNG")
    assert drawn(lattice, "pdf").startswith(b"%PDF")
    assert b"&lt;script&gt;" in drawn(lattice, "dot")


SYMBOLS = ["α", "Ω", "Α", "⊥", "ℤ₁₂", "e\u0301ß", "Ħ", "Жук", "格", *NASTY]


def test_tikz_spells_symbols():
    with pytest.warns(ck.Note, match="Ж.*LuaLaTeX"):
        text = drawn(ck.Context({label: [label] for label in SYMBOLS}).lattice(), "tex").decode()
    for spelling in (r"$\alpha$", r"$\Omega$", r"$\bot$", r"$\mathbb{Z}$${}_1$", "éß", "Character{683C}"):
        assert spelling in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
@pytest.mark.filterwarnings("ignore::closurekit.Note")
def test_pdflatex_accepts_any_label(tmp_path):
    blocks = (range(0xA1, 0x500), range(0x2010, 0x2300))
    labels = SYMBOLS + [
        "".join(map(chr, block[i : i + 50])) for block in blocks for i in range(0, len(block), 50)
    ]
    ck.Context({"g": labels[:1]} | {label: [label] for label in labels}).lattice().draw(tmp_path / "x.tex")
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "x.tex"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0, re.findall(rb"(?m)^!.*", done.stdout)


def test_reduced_labels_name_everything_once():
    context = ck.Context.read(DATASETS / "numbers.cxt")
    for labels, times in (("reduced", 1), ("full", context.intents().where(including=["odd"]).count())):
        assert " ".join(texts(drawn(context.lattice(), "svg", labels=labels))).count("odd") == times


def test_too_large_to_draw():
    with pytest.raises(ck.LimitError, match=r"1,000 nodes.*`max_size`"):
        drawn(ck.HornFormula(range(60)).models(), "svg")


def test_a_chart_beyond_floats():
    ck.HornFormula(range(1100)).models().plot(data := io.BytesIO(), format="svg")
    assert b"1.35e331 models" in data.getvalue()
    assert b"log scale" in data.getvalue()


def test_notebook_displays_do_not_search():
    vast = ck.Context({g: set(range(45)) - {g} for g in range(45)})
    with ck.settings(time_limit=0):
        assert repr(vast.intents().where(max_size=3)) == "<Family of intents on 45 elements, size 0 to 3>"
        assert vast._repr_html_().count("×") == 30 * 29
    assert vast.lattice()._repr_svg_() is None
    assert "prime" in ck.Context.read(DATASETS / "numbers.cxt").lattice()._repr_svg_()
    assert "&lt;script&gt;" in next(ck.HornFormula(NASTY).models().rows())._repr_html_()


def survey(objects=900):
    """Six questions, whose answers depend on two hidden groups."""
    pick = Random(1)
    groups = [pick.randrange(2) for _ in range(objects)]
    return ck.Context.from_baskets(
        [f"question {q}={(g + pick.choice([0, 0, 1, 2])) % 4}" for q in range(6)] for g in groups
    )


def test_many_objects_are_shown_by_their_numbers():
    lattice = survey().lattice(min_support=0.1)
    supports, picture = sorted(concept.support for concept in lattice), drawn(lattice, "svg")
    assert sorted(int(text) for text in texts(picture) if text.isdigit()) == supports
    radii = sorted(float(dot.get("r")) for dot in ElementTree.fromstring(picture).iterfind(".//{*}circle"))
    assert [r**2 / radii[-1] ** 2 for r in radii] == pytest.approx([x / 900 for x in supports], abs=0.01)
    width, height = map(float, re.search(rb'width="(\d+)pt" height="(\d+)pt"', picture).groups())
    assert len(supports) > 50 and width < 1300 and 0.6 < width / height < 1.7
    assert "100%" in texts(drawn(lattice, "svg", labels="shares"))
    assert any("more" in text for text in texts(drawn(lattice, "svg", labels="names")))
    assert "10" in texts(drawn(ck.Context.read(DATASETS / "numbers.cxt").lattice(), "svg", labels="counts"))
    assert b"size=22.0bp" in drawn(lattice, "tex") and drawn(lattice, "png").startswith(b"\x89PNG")
    nodes, covers = page_data(lattice)
    assert all(nodes[upper]["y"] < nodes[lower]["y"] for lower, upper in covers)


def test_the_most_stable_concepts(tmp_path):
    lattice = ck.Context.read(DATASETS / "numbers.cxt").lattice(min_support=2)
    output("context draw numbers.cxt --min-support 2 --most-stable 3 -o", tmp_path / "x.html")
    assert (page := (tmp_path / "x.html").read_bytes()) == drawn(lattice, "html", most_stable=3)
    assert b"<title>numbers: 3 concepts</title>" in page
    shown = {
        frozenset(re.findall(r"\w+", node["details"][0][1])) for node in page_data(lattice, most_stable=3)[0]
    }
    assert shown == {concept.intent for concept, _ in lattice.most_stable(3)}
