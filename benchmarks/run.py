"""Time and peak memory of whole processes, as ratios within one run. From the top of the checkout:

python -m benchmarks.run [--pipes 50000] [--case tower ...] [--repeat 3] [EXPORT.ifc ...]

The yardstick is a process that only opens the model with ifcopenshell and writes it again.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

YARDSTICK = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"
AMPLE = ["--pressure", "9 bar"]

# Options of benchmarks.tower, and of `ifc-plomb size`. {loops} grows with the number of pipes.
CASES = {
    "tower": ([], AMPLE),
    "no-ports": (["--no-ports"], AMPLE),
    "all-short": ([], ["--pressure", "0.3 bar"]),
    "enlarged": (["--storeys", "4"], ["--pressure", "3.2 bar"]),
    "loops": (["--loops", "{loops}"], AMPLE),
    "optimize": (["--storeys", "4"], ["--pressure", "3.2 bar", "--optimize"]),
    "again": ([], AMPLE),
    "chain": (["--chain"], AMPLE),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(*arguments):
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    # Status 1 is a design that fails, which is timed like any other.
    if process.returncode not in (0, 1):
        sys.exit(f"{arguments} ended with status {process.returncode}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def compare(name, model, flags, folder, repeat):
    """Print one row, from the best of `repeat` alternating runs, and return our cost."""
    output = folder / "out.ifc"
    runs = [
        (
            measure("-c", YARDSTICK, model, output),
            measure("-m", "ifc_plomb", "size", model, "-o", output, *flags),
        )
        for _ in range(repeat)
    ]
    base, ours = (min(costs) for costs in zip(*runs, strict=True))
    print(
        f"| {name} | {model.stat().st_size / 1e6:.0f} MB | {base.seconds:.2f} s | {ours.seconds:.2f} s "
        f"| {ours.seconds / base.seconds:.1f} | {ours.megabytes / base.megabytes:.1f} |",
        end="",
    )
    return ours


def generate(case, pipes, folder):
    shape, flags = CASES[case]
    options = [option.format(loops=max(1, pipes // 100)) for option in shape]
    path = folder / f"{pipes}{''.join(options)}.ifc"
    if not path.exists():
        measure("-m", "benchmarks.tower", path, "--pipes", str(pipes), *options)
    if case != "again":
        return path
    sized = path.with_suffix(".sized.ifc")
    measure("-m", "ifc_plomb", "size", path, "-o", sized, *flags)
    return sized


def main():
    parser = argparse.ArgumentParser(description="Time and memory of `ifc-plomb size` against a yardstick.")
    parser.add_argument("exports", nargs="*", type=Path, help="models of your own to time as well")
    parser.add_argument("--pipes", type=int, default=50_000)
    parser.add_argument("--case", action="append", choices=[*CASES, "none"], help="all by default")
    parser.add_argument("--repeat", type=int, default=1, help="for the generated models; exports run 7 times")
    options = parser.parse_args()
    print(
        "| Model | File | Yardstick | ifc-plomb | Time ratio | Memory ratio | Against a tenth of the pipes |"
    )
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for export in options.exports:
            compare(export.stem, export, [], folder, 7)
            print(" |", flush=True)
        for case in options.case or CASES:
            if case in CASES:
                _, flags = CASES[case]
                pipes = options.pipes * 2 // 5 if case == "chain" else options.pipes
                large = compare(case, generate(case, pipes, folder), flags, folder, options.repeat)
                small = generate(case, pipes // 10, folder)
                tenth = measure("-m", "ifc_plomb", "size", small, "-o", folder / "out.ifc", *flags)
                print(f" {large.seconds / tenth.seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
