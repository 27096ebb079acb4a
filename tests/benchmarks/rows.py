"""The rows of figures. Each is printed with its target, and kept for `page`."""

import decimal
from typing import NamedTuple

HEADER = "| job | graphspine | against | theirs | ratio | target |\n|---|--:|---|--:|--:|---|"


class Row(NamedTuple):
    job: str
    ours: str
    other: str
    theirs: str
    verdict: str  # the ratio in words
    speedup: float | None  # if the row compares two times


recorded = []
missed = []


def seconds(value):
    if value >= 100:
        return f"{value:,.0f} s"
    return f"{value:.3g} s" if value >= 0.1 else f"{value * 1e3:.3g} ms"


def megabytes(value):
    return f"{value / 1e6:,.0f} MB" if value >= 1e6 else f"{value / 1e3:.0f} kB"


def times(ratio, rounding=decimal.ROUND_HALF_EVEN):
    """A ratio to two digits, since the third is noise."""
    return f"{float(decimal.Context(2, rounding).create_decimal(float(ratio))):,g}×"


def report(job, ours, other, theirs, ratio, verdict="", *, at_least=None, at_most=None):
    """Print and keep a row whose figures are already texts."""
    target = f"≥ {at_least:,}" if at_least else f"≤ {at_most:,}" if at_most else ""
    if ratio < (at_least or 0) or ratio > (at_most or ratio):
        missed.append(f"{job}, against {other}")
        target += " **missed**"
    shown = f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    print(f"| {job} | {ours} | {other} | {theirs} | {shown}× | {target} |", flush=True)
    recorded.append(Row(job, ours, other, theirs, verdict or times(ratio), None))


def _report_times(job, ours, other, theirs, ratio, shown=None, **target):
    speedup = theirs / ours
    if speedup > 1.1:
        verdict = f"{times(speedup)} faster"
    else:
        verdict = f"**{times(1 / speedup)} slower**" if speedup < 1 / 1.1 else "about the same"
    shown = seconds(theirs) if shown is None else shown
    if shown.startswith("over"):
        verdict = f"over {times(speedup, decimal.ROUND_DOWN)} faster"
    report(job, seconds(ours), other, shown, ratio, verdict, **target)
    recorded[-1] = recorded[-1]._replace(speedup=speedup)


def faster(job, ours, other, theirs, at_least=None, *, shown=None):
    """A row of two times, whose target is a speed-up. `shown` replaces the text of the second."""
    _report_times(job, ours, other, theirs, theirs / ours, shown, at_least=at_least)


def faster_within(job, ours, other, outcome, at_least=None):
    """The same for an outcome of `within`. If the peer gave up, the ratio is a lower bound."""
    theirs, result = outcome
    shown = f"over {seconds(theirs)}" if result is None else None
    faster(job, ours, other, theirs, at_least, shown=shown)


def slower(job, ours, other, theirs, at_most=None):
    """A row of two times, whose target is a limit on ours."""
    _report_times(job, ours, other, theirs, ours / theirs, at_most=at_most)


def longer(job, ours, other, theirs, at_most=None):
    """A row of the times of two different jobs, such as a large one and a small one."""
    ratio = ours / theirs
    verdict = f"{times(ratio)} as long"
    report(job, seconds(ours), other, seconds(theirs), ratio, verdict, at_most=at_most)


def larger(job, ours, other, theirs, at_most=None):
    """A row of two numbers of bytes."""
    ratio = ours / theirs
    verdict = f"{times(ratio)} as much"
    report(job, megabytes(ours), other, megabytes(theirs), ratio, verdict, at_most=at_most)
