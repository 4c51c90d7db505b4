#!/usr/bin/env python3
"""Solve the same decks with Chladni, CalculiX and SLEPc, and compare time, memory and frequencies.

Our figures and CalculiX's are for the whole process. CalculiX is run on one thread and on all, and SLEPc with both of its
back ends on our matrices; the quicker run of each counts. Ours is the median of three, before, between and after those.
"""
import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import decks

MODELS = {"hex20": 10, "tet10": 8, "shell8": 50}


@dataclass
class Run:
    seconds: float
    gigabytes: float
    output: str
    remarks: str


def measure(command: list[str], folder: Path, threads: int) -> Run:
    start = time.perf_counter()
    with (folder / "remarks").open("w") as remarks, subprocess.Popen(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=remarks, text=True,
            env={**os.environ, "OMP_NUM_THREADS": str(threads)}) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    run = Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9, output, (folder / "remarks").read_text())
    if status:
        sys.exit(f"{command[0]} failed:\n{output[-2000:]}{run.remarks[-2000:]}")
    return run


def ccx_frequencies(listing: str) -> list[float]:
    table = listing.split("P A R T I C I P A T I O N")[0]
    return [float(row[1]) for row in re.finditer(r"^ +\d+ +\S+ +\S+ +(\S+) +\S+ *$", table, re.MULTILINE)]


def differ(found: list[float], wanted: list[float]) -> str:
    return f"{100 * max(abs(own / other - 1) for own, other in zip(found, wanted, strict=True)):.1g} %"


def compare(program: Path, slepc: Path, name: str, text: str) -> str:
    cores = len(os.sched_getaffinity(0))
    solve = [str(program), "solve", "model.inp", "--json", "--timings"]
    proved, unproved = [], []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "model.inp").write_text(text)

        def run_ours() -> None:
            proved.append(measure(solve, folder, cores))
            unproved.append(measure([*solve, "--no-inertia-check"], folder, cores))

        measure([*solve, "--no-inertia-check", "--matrices", "."], folder, cores)
        run_ours()
        analysis = json.loads(proved[0].output)["analyses"][0]
        hertz = analysis["frequencies_hz"]
        ccx = min((measure(["ccx", "model"], folder, threads) for threads in {1, cores}), key=lambda run: run.seconds)
        expected = ccx_frequencies((folder / "model.dat").read_text())
        run_ours()
        ends = {end: json.loads(measure([str(slepc), "K.mtx", "M.mtx", str(len(hertz)), end], folder, cores).output)
                for end in ("cholmod", "mumps")}
        run_ours()
    if not analysis["complete"]:
        sys.exit(f"{name}: the inertia count did not prove the modes complete")
    ours, quick = (sorted(runs, key=lambda run: run.seconds)[1] for runs in (proved, unproved))
    backend, krylov = min(ends.items(), key=lambda entry: float(entry[1]["seconds"]))
    stages = {stage: float(seconds) for seconds, stage in re.findall(r"([\d.]+) s  (.*)", ours.remarks)}
    return (f"{name}, {analysis['equations']} equations. {ours.remarks.splitlines()[-1]}\n"
            f"  Chladni   {ours.seconds:.1f} s, {ours.gigabytes:.2f} GB; without the check {quick.seconds:.1f} s\n"
            f"  CalculiX  {ccx.seconds:.1f} s, {ccx.gigabytes:.2f} GB; we are {ccx.seconds / ours.seconds:.1f} times as fast "
            f"in {ours.gigabytes / ccx.gigabytes:.2f} of the memory, and differ by {differ(hertz, expected)}\n"
            f"  SLEPc     {krylov['seconds']:.1f} s with {backend}; we take {quick.seconds / krylov['seconds']:.2f} of that, "
            f"and differ by {differ(hertz, krylov['frequencies_hz'])}\n"
            f"  Reading and assembly take {100 * (stages['Reading'] + stages['Assembling']) / ours.seconds:.1f} %: {stages}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("decks", nargs="*", type=Path, help="decks without includes, in place of the usual three")
    parser.add_argument("--program", type=Path, default=Path(__file__).parents[2] / "build/app/chladni")
    parser.add_argument("--slepc", type=Path, default=Path(__file__).with_name("slepc_modes.py"),
                        help="another program with the arguments and output of slepc_modes.py")
    arguments = parser.parse_args()
    if not shutil.which("ccx"):
        sys.exit("ccx is not installed; './run bench' installs it")
    models = ([(path.stem, path.read_text()) for path in arguments.decks]
              or [(f"{kind} {size}", decks.deck(kind, size)) for kind, size in MODELS.items()])
    for name, text in models:
        print(compare(arguments.program.resolve(), arguments.slepc.resolve(), name, text), flush=True)


if __name__ == "__main__":
    main()
