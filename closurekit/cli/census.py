"""The same question for every record of one or more files."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Any, Generic, TypeVar

import click

from closurekit.cli import signals
from closurekit.cli.flags import with_flags
from closurekit.cli.inputs import Records
from closurekit.cli.terminal import with_lower_bound
from closurekit.core.errors import DisagreementError, InputError, LimitError, TimeLimitError, plural
from closurekit.formats.document import name_of, naming

Row = dict[str, Any]
Given = TypeVar("Given", bound=Records[Any])
Fault = InputError | LimitError | DisagreementError | KeyboardInterrupt


class Census(Generic[Given]):
    """Gives a row for each record as soon as it is answered: its name, the answer or else an error, and its
    number. After Ctrl-C or the time limit the remaining records get that as their error, so the table is
    whole. `timed` puts the work on a record under the time limit."""

    def __init__(
        self,
        files: Sequence[Given],
        find: Callable[[Given], Row],
        timed: Callable[[], AbstractContextManager[None]],
    ) -> None:
        self._files, self._find, self._timed = files, find, timed
        self._finished: list[Row] = []
        self._faults: dict[int, Fault] = {}  # by the number of the record
        self._interruption: KeyboardInterrupt | None = None
        self._rest = self._rows()

    @property
    def places(self) -> list[str]:
        """The columns that say which record it is."""
        return ["record", "file", "number_in_file"] if len(self._files) > 1 else ["record"]

    def __iter__(self) -> Iterator[Row]:
        """A second time, it first repeats the finished rows."""
        yield from list(self._finished)
        for row in self._rest:
            self._finished.append(row)
            yield row
        signals.disarm()

    def finish(self) -> None:
        """Ends the command as the first error would have."""
        if self._interruption:
            raise KeyboardInterrupt
        for number, fault in self._faults.items():
            summary = f"no answer for {len(self._faults):,} of {plural(len(self._finished), 'record')}"
            fault.args = (f"{fault} (record {number}; {summary})",)
            raise fault

    def _rows(self) -> Iterator[Row]:
        number = 0
        for file in self._files:
            entries = self._attempt(file, _entries_of)
            for place, entry in enumerate([None] if isinstance(entries, Fault) else entries, 1):
                number += 1
                answer = entries if entry is None else self._attempt(file.of_record(entry), self._find)
                if isinstance(answer, Fault):
                    self._faults[number] = answer
                    answer = {"error": _message(answer)}
                places = zip(self.places, (number, file.file, place), strict=False)
                yield {"name": file.name_of(entry), **answer, **dict(places)}

    def _attempt(self, given: Given, work: Callable[[Given], Any]) -> Any:
        """Its result, or its fault."""
        if self._interruption:
            return self._interruption
        try:
            with self._timed(), naming(name_of(given.source)):
                return work(given)
        except KeyboardInterrupt as interruption:
            self._interruption = KeyboardInterrupt()
            return interruption
        except MemoryError:
            return LimitError("out of memory")
        except (InputError, LimitError, DisagreementError) as error:
            if isinstance(error, TimeLimitError):
                signals.disarm()
            return error.with_traceback(None)  # which would keep the record's work alive


def _entries_of(file: Records[Any]) -> Sequence[Any]:
    return file.entries


def _message(fault: Fault) -> str:
    text = with_flags(str(fault), click.get_current_context().command.params)
    return with_lower_bound("interrupted" if isinstance(fault, KeyboardInterrupt) else text, fault)
