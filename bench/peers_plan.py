# SPDX-License-Identifier: GPL-2.0
"""What bench/peers measures, and what our structures are meant to reach."""

import re
from typing import NamedTuple


class Cell(NamedTuple):
    workload: str
    think: int
    threads: int

    def __str__(self) -> str:
        return f"{self.workload}/{self.think}ns/{self.threads}t"


class Contender(NamedTuple):
    """One of our structures, and the ratios over the best peer that it aims for."""

    name: str
    model: str
    against: str
    each_cell: float
    mean: float
    # The exceptions are listed, so that a new peer counts against us until it is named here.
    unlike: tuple[str, ...] = ()

    @property
    def lock(self) -> str:
        return f"deque-{self.model}"

    def competes_with(self, target: str, model: str) -> bool:
        return model == self.model and target not in self.unlike and not NO_PEER.fullmatch(target)


# Our own stacks and queues, and those that take a lock.
NO_PEER = re.compile(r"treiber|elimination|ms(-.*)?|segment|two-lock|(spin|deque)-.*")
ARRAY_QUEUES = ("xenium-faa", "lcrq", "scq", "faa-array")
CONTENDERS = (
    Contender("segment", "queue", "unbounded lock-free queues", 1.0, 1.5),
    Contender("ms", "queue", "Michael-Scott queues", 1.0, 1.8, ARRAY_QUEUES),
    Contender("treiber", "stack", "lock-free stacks", 1.1, 1.8),
)
CELLS = [
    Cell(workload, think, threads)
    for think in (0, 200)
    for threads in (1, 2)
    for workload in ("pairs", "prodcon", "burst", "mixed")
    if (workload, threads) != ("prodcon", 1)
]
THINKING = [cell for cell in CELLS if cell.think]
CONTENDED = [cell for cell in CELLS if cell.threads > 1 and not cell.think]
WIDTHS = 2, 4, 8
# The width of a CASN, and the number of threads.
WORD_CELLS = {f"k{k}/1t": (k, 1) for k in WIDTHS} | {"k2/2t": (2, 2)}
CASNS = ("casn-reuse", "casn")
OURS = (*(contender.name for contender in CONTENDERS), *CASNS)

MOST_TAIL = 3.0
LEAST_SHARE = 0.7
LEAST_CASN = 0.7
# A peak is set by the slowest grace period of a run, so it varies even if nothing leaks.
MOST_OVER_SHORT = 1.5
MOST_OVER_BASELINE = 1.1
