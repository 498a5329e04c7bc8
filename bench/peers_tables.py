# SPDX-License-Identifier: GPL-2.0
"""The statistics and the Markdown tables of bench/peers."""

import random
from collections import Counter, defaultdict
from math import comb, inf
from statistics import geometric_mean, median
from typing import Any, Callable, Iterable, Iterator, NamedTuple, Sequence

import peers_plan as plan

# The JSON of "lfbench run", with "cell" and "round" added.
Run = dict[str, Any]
# One target's runs in one cell, by file and round.
Rounds = dict[tuple[int, int], Run]
Figure = Callable[[Run], float]

# With fewer, even the range of all rounds misses the median more than 5% of the time.
LEAST_ROUNDS = 6
# With two samples beyond it, the median of the rounds' p99.9 lies between p99.86 and p99.92.
LEAST_SAMPLES = 2000
RESAMPLES = 2000
# Of the CPU time that its workers were due, an undisturbed process gets all, and some for starting.
LEAST_CPU_SHARE = 0.97


class Estimate(NamedTuple):
    """A figure and its 95% interval, which is unbounded if there is too little to go by."""

    value: float
    low: float = -inf
    high: float = inf

    def __str__(self) -> str:
        interval = f" ({self.low:.2f} to {self.high:.2f})" if self.low > -inf else ""
        return f"{self.value:.2f}{interval}"

    def at_least(self, goal: float) -> str:
        return "met" if self.low >= goal else "missed" if self.high < goal else "undecided"

    def at_most(self, goal: float) -> str:
        return "met" if self.high <= goal else "missed" if self.low > goal else "undecided"


def estimate(values: Iterable[float]) -> Estimate:
    """The median, with the sign test's interval, which assumes no particular distribution."""
    ordered = sorted(values)
    n = len(ordered)
    rank = 0
    while 40 * sum(comb(n, i) for i in range(rank + 1)) <= 2**n:
        rank += 1
    if not rank:
        return Estimate(median(ordered))
    return Estimate(median(ordered), ordered[rank - 1], ordered[-rank])


