"""A number of members that was sampled, and how it is worded so that nobody takes it for a count."""

from dataclasses import dataclass

from closurekit.core.numbers import digits, scientific


@dataclass(frozen=True, repr=False)
class Estimate:
    """About how many members a family has, as `Family.estimate` gives it.

    `value` is the estimate, to three significant digits. `low` and `high` are the ends of a 95% interval, and
    are None if the runs of the sampler do not justify one. `at_least` is a lower bound that holds with a
    proven chance of 99% or more. If `is_exact`, the members were counted, and all four numbers are the count.

    >>> import closurekit as ck
    >>> ck.Algebra.symmetric_group(4).subgroups().estimate()
    <Estimate: exactly 30>
    """

    value: int
    low: int | None
    high: int | None
    at_least: int
    is_exact: bool = False

    def __str__(self) -> str:
        if self.is_exact:
            return f"exactly {digits(self.value)}"
        if not self.value:
            return "no member was met, though there may be some"
        bound = f"at least {scientific(self.at_least)} with a chance of 99%"
        if self.low is None or self.high is None:
            return f"about {scientific(self.value)}, or perhaps far more (no interval; {bound})"
        interval = f"95% interval {scientific(self.low)} to {scientific(self.high)}"
        return f"about {scientific(self.value)} ({interval}; {bound})"

    def __repr__(self) -> str:
        return f"<Estimate: {self}>"


def exactly(count: int) -> Estimate:
    return Estimate(count, count, count, count, is_exact=True)
