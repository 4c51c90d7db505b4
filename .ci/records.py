"""Holds the program to the published peaks of oscillators under the El Centro record, and reads the PEER files."""
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# Period in s, damping ratio, peak displacement in mm and its time in s: Chopra, Dynamics of Structures, section 6.4.
PEAKS = [(0.5, 0.02, 67.92, 2.36), (1, 0.02, 151.54, 4.84), (2, 0.02, 189.61, 11.22), (2, 0, 251.74, 12.16),
         (2, 0.05, 136.41, 6.38)]

OSCILLATOR = """add part P mesh mesh={{"nodes":[[1,0,0,0]],"elements":[]}}
edit part P elements=[[1,"point",1]]
add set P part part=P
add section M mass set=P mass=1
add support K elastic set=P stiffness=[{stiffness},0,0]
add support Guide fixed set=P freedoms=["uy","uz"]
add function Record table
read function Record {record}
add load Ground ground acceleration=[9.80665,0,0] function=Record
add analysis T transient modes=1 damping_ratio={ratio} time_step=0.02
add analysis S spectrum modes=1 damping_ratio={ratio}
"""


def build(program: str, model: Path, record: Path, period: float, ratio: float) -> None:
    journal = model.with_suffix(".journal")
    journal.write_text(OSCILLATOR.format(stiffness=(2 * math.pi / period) ** 2, ratio=ratio,
                                         record=json.dumps(str(record.resolve()))))
    subprocess.run([program, "script", str(journal), "-o", str(model)], check=True, capture_output=True)


def solve(program: str, model: Path) -> Any:
    return json.loads(subprocess.run([program, "solve", str(model), "--json"], check=True, capture_output=True).stdout)


def main(program: str, records: Path) -> int:
    verdicts: list[bool] = []

    def judge(good: bool, words: str) -> None:
        verdicts.append(good)
        print("ok  " if good else "FAIL", words)

    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "oscillator.chladni"
        for period, ratio, peak, time in PEAKS:
            build(program, model, records / "elcentro_chopra.csv", period, ratio)
            for analysis in solve(program, model)["analyses"]:
                found = analysis["extremes"]["displacement"]
                millimetres = 1000 * abs(found["value"])
                judge(abs(millimetres / peak - 1) < 1e-4 and abs(found.get("at", time) - time) < 0.01,
                      f"El Centro, {period} s, {ratio:.0%}, {analysis['type']}: {millimetres:.2f} mm for {peak}")
        for record in sorted(records.glob("*.AT2")):
            build(program, model, record, 1, 0.05)
            rows = json.loads(model.read_text())["functions"][0]["rows"]
            written = [float(word) for line in record.read_text().splitlines()[4:] for word in line.split()]
            judge([row[1] for row in rows] == written, f"{record.name}: {len(rows)} values")
    print(f"{sum(verdicts)} passed, {len(verdicts) - sum(verdicts)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
