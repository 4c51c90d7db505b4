#!/usr/bin/env python3
"""Solve the same decks with Chladni and with CalculiX, and compare time, memory and frequencies.

Each figure is for the whole process. CalculiX is run on one thread and on all, and its quicker run counts.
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


def measure(command: list[str], folder: Path, threads: int) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, "OMP_NUM_THREADS": str(threads)}) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed:\n{output[-2000:]}")
    return Run(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9, output)


def ccx_frequencies(listing: str) -> list[float]:
    table = listing.split("P A R T I C I P A T I O N")[0]
    return [float(row[1]) for row in re.finditer(r"^ +\d+ +\S+ +\S+ +(\S+) +\S+ *$", table, re.MULTILINE)]


def compare(program: Path, name: str, text: str) -> str:
    cores = len(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "model.inp").write_text(text)
        ours = measure([str(program), "solve", "model.inp", "--json"], folder, cores)
        peers = {threads: measure(["ccx", "model"], folder, threads) for threads in {1, cores}}
        expected = ccx_frequencies((folder / "model.dat").read_text())
    threads, peer = min(peers.items(), key=lambda entry: entry[1].seconds)
    analysis = json.loads(ours.output)["analyses"][0]
    if not analysis["complete"]:
        sys.exit(f"{name}: the inertia count did not prove the modes complete")
    difference = max(abs(found / wanted - 1) for found, wanted in zip(analysis["frequencies_hz"], expected, strict=True))
    return (f"| {name} | {analysis['equations']} | {ours.seconds:.1f} s, {ours.gigabytes:.2f} GB "
            f"| {peer.seconds:.1f} s, {peer.gigabytes:.2f} GB ({threads}) | {peer.seconds / ours.seconds:.1f} "
            f"| {100 * difference:.2g} % |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("decks", nargs="*", type=Path, help="decks without includes, in place of the usual three")
    parser.add_argument("--program", type=Path, default=Path(__file__).parents[2] / "build/app/chladni")
    arguments = parser.parse_args()
    if not shutil.which("ccx"):
        sys.exit("ccx is not installed; './run bench' installs it")
    print("| Model | Equations | Chladni | CalculiX (threads) | Times as fast | Largest difference |\n|---|---|---|---|---|---|")
    models = ([(path.stem, path.read_text()) for path in arguments.decks]
              or [(f"{kind} {size}", decks.deck(kind, size)) for kind, size in MODELS.items()])
    for name, text in models:
        print(compare(arguments.program.resolve(), name, text), flush=True)


if __name__ == "__main__":
    main()
