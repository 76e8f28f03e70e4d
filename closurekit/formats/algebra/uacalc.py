"""The Universal Algebra Calculator's .ua files: basic algebras, what is built from them, and lists of
those."""

import re
from array import array
from itertools import product
from math import prod

from closurekit.core import limits
from closurekit.core.errors import plural, quoted
from closurekit.core.ground import Ground
from closurekit.core.limits import table_size
from closurekit.core.operation import Operation
from closurekit.core.products import product_of
from closurekit.formats.algebra.entries import Translator
from closurekit.formats.data import AlgebraOptions, CayleyTables
from closurekit.formats.document import Document
from closurekit.formats.errors import at, count_at
from closurekit.formats.labels import clean, distinct, numbered
from closurekit.formats.syntax.xml_tree import Element, read_xml


def read(document: Document, options: AlgebraOptions) -> list[CayleyTables]:
    root = read_xml(document)
    return [
        _algebra(holder, document.stem)
        for holder in (root.children if root.tag in ("algebraList", "algebras") else [root])
    ]


def _algebra(holder: Element, name: str) -> CayleyTables:
    builders = {
        "basicAlgebra": _basic,
        "quotientAlgebra": _quotient,
        "productAlgebra": _product,
        "powerAlgebra": _product,
        "subAlgebra": _subalgebra,
    }
    wrapped = holder.tag in ("algebra", "superAlgebra", "factor", "root") and len(holder.children) == 1
    if not wrapped and holder.tag not in builders:
        raise at(holder.line, f"expected an <algebra> that holds one algebra; found <{holder.tag}>")
    node = holder.children[0] if wrapped else holder
    if node.tag not in builders:
        raise at(node.line, f"<{node.tag}> is not supported; save it in UACalc as a basic algebra")
    name = next((clean(title.text) for title in node.all("algName")), name)
    ground, operations = builders[node.tag](node)
    for stated in node.all("cardinality"):
        if count_at(stated.text, stated.line, "elements") != len(ground):
            raise at(stated.line, f"expected {stated.text.strip()} elements, as stated; found {len(ground)}")
    return CayleyTables(name, ground, operations)


def _basic(node: Element) -> tuple[Ground, list[Operation]]:
    stated = node.one("cardinality")
    numbers = numbered(count_at(stated.text, stated.line, "elements"), "element", 0)
    translator = Translator(numbers, False)
    operations = [_operation(op, translator) for op in node.all("operations", "op")]
    named = list(node.all("universe", "elem"))
    return distinct(
        [clean(e.text) for e in named], (e.line for e in named), "element"
    ) if named else numbers, operations


def _operation(node: Element, translator: Translator) -> Operation:
    """A row fixes all arguments but the last."""
    order, stated = len(translator.ground), node.one("opSymbol", "arity")
    arity = count_at(stated.text, stated.line, "arguments")
    size = table_size(order, arity)
    if other := [child for child in node.children if child.tag not in ("opSymbol", "opTable", "desc")]:
        raise at(other[0].line, f"<{other[0].tag}> is not supported; an operation needs an <opTable>")
    table = node.one("opTable", "intArray")
    values = array("I")
    for row, prefix in zip(
        table.children or [table], product(range(order), repeat=max(0, arity - 1)), strict=False
    ):
        place = re.findall("[0-9]+", row.attributes.get("r", ""))
        if arity > 1 and place and place != list(map(str, prefix)):
            raise at(
                row.line,
                f"expected the row for {list(prefix)}; found the row for {quoted(row.attributes['r'])}",
            )
        values += translator.row(row.text.replace(",", " ").split(), row.line)
        if row is not table and len(values) % (order if arity else 1):
            raise at(row.line, f"expected {plural(order, 'value')} in this row")
    if len(values) != size or len(table.children) > max(1, size // max(1, order)):
        raise at(table.line, f"expected {plural(size, 'value')} in this table; found another number")
    return Operation(clean(node.one("opSymbol", "opName").text), order, arity, values)


def _numbers(node: Element) -> list[str]:
    return " ".join(part.text for part in [node, *node.children]).replace(",", " ").split()


def _product(node: Element) -> tuple[Ground, list[Operation]]:
    """UACalc numbers the tuples with the first coordinate changing fastest, and matches operations by
    name."""
    if node.tag == "powerAlgebra":
        power = node.one("power")
        factors = [_algebra(node.one("root"), "")] * count_at(power.text, power.line, "factors", limits.ARITY)
    else:
        factors = [_algebra(factor, "") for factor in node.all("factors", "factor")]
    tables = [{(op.name, op.arity): op for op in factor.operations} for factor in reversed(factors)]
    if not factors or any(
        own.keys() != tables[0].keys() or len(own) < len(factors[0].operations) for own in tables
    ):
        raise at(node.line, "expected factors whose operations have the same distinct names and arities")
    limits.check(prod(len(factor.ground) for factor in factors), limits.ELEMENTS, "elements")
    operations = [product_of([own[key] for own in tables]) for key in tables[-1]]
    tuples = product(*(factor.ground.names for factor in reversed(factors)))
    return Ground(f"({','.join(reversed(labels))})" for labels in tuples), operations


def _subalgebra(node: Element) -> tuple[Ground, list[Operation]]:
    _, whole, operations = _algebra(node.one("superAlgebra"), "")
    subset = node.one("subUniverse", "intArray")
    kept = sorted(
        set(Translator(numbered(len(whole), "element", 0), False).row(_numbers(subset), subset.line))
    )
    number, restricted = {x: i for i, x in enumerate(kept)}, []
    for op in operations:
        values = [op(*arguments) for arguments in product(kept, repeat=op.arity)]
        if not number.keys() >= set(values):
            raise at(subset.line, f"expected a subuniverse; found a set that {quoted(op.name)} leads out of")
        restricted.append(Operation.of(op.name, len(kept), op.arity, map(number.__getitem__, values)))
    return Ground(whole.labels[x] for x in kept), restricted


def _quotient(node: Element) -> tuple[Ground, list[Operation]]:
    """The congruence is a forest: an element's entry is its parent or, at a root, negative."""
    _, whole, operations = _algebra(node.one("superAlgebra"), "")
    forest = node.one("congruence", "intArray")
    cells = _numbers(forest)
    if len(cells) != len(whole):
        raise at(forest.line, f"expected {plural(len(whole), 'value')} in the congruence; found {len(cells)}")
    own = [str(i) if re.fullmatch("-[0-9]+", cell) else cell for i, cell in enumerate(cells)]
    root = list(Translator(numbered(len(whole), "element", 0), False).row(own, forest.line))
    for _ in range(len(root).bit_length()):
        root = [root[x] for x in root]
    if any(not cells[x].startswith("-") for x in root):
        raise at(forest.line, "expected a partition; found a cycle of parents")
    roots = sorted(set(root))
    number = {x: i for i, x in enumerate(roots)}
    quotients = []
    for op in operations:
        if any(root[value] != root[op(*(root[x] for x in arguments))] for arguments, value in op.entries()):
            raise at(
                forest.line,
                f"expected a congruence; found a partition that {quoted(op.name)} does not respect",
            )
        values = (number[root[op(*arguments)]] for arguments in product(roots, repeat=op.arity))
        quotients.append(Operation.of(op.name, len(roots), op.arity, values))
    return Ground(whole.labels[x] for x in roots), quotients
