"""
A process for each core, with one thread each. Small matrices share out badly among threads, and
threads that wait for one another stall whenever the machine has other work.
"""

import multiprocessing
import os
from collections.abc import Callable
from multiprocessing.connection import wait

CONTEXT = multiprocessing.get_context("fork")


class Counter:
    """Hands out each number below `end` to one worker."""

    def __init__(self, start: int, end: int) -> None:
        self.shared = CONTEXT.Value("q", start)
        self.end = end
        self.owner = os.getpid()

    def take(self) -> int | None:
        """None when there are no more, or when the process that would keep the work has died."""
        with self.shared.get_lock():
            number: int = self.shared.value
            if number >= self.end or self.owner not in (os.getpid(), os.getppid()):
                return None
            self.shared.value += 1
            return number


def run_workers(count: int, work: Callable[[], None], watch: Callable[[], None]) -> None:
    """Calls `watch` every second or so until all are done."""
    workers = [CONTEXT.Process(target=work, daemon=True) for _ in range(count)]
    for worker in workers:
        worker.start()
    try:
        while running := [worker.sentinel for worker in workers if worker.is_alive()]:
            wait(running, 1)
            watch()
            if any(worker.exitcode for worker in workers):
                break
        if any(worker.exitcode for worker in workers):
            raise ChildProcessError("a worker failed; the same command goes on from the checkpoint")
    finally:
        for worker in workers:
            worker.kill()
