#!/usr/bin/env python3
"""Time reading, checking, drawing and saving at the usual size and at ten times that, and the refusal of what is past a limit."""
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PARTS = {
    "8-node bricks": "add part P block length=5 width=2 height=1 element=hex8 divisions_1={} divisions_2=40 divisions_3=25\n"
                     "add set P part part=P\nadd section S solid set=P material=M\n",
    "4-node shells": "add part P plate length=5 width=2 element=quad4 divisions_1={} divisions_2=1000\n"
                     "add set P part part=P\nadd section S shell set=P material=M thickness=0.01\n",
}
STEPS = {
    "write a deck": "convert model.chladni model.inp",
    "read it and save": "convert model.inp saved.chladni",
    "open and check": "check saved.chladni",
    "open and draw": "plot saved.chladni --undeformed -o model.png",
}
PAST_LIMITS = Path(__file__).resolve().parents[1] / "limits"


def seconds(command: list[str], folder: Path, status: int = 0) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode != status:
        sys.exit(f"{' '.join(command)} ended with {done.returncode}:\n{done.stderr}")
    return time.perf_counter() - start


def main(program: str, folder: Path) -> None:
    for name, part in PARTS.items():
        times = []
        for divisions in (100, 1000):
            (folder / "journal").write_text("add material M isotropic youngs_modulus=2e11 poissons_ratio=0.3 density=7800\n"
                                            + part.format(divisions))
            seconds([program, "script", "journal", "-o", "model.chladni"], folder)
            times.append([seconds([program, *line.split()], folder) for line in STEPS.values()])
        print(f"{name}, 100 000 and 1 000 000 of them")
        for step, usual, large in zip(STEPS, *times):
            print(f"  {step:18} {usual:5.2f} s {large:6.2f} s   × {large / usual:.1f}", flush=True)
    capped = ["prlimit", "--as=1000000000", program, "check"]
    slowest = max(seconds([*capped, str(path)], folder, 1) for path in PAST_LIMITS.iterdir())
    print(f"The slowest refusal in 1 GB takes {slowest:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(str(Path(sys.argv[1]).resolve()), Path(scratch))
