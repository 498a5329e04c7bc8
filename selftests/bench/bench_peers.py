# SPDX-License-Identifier: GPL-2.0
"""The cases of bench-peers.sh. It prints KTAP."""

import json
import os
import random
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import Any, Iterable, Sequence

BENCH = Path(__file__).resolve().parents[2] / "bench"
sys.path.insert(0, str(BENCH))

from peers_plan import CELLS
from peers_tables import Estimate, Run, estimate, estimate_mean

# The host's speed in each round. Only ratios that are taken within a round are free of it.
HOST = [1, 5, 2, 9, 1, 3, 7, 1, 4, 8, 2, 6]
CELL = "pairs/0ns/1t"


def rounds(cell: str, target: str, rates: float | Sequence[float], **fields: Any) -> list[Run]:
    listed = rates if isinstance(rates, Sequence) else [rates] * len(HOST)
    run = {
        "cell": cell,
        "target": target,
        "note": "",
        "cpu_share": 1,
        "model": "stack" if "stack" in target or "treiber" in target else "queue",
        "latency": {"p999_ns": 1000, "samples": 3000},
        "workers": [{"ops": 100}],
        "total": {},
    }
    return [
        {**run, "round": number, "effective_ops_per_sec": rate * host * 1e6, **fields}
        for number, (rate, host) in enumerate(zip(listed, HOST))
    ]


def stacks(cell: str, rates: float | Sequence[float], **fields: Any) -> list[Run]:
    others = rounds(cell, "ck-stack", 10) + rounds(cell, "deque-stack", 40)
    return rounds(cell, "treiber", rates, **fields) + others


def peers(*arguments: str, code: int = 0, **variables: str) -> str:
    command, environment = [str(BENCH / "peers"), *arguments], {"PATH": os.environ["PATH"]}
    done = subprocess.run(command, capture_output=True, text=True, env=environment | variables)
    assert done.returncode == code, done.stderr
    return done.stdout + done.stderr


def shows(runs: Iterable[Run], *texts: str, code: int = 0) -> None:
    with tempfile.NamedTemporaryFile("w") as file:
        print("\n".join(map(json.dumps, runs)), file=file, flush=True)
        output = peers(file.name, code=code)
    for text in texts:
        assert text in output, f"no '{text}' in:\n{output}"


def test_median_has_the_sign_tests_interval() -> None:
    # The ranks follow from the binomial distribution.
    for n, rank in (6, 1), (8, 1), (9, 2), (12, 3), (20, 6), (100, 40):
        assert estimate(range(n, 0, -1)) == Estimate((n + 1) / 2, rank, n + 1 - rank), n
    assert estimate([9] * 5).at_least(1) == estimate([0] * 5).at_most(1) == "undecided"


def test_interval_of_the_mean_covers_it() -> None:
    draw, covered = random.Random(1), 0
    for _ in range(40):
        host = [draw.lognormvariate(0, 0.3) for _ in HOST]
        mean = estimate_mean([{(0, i): r * h for i, h in enumerate(host)} for r in (1, 2, 4)])
        covered += mean.low <= 2 <= mean.high
        assert mean.high < 2.5 * mean.low, mean
    assert covered >= 35, covered


def test_verdict_needs_the_whole_interval() -> None:
    shows(stacks(CELL, 12), "| 42.0 | `ck-stack` | 35.0 | 1.20 (1.20 to 1.20) | met | 0.30 (")
    shows(stacks(CELL, 10.5), "1.05 (1.05 to 1.05) | missed")
    shows(stacks(CELL, [12] * 9 + [10] * 3), "1.20 (1.00 to 1.20) | undecided")
    shows(stacks(CELL, [12] * 3 + [10] * 9), "1.00 (1.00 to 1.20) | undecided")


def test_best_peer_is_of_the_class_and_by_median() -> None:
    steady = {"segment": 30, "ms": 30, "ms-lazy": 90, "deque-queue": 90, "lcrq": 20, "cds-ms": 10}
    runs = [run for name, rate in steady.items() for run in rounds(CELL, name, rate)]
    runs += rounds(CELL, "ck-fifo", [1, 99] * 3 + [1] * 6) + rounds(CELL, "ck-stack", 90)
    shows(runs, "`lcrq` | 70.0 | 1.50 (1.50 to 1.50)", "`cds-ms` | 35.0 | 3.00 (3.00 to 3.00)")


def test_a_target_needs_all_of_its_cells() -> None:
    cells = [stacks(str(cell), 80 if cell.think else 5) for cell in CELLS]
    shows(sum(cells, []), "2.00 (2.00 to 2.00) | met", "each cell | missed | 7 | 0 | 0 | 7 |")
    shows(cells[-1], "mean of 1.8 | undecided", "each cell | not measured | 0 | 0 | 13 | 1 |")


def test_tail_is_against_the_spinlock() -> None:
    for ns, samples, text in (
        (3000, 3000, "3.00 (3.00 to 3.00) | met"),
        (3100, 3000, "3.10 (3.10 to 3.10) | missed"),
        (1000, 500, "1.00 | undecided"),
    ):
        latency = {"p999_ns": ns, "samples": samples}
        shows(stacks("pairs/200ns/2t", 10, latency=latency), f"pairs/200ns/2t | {text}")


def test_fairness_counts_effective_operations() -> None:
    for unfair, text in (1, "11 of 12 | met"), (2, "10 of 12 | missed"):
        runs = stacks("prodcon/0ns/2t", 10, workers=[{"ops": 100}, {"ops": 70}])
        for run in runs[:unfair]:
            run["workers"] = [{"ops": 100}, {"ops": 100, "pop_empty": 31}]
        shows(runs, text)


def test_casn_is_against_its_atomic_operations() -> None:
    runs = rounds("k4/1t", "faa", 130) + rounds("k4/1t", "spin-words", 20)
    runs += rounds("k4/1t", "casn-reuse", 8, total={"casn": 75})
    runs += rounds("k4/1t", "casn", 4, total={"casn": 75})
    shows(runs, "0.80 (0.80 to 0.80) | met | 0.60 (0.60 to 0.60) | missed", "0.50) | missed")


def test_memory_must_not_grow() -> None:
    peaks = {"short": 1024, "long": 4096, "baseline": 4096}
    runs = [rounds(f"memory/{kind}", "ms", 1, peak_kib=kib) for kind, kib in peaks.items()]
    shows(
        sum(runs, []), "run | 1.0 | 4.00 (4.00 to 4.00) | missed", "4.0 | 1.00 (1.00 to 1.00) | met"
    )


def test_disturbed_runs_are_counted() -> None:
    shows(stacks(CELL, 12, cpu_share=0.5), "12 of 36 runs lost CPU time")


def test_bad_input_is_named() -> None:
    shows([{"target": "ms"}], ":1: this is not a run", code=2)
    shows(rounds(CELL, "treiber", 1), "incomplete", code=2)
    assert "RUNS: 'x'" in peers(code=2, RUNS="x")


def main() -> int:
    cases = {name[5:]: case for name, case in globals().items() if name.startswith("test_")}
    print(f"KTAP version 1\n1..{len(cases)}")
    failed = False
    for number, (name, case) in enumerate(cases.items(), 1):
        try:
            case()
            print(f"ok {number} {name}")
        except AssertionError:
            failed = True
            print(*(f"# {line}" for line in traceback.format_exc().splitlines()), sep="\n")
            print(f"not ok {number} {name}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
