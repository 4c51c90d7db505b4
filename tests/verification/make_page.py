#!/usr/bin/env python3
"""Write the verification page from the ledgers that the tests leave in a build folder: make_page.py BUILD."""
import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

HEAD = """# Verification

`./run verification` runs the tests in `tests/verification` and writes this page from what they compare. A row is one test: how
many values it compares, and **the one with the largest error**, with the tolerance that the test allows it. References come from
theory, a publication, or a second method; the test's source says which. Tests that check only bounds or messages have no row.
"""
NAMES = ("nafems stars mafe sap campbell guyan euler timoshenko rayleigh newmark wilson hht srss cqc mac lapack jeffcott "
         "coriolis southwell scordelis lo craig bampton chladni leissa ferraris wright miles").split()
SPELLINGS = {"eulers": "Euler’s", "rayleighs": "Rayleigh’s", "mcvaugh": "McVaugh"}


@dataclass
class Comparison:
    found: float
    expected: float
    tolerance: float

    def error(self) -> float:
        return abs(self.found / self.expected - 1)


def name_word(word: str) -> str:
    if re.fullmatch(r"(fv|le|t)\d+|\d+[htr]|nafems|stars|mafe|sap|hht|srss|cqc|mac|lapack", word):
        return word.upper()
    return word.capitalize() if word in NAMES else SPELLINGS.get(word, word)


def title(path: str) -> str:
    text = ", ".join(" ".join(map(name_word, part.split("-"))) for part in path.split("/")[2:])
    return text[0].upper() + text[1:]


def percent(share: float) -> str:
    return "< 0.0001 %" if share < 1e-6 else f"{100 * share:.2g} %"


def section(source: Path, ledger: Path) -> str:
    tests = defaultdict(list)
    for path, *numbers in (line.split("\t") for line in ledger.read_text().splitlines()):
        tests[path].append(Comparison(*map(float, numbers)))
    about = " ".join(source.read_text().split("*/")[0].replace("\n *", " ").removeprefix("/*").split())
    rows = []
    for path, values in tests.items():
        worst = max(values, key=Comparison.error)
        rows.append(f"| {title(path)} | {len(values)} | {worst.expected:.6g} | {worst.found:.6g} | {percent(worst.error())} "
                    f"| {percent(worst.tolerance)} |\n")
    return (f"\n## {title('//' + source.stem.removeprefix('test_').replace('_', '-'))}\n\n{about}\n\n"
            "| Benchmark | Values | Reference | Chladni | Error | Allowed |\n|---|---|---|---|---|---|\n" + "".join(rows))


def main(build: Path) -> None:
    ledgers = {source: build / "tests" / f"{source.stem}.ledger" for source in sorted(Path(__file__).parent.glob("test_*.c"))}
    print(HEAD + "".join(section(source, ledger) for source, ledger in ledgers.items() if ledger.stat().st_size), end="")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