def estimate_mean(cells: Sequence[dict[tuple[int, int], float]]) -> Estimate:
    """The geometric mean of the cells' medians.

    Whole rounds are resampled, because what the host does affects the cells of a round together.
    """

    def mean(keys: Sequence[tuple[int, int]]) -> float:
        return geometric_mean([median(cell[key] for key in keys) or 1e-9 for cell in cells])

    value = geometric_mean([median(cell.values()) or 1e-9 for cell in cells])
    keys = sorted(cells[0])
    if len(keys) < LEAST_ROUNDS or any(sorted(cell) != keys for cell in cells):
        return Estimate(value)
    draw = random.Random(0)
    means = sorted(mean(draw.choices(keys, k=len(keys))) for _ in range(RESAMPLES))
    return Estimate(value, means[RESAMPLES // 40], means[-1 - RESAMPLES // 40])


def rate(run: Run) -> float:
    return float(run["effective_ops_per_sec"]) / 1e6


def tail(run: Run) -> float:
    return float(run["latency"]["p999_ns"]) / 1e3


def peak(run: Run) -> float:
    return float(run["peak_kib"]) / 1024


def effective(counts: Run) -> int:
    """The operations that did their job, by the harness's rule."""
    idle = sum(n for key, n in counts.items() if key.endswith(("_empty", "_full", "_failed")))
    return int(counts["ops"] - idle)


def share(run: Run) -> float:
    done = [effective(worker) for worker in run["workers"]]
    return min(done) / (max(done) or 1)


def casn_rate(run: Run) -> float:
    """The effective rate, less the workload's plain writes to control words."""
    done = sum(effective(worker) for worker in run["workers"])
    return rate(run) * float(run["total"].get("casn", done)) / max(done, 1)


def middle(rounds: Rounds, figure: Figure) -> float:
    return estimate(map(figure, rounds.values())).value


def show(rounds: Rounds, figure: Figure) -> str:
    return f"{middle(rounds, figure):.{2 if figure is tail else 1}f}" if rounds else "-"


def ratios(ours: Rounds, other: Rounds, figure: Figure) -> dict[tuple[int, int], float]:
    pairs = {key: (figure(run), figure(other[key])) for key, run in ours.items() if key in other}
    return {key: a / b if b else inf for key, (a, b) in pairs.items()}


def versus(ours: Rounds, other: Rounds, figure: Figure, scale: float = 1) -> Estimate:
    return estimate(scale * ratio for ratio in ratios(ours, other, figure).values())


def tail_versus(ours: Rounds, other: Rounds) -> Estimate:
    ratio = versus(ours, other, tail)
    samples = min(
        middle(side, lambda run: int(run["latency"]["samples"])) for side in (ours, other)
    )
    return ratio if samples >= LEAST_SAMPLES else Estimate(ratio.value)


def fairness(rounds: Rounds) -> tuple[str, str]:
    n = len(rounds)
    unfair = sum(share(run) < plan.LEAST_SHARE for run in rounds.values())
    verdict = "missed" if 10 * unfair > max(n, 10) else "met" if n >= 10 else "undecided"
    return f"{n - unfair} of {n}", verdict


def best_peer(ours: plan.Contender, targets: dict[str, Rounds]) -> str:
    """The one with the best median, of those that were not dropped for being far behind."""
    peers = {
        name: (len(rounds), middle(rounds, rate))
        for name, rounds in targets.items()
        if ours.competes_with(name, next(iter(rounds.values()))["model"])
    }
    return max(peers, key=lambda name: peers[name])


def table(title: str, heading: str, rows: Sequence[Sequence[object]]) -> Iterator[str]:
    if rows:
        yield f"### {title}\n\n| {heading} |\n" + "|---" * len(rows[0]) + "|"
        yield from ("| " + " | ".join(map(str, row)) + " |" for row in rows)
        yield ""


class Report:
    def __init__(self) -> None:
        self.cells: dict[str, dict[str, Rounds]] = defaultdict(dict)
        self.verdicts: dict[str, Counter[str]] = {}

    def add(self, file: int, run: Run) -> None:
        self.cells[run["cell"]].setdefault(run["target"], {})[file, run["round"]] = run

    def judge(self, goal: str, verdict: str, cells: int = 1) -> str:
        """Count the verdict of one of the cells that the goal covers."""
        count = self.verdicts.setdefault(goal, Counter({"not measured": cells}))
        count.update({verdict: 1, "not measured": -1})
        return verdict

    def cells_of(self, name: str) -> Iterator[tuple[plan.Cell, dict[str, Rounds]]]:
        return (
            (cell, self.cells[str(cell)]) for cell in plan.CELLS if name in self.cells[str(cell)]
        )

    def throughput(self, ours: plan.Contender) -> Iterator[str]:
        rows: list[Sequence[object]] = []
        paired = []
        for cell, targets in self.cells_of(ours.name):
            name = best_peer(ours, targets)
            mine, peer, lock = targets[ours.name], targets[name], targets[ours.lock]
            paired.append(ratios(mine, peer, rate))
            ratio = versus(mine, peer, rate)
            goal = f"`{ours.name}`: {ours.each_cell} times the best peer in each cell"
            verdict = self.judge(goal, ratio.at_least(ours.each_cell), len(plan.CELLS))
            rates = show(mine, rate), f"`{name}`", show(peer, rate)
            tails = (show(rounds, tail) for rounds in (mine, peer, lock))
            rows.append((cell, *rates, ratio, verdict, versus(mine, lock, rate), *tails))
        if rows:
            mean = estimate_mean(paired)
            whole = len(rows) == len(plan.CELLS)
            goal = f"`{ours.name}`: geometric mean of {ours.mean}"
            verdict = self.judge(goal, mean.at_least(ours.mean) if whole else "undecided")
            label = f"Geometric mean of {len(rows)} of {len(plan.CELLS)} cells"
            rows.append(("Geometric mean" if whole else label, *[""] * 3, mean, verdict, *[""] * 4))
        return table(
            f"`{ours.name}` against {ours.against}",
            "Cell | Mops/s | Best peer | Its Mops/s | Ratio | Target | Over spinlock"
            " | p99.9, µs | Peer's | Spinlock's",
            rows,
        )

    def tails(self) -> Iterator[str]:
        rows = []
        for ours in plan.CONTENDERS:
            goal = f"`{ours.name}`: p99.9 within {plan.MOST_TAIL:g} times the spinlock's"
            for cell, targets in self.cells_of(ours.name):
                if cell in plan.THINKING:
                    ratio = tail_versus(targets[ours.name], targets[ours.lock])
                    verdict = self.judge(goal, ratio.at_most(plan.MOST_TAIL), len(plan.THINKING))
                    rows.append((f"`{ours.name}`", cell, ratio, verdict))
        return table("Tails with think time", "Ours | Cell | p99.9 over spinlock's | Target", rows)

    def shares(self) -> Iterator[str]:
        rows = []
        for ours in plan.CONTENDERS:
            goal = f"`{ours.name}`: slower worker at {plan.LEAST_SHARE:.0%} in 9 rounds of 10"
            for cell, targets in self.cells_of(ours.name):
                if cell in plan.CONTENDED:
                    mine = targets[ours.name]
                    fair, verdict = fairness(mine)
                    ratio = estimate(share(run) for run in mine.values())
                    self.judge(goal, verdict, len(plan.CONTENDED))
                    rows.append((f"`{ours.name}`", cell, ratio, fair, verdict))
        return table(
            "Fairness under full contention",
            "Ours | Cell | Slower over faster worker | Fair rounds | Target",
            rows,
        )

    def words(self) -> Iterator[str]:
        rows, aims = [], []
        for cell, (k, threads) in plan.WORD_CELLS.items():
            targets = self.cells[cell]
            for name in filter(targets.__contains__, plan.CASNS):
                mine, lock = targets[name], targets["spin-words"]
                rates = show(mine, rate), show(mine, casn_rate), versus(mine, lock, rate)
                rows.append((cell, f"`{name}`", *rates, show(mine, tail), show(lock, tail)))
                if threads > 1:
                    continue
                base, scale = ("casn-reuse", 1) if name == "casn" else ("faa", 3 * k + 1)
                what = f"`{name}` over `{base}`" + (" / (3k+1)" if scale > 1 else "")
                aim: list[object] = [cell, what, show(targets[base], rate)]
                for figure, counted in (rate, ""), (casn_rate, ", CASNs alone"):
                    ratio = versus(mine, targets[base], figure, scale)
                    goal = f"{what}{counted}: {plan.LEAST_CASN}"
                    verdict = ratio.at_least(plan.LEAST_CASN)
                    aim += ratio, self.judge(goal, verdict, len(plan.WIDTHS))
                aims.append(aim)
        yield from table(
            "CASN",
            "Cell | Ours | Mops/s | CASNs alone | Over spinlock | p99.9, µs | Spinlock's",
            rows,
        )
        yield from table(
            "CASN without contention",
            "Cell | Ratio of | Divisor's Mops/s | Ratio | Target | CASNs alone | Target",
            aims,
        )

    def memory(self) -> Iterator[str]:
        rows = []
        for name, long in self.cells["memory/long"].items():
            for cell, what, most in (
                ("memory/short", "a short run", plan.MOST_OVER_SHORT),
                ("memory/baseline", "the baseline", plan.MOST_OVER_BASELINE),
            ):
                if other := self.cells[cell].get(name):
                    ratio = versus(long, other, peak)
                    goal = f"Peak memory within {most} times that of {what}"
                    peaks = show(long, peak), what, show(other, peak)
                    verdict = self.judge(goal, ratio.at_most(most), len(plan.OURS))
                    rows.append((f"`{name}`", *peaks, ratio, verdict))
        return table("Peak memory", "Ours | Long run, MiB | Against | MiB | Ratio | Target", rows)

    def disturbances(self) -> Iterator[str]:
        cpu_shares = [
            run["cpu_share"]
            for cell, targets in self.cells.items()
            for rounds in targets.values()
            for run in rounds.values()
            if not cell.startswith("memory")
        ]
        if lost := sum(cpu_share < LEAST_CPU_SHARE for cpu_share in cpu_shares):
            yield f"{lost} of {len(cpu_shares)} runs lost CPU time to the host or other processes.\n"

    def lines(self) -> Iterator[str]:
        yield from self.disturbances()
        for ours in plan.CONTENDERS:
            yield from self.throughput(ours)
        for part in self.tails, self.shares, self.words, self.memory:
            yield from part()
        worst_first = "missed", "undecided", "not measured", "met"
        rows = [
            (goal, next(v for v in worst_first if count[v]), *(count[v] for v in worst_first))
            for goal, count in self.verdicts.items()
        ]
        yield from table(
            "Targets", "Target | Verdict | Missed | Undecided | Not measured | Met", rows
        )
