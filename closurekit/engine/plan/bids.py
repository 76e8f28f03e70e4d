"""What a route says about itself before it runs."""

from enum import Enum, IntEnum
from typing import NamedTuple


class Cost(IntEnum):
    """What a route expects of itself, whichever others there are. Most of these questions are #P-hard, so
    it can seldom say more."""

    SETTLED = 0  # its work is about as small as it can be, so it runs alone
    LIKELY = 1  # it shares the time with its equals
    UNLIKELY = 2  # it gets a small share of the time
    LAST_RESORT = 3  # it runs only if it is forced, or if all others give up


class Bid(NamedTuple):
    cost: Cost
    reason: str


class Pace(Enum):
    """How a route gets through the members."""

    IN_BULK = 0
    ONE_BY_ONE = 1  # but in the kernel, where a count is far quicker than a list
    BY_LISTING = 2  # a count takes as long as a list


class Outlook(NamedTuple):
    """The route that the planner would try first."""

    route: object
    cost: Cost
    pace: Pace
    counts_steps: bool
