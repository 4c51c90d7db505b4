"""Opens the public meshes and Universal files, and compares what they hold with their indices."""
import csv
import json
import subprocess
import sys
from pathlib import Path


def agrees(program: str, path: Path, row: dict[str, str]) -> bool:
    run = subprocess.run([program, "check", str(path), "--json"], capture_output=True, text=True)
    if run.returncode:
        return False
    found = json.loads(run.stdout)
    if "datasets" in row:
        wanted = row["datasets"].replace("x", " × ").replace(",", ", ")
        return f"The file has the datasets {wanted}" in found["notes"]
    elements = sum(int(entry.split("x")[1]) for entry in row["gmsh_type_x_count"].split(","))
    return (found["model"]["nodes"], found["model"]["elements"]) == (int(row["nodes"]), elements)


def main(program: str, folder: Path) -> int:
    passed = failed = 0
    for index in sorted(folder.glob("*/index.tsv")):
        for row in csv.DictReader(index.read_text().splitlines(), delimiter="\t"):
            if agrees(program, index.parent / row["file"], row):
                passed += 1
            else:
                failed += 1
                print("FAIL", row["file"])
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
