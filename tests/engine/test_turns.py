"""Ways to one answer that take turns."""

import threading
import time

import pytest

import closurekit as ck
from closurekit.engine.runtime import settings
from closurekit.engine.runtime.turns import GaveUpError, NoRoomError, Way, first_result


def working(steps, result):
    def run():
        for _ in range(steps):
            settings.check_time(100_000)
        return result

    return run


def endless():
    while True:
        settings.check_time(100_000)
        time.sleep(0.001)


def giving_up():
    settings.check_time(10**7)
    raise GaveUpError("no room")


@pytest.mark.parametrize("reproducible", [False, True])
def test_an_endless_way_does_not_hold_up_the_others(reproducible):
    threads = threading.active_count()

    def nested():
        return first_result([Way(giving_up), Way(endless), Way(working(50, "inner"))])

    assert first_result([Way(endless), Way(giving_up), Way(nested, 16)], reproducible) == "inner"
    with pytest.raises(ck.LimitError, match="no room"):
        first_result([Way(giving_up), Way(giving_up)], reproducible)
    with pytest.raises(ck.LimitError, match="time limit"), ck.settings(time_limit=0.2):
        first_result([Way(endless), Way(lambda: first_result([Way(endless), Way(endless)]))], reproducible)
    assert threading.active_count() == threads


def test_by_steps_the_shorter_way_wins_however_slowly_it_runs():
    def slow():
        time.sleep(0.2)
        return working(100, "short")()

    assert first_result([Way(working(1000, "long")), Way(slow)], reproducible=True) == "short"


@pytest.mark.parametrize("reproducible", [False, True])
def test_ways_share_the_memory_and_borrow_the_default_one_at_a_time(reproducible):
    whole, shares, borrowing = settings.memory_share(), [], []

    def greedy(result):
        def run():
            if settings.memory_share() < settings.memory_limit():
                shares.append(settings.memory_share())
                raise NoRoomError("no room")
            borrowing.append(result)
            for _ in range(100):
                assert borrowing == [result]
                settings.check_time(100_000)
                time.sleep(0.001)
            borrowing.pop()
            if result is None:
                raise NoRoomError("no room at all")
            return result

        return Way(run)

    def nested():
        return first_result([greedy(None), greedy("found"), Way(endless)], reproducible)

    assert first_result([Way(endless), Way(nested)], reproducible) == "found"
    assert shares == [pytest.approx(whole / 6, abs=1)] * 2
    with ck.settings(memory=whole), pytest.raises(NoRoomError):
        first_result([greedy(None), greedy("found")])
