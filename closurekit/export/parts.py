"""A family as numbered part files, written by the workers of a cluster, and a manifest that lists them."""

import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from random import Random
from typing import NamedTuple

from closurekit.core.errors import in_file
from closurekit.core.files import check_writable
from closurekit.core.query import Query
from closurekit.engine import tuning
from closurekit.engine.plan.questions import Sample
from closurekit.engine.runtime import chunks
from closurekit.engine.runtime.cluster import Workers, connected
from closurekit.engine.runtime.progress import Meter
from closurekit.engine.selection import Selection
from closurekit.export import free_space
from closurekit.export.members import write_members
from closurekit.export.output import write_lines
from closurekit.export.rows import write_rows
from closurekit.formats.manifest import FORMAT, MANIFEST, VERSION


class Export(NamedTuple):
    selection: Selection
    folder: str
    rows: bool
    format: str
    layout: str
    most_lines: int


class _TooLongError(Exception):
    pass


def write_parts(export: Export, cluster: object) -> None:
    """A part is the members with some elements fixed, and is split by a further element if it is too long.
    That depends on the family alone, so every run gives the same files. The manifest is written last."""
    _prepare(export.folder)
    try:
        with connected(cluster) as client:
            free = free_space.free_disk(os.path.join(export.folder, MANIFEST))
            if free is not None and not export.rows and not export.selection.counts_by_listing:
                cost = free_space.least_bytes(
                    export.format, export.layout, len(export.selection.ground), False
                )
                free_space.check(export.selection, None, free, cost, "the disk", client)
            parts = _write_drafts(export, client)
    except BaseException:
        _remove_drafts(export.folder)
        raise
    _number(export, parts)


def _write_drafts(export: Export, client: object) -> dict[str, int]:
    """The number of lines of each part, by its path in the tree of splits."""
    parts: dict[str, int] = {}
    meter, share = Meter(), 0.0
    workers = Workers(client, export, _write_part)
    try:
        workers.submit("", "", export.selection.query)
        while workers.running:
            for path, result, _ in workers.finished():
                if isinstance(result, int):
                    parts[path], share = result, share + 0.5 ** len(path)
                else:
                    for side, query in enumerate(result):
                        workers.submit(f"{path}{side}", f"{path}{side}", query)
            if meter.due():
                meter.report(share, sum(parts.values()))
    finally:
        workers.close()
    return parts


def _prepare(folder: str) -> None:
    if os.path.exists(folder) and (not os.path.isdir(folder) or os.listdir(folder)):
        raise in_file(folder, "part files need a new or an empty folder")
    os.makedirs(folder, exist_ok=True)
    check_writable(os.path.join(folder, MANIFEST))


def _remove_drafts(folder: str) -> None:
    """Those of a run that failed, or of a worker that died."""
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(("unfinished-", ".unfinished-")):
                os.remove(os.path.join(folder, name))


def _draft(export: Export, path: str) -> str:
    return os.path.join(export.folder, f"unfinished-{int('1' + path, 2):x}")


def _write_part(export: Export, path: str, query: Query) -> int | list[Query]:
    """The number of lines that were written, or the two halves."""
    selection = export.selection.part(query)
    count = 0

    def counted(found: Iterable[bytes]) -> Iterator[bytes]:
        nonlocal count
        for chunk in found:
            count += chunks.count(chunk)
            if count > export.most_lines and selection.planner().splitting_order():
                raise _TooLongError
            yield chunk

    try:
        for _ in counted(selection.row_chunks() if export.rows else selection.member_chunks()):
            pass
    except _TooLongError:
        element = [_halving_element(selection)]
        return [query.fixing(excluding=element), query.fixing(including=element)]
    if export.rows:
        write_rows(selection.ground, selection.row_chunks(), _draft(export, path), export.format)
    else:
        write_members(
            selection.ground, selection.member_chunks(), _draft(export, path), export.format, export.layout
        )
    return count


def _halving_element(selection: Selection) -> int:
    """Of a few seeded samples, the element that is closest to lying in half of them."""
    query = selection.query
    held = Counter(chain.from_iterable(selection.planner().ask(Sample(tuning.HALVING_SAMPLES, Random(0)))))
    fixed = {*query.including, *query.excluding}
    return min(
        (x for x in selection.planner().splitting_order() if x not in fixed),
        key=lambda x: abs(2 * held[x] - tuning.HALVING_SAMPLES),
    )


def _number(export: Export, parts: dict[str, int]) -> None:
    listed: list[dict[str, object]] = []
    for path, lines in sorted(parts.items()):
        if lines or (not listed and path == max(parts)):
            listed.append(
                {"file": f"part-{len(listed):05}.{export.format.replace('text', 'txt')}", "count": lines}
            )
            os.replace(_draft(export, path), os.path.join(export.folder, str(listed[-1]["file"])))
        else:
            os.remove(_draft(export, path))
    _remove_drafts(export.folder)
    manifest: dict[str, object] = {
        "format": FORMAT,
        "version": VERSION,
        "holds": "rows" if export.rows else "members",
    }
    manifest |= {
        "elements": export.selection.ground.names_to_write(),
        "count": sum(parts.values()),
        "parts": listed,
    }
    write_lines(os.path.join(export.folder, MANIFEST), [json.dumps(manifest, indent=1, ensure_ascii=False)])
