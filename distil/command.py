"""What the recipe's two commands have in common."""

import os
import sys
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from distil import parser

ALLOCATOR = {
    # By default glibc gives each large array back to the system, and faults its pages in again.
    "MALLOC_MMAP_THRESHOLD_": "2000000000",
    "MALLOC_TRIM_THRESHOLD_": "4000000000",
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
    "TOKENIZERS_PARALLELISM": "false",
}


def existing(text: str) -> Path:
    if not Path(text).exists():
        sys.exit(f"{text}: there is no such file or folder")
    return Path(text)


def add_common_options(options: ArgumentParser) -> None:
    options.add_argument("--work", type=Path, help="the folder for checkpoints and labelled text")
    options.add_argument("--workers", type=int, default=os.cpu_count(), help="default: every core")


def run_command(main: Callable[[], None]) -> None:
    if not ALLOCATOR.keys() <= os.environ.keys():
        os.execve(sys.executable, sys.orig_argv, {**ALLOCATOR, **os.environ})
    try:
        if not (parser.CHECKOUT / parser.COMMAND).exists():
            parser.run("scripts/set-up.js")
        main()
    except (OSError, ValueError) as error:
        sys.exit(f"distil: {error}")
    except KeyboardInterrupt:
        print("\nStopped. The same command goes on from the last checkpoint.", file=sys.stderr)
        sys.exit(130)
