"""Some of the attributes and objects of a context."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from closurekit.core.errors import InputError
from closurekit.core.ground import Ground, Label, labels_of
from closurekit.core.sets import Member, Sets
from closurekit.engine.contexts.incidence import Incidence
from closurekit.formats.columns import Columns, NoSuchColumnError, each_name
from closurekit.formats.data import CrossTable, Scaling


def restricted(table: CrossTable, attributes: Member | None, objects: Member | None = None) -> CrossTable:
    """None stands for all. Of some objects, it is not known how many cells were missing."""
    name, holders, ground, rows, scaling = table
    if objects is not None:
        holders, stored = Ground((holders.labels[g] for g in objects), "object"), list(rows.as_stored())
        rows, scaling = Sets.of(stored[g] for g in objects), scaling and scaling._replace(missing={})
    if attributes is not None:
        rows = Incidence(len(ground), rows).keeping(attributes).objects
        ground = Ground((ground.labels[m] for m in attributes), "attribute").with_aliases(ground.aliases)
    if scaling:
        kept = {label: scaling.attributes[label] for label in ground.labels}
        columns = {attribute.column for attribute in kept.values()}
        missing = {title: count for title, count in scaling.missing.items() if title in columns}
        others = (x for label, x in scaling.attributes.items() if label not in kept)
        scaling = Scaling(kept, missing, (*scaling.left_out, *others))
    return CrossTable(name, holders, ground, rows, scaling)


def member_named(ground: Ground, labels: Iterable[Label] | None) -> Member | None:
    """Python takes True for 1, so a list of truth values would name the first two."""
    if labels is None:
        return None
    given = list(labels) if isinstance(labels, Iterator) else labels
    member = ground.member(given)
    if any(x is True or x is False for x in labels_of(given)) and not any(
        isinstance(x, bool) for x in ground.labels
    ):
        raise InputError(
            f"expected {ground.noun} labels; found truth values. As a mask, give a Series of pandas"
        )
    return member


def with_chosen(read: Callable[[Columns], list[CrossTable]], chosen: Columns) -> list[CrossTable]:
    """What `keep` and `drop` name is a column if the table has such a one, and otherwise an attribute."""
    try:
        return read(chosen)
    except NoSuchColumnError as error:
        refusal, titles = error, error.titles

    def columns_among(names: Sequence[Label]) -> list[Label]:
        return [name for name in each_name(names, titles) if titles.find(name) is not None]

    keep = None
    if chosen.keep is not None:
        # An attribute bears the name of its column, unless it is an item of a long table.
        others = [str(name) for name in chosen.keep if titles.find(name) is None]
        bearing = (title for title in titles.labels if any(str(title) in name for name in others))
        unwanted = columns_among([*chosen.objects, *chosen.drop])
        keep = [*columns_among(chosen.keep), *(title for title in bearing if title not in unwanted)] or None
    try:
        tables = read(Columns(chosen.objects, keep, columns_among(chosen.drop)))
    except InputError:
        if not len(titles):
            raise
        raise refusal from None
    return [restricted(table, _attributes(table, chosen, titles)) for table in tables]


def _attributes(table: CrossTable, chosen: Columns, titles: Ground) -> Member:
    ground = table.attributes
    names, _ = ground.joined(titles)
    noun = "column or attribute" if len(titles) else "attribute"
    known = Ground(names.labels, noun).with_aliases(ground.aliases)

    def places(headings: Sequence[Label]) -> set[int]:
        named = {known.place(name) for name in each_name(headings, known)}
        if not table.scaling:
            return named
        return named | {
            m for m, x in enumerate(table.scaling.attributes.values()) if known.place(x.column) in named
        }

    kept = set(range(len(ground)))
    if chosen.keep is not None and (named := kept & places(chosen.keep)):
        kept = named
    return tuple(sorted(kept - places(chosen.drop)))
