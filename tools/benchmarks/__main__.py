"""Prints each group's figures. Name any groups to run only those."""

import importlib
import os
import subprocess
import sys

GROUPS = (
    "window",
    "calculations",
    "sizes",
    "repair",
    "beside_first_release",
    "beside_openturns",
    "beside_section_libraries",
)

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the application sets it

if unknown := set(sys.argv[1:]) - set(GROUPS):
    sys.exit(f"There is no group {', '.join(unknown)}. Choose from: {', '.join(GROUPS)}")
if len(sys.argv) == 2:
    print(f"\n{sys.argv[1]}\n\n| What | Measured | Goal |\n| --- | --- | --- |")
    for row in importlib.import_module(f"tools.benchmarks.{sys.argv[1]}").measure():
        print("| " + " | ".join(row) + " |", flush=True)
else:
    # Each in a process of its own, so that one group's libraries do not count in another's memory.
    for group in sys.argv[1:] or GROUPS:
        subprocess.run([sys.executable, "-m", "tools.benchmarks", group], check=True)
