"""Where a long run stands, and how that is worded."""

from typing import NamedTuple

from closurekit.core.numbers import brief


class Progress(NamedTuple):
    """Where a long run stands, as the `progress` callback of `settings` receives it.

    `found` is an exact lower bound on the members, and `seconds` the time so far. `share`, the part of the
    work that is done, and `seconds_left` are estimates.
    """

    share: float
    found: int | None
    seconds: float
    seconds_left: float | None


def in_words(state: Progress) -> str:
    parts = [f"about {min(state.share, 0.99):.0%}"] if state.share else []
    parts.append(duration(state.seconds))
    parts += [f"{brief(state.found)} so far"] if state.found else []
    if state.seconds_left is not None:
        parts.append(f"roughly {duration(state.seconds_left)} left")
    elif state.share:
        parts.append("time left unknown")
    return ", ".join(parts)


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} s"
