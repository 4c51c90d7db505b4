"""The benchmark models as CalculiX decks: a steel block or a cylindrical panel, clamped at one end."""
import math
import sys
from itertools import permutations, product
from typing import Iterator

Point = tuple[int, int, int]

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
RING = [(0, 1), (1, 2), (2, 3), (3, 0)]
EDGES = {
    "hex20": RING + [(a + 4, b + 4) for a, b in RING] + [(a, a + 4) for a in range(4)],
    "tet10": [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)],
    "shell8": RING,
}
ELEMENT_TYPES = {"hex20": "C3D20", "tet10": "C3D10", "shell8": "S8R"}


def corner_lists(kind: str) -> Iterator[list[Point]]:
    """The corners of the elements in a cell that is two steps wide."""
    if kind != "tet10":
        yield [(x, y, z) for z in ((0, 2) if kind == "hex20" else (0,)) for x, y in SQUARE]
        return
    # One tetrahedron for each order in which to walk along the axes from corner to corner.
    for axes in permutations(range(3)):
        walk = [(2 * (0 in axes[:n]), 2 * (1 in axes[:n]), 2 * (2 in axes[:n])) for n in range(4)]
        right_handed = (axes[1] - axes[0]) % 3 == 1
        yield walk if right_handed else [walk[0], walk[2], walk[1], walk[3]]


def deck(kind: str, size: int, modes: int = 20) -> str:
    """A block of 5 x 2 x 1 times `size` cells, or a panel of 2 x 1 times `size`."""
    panel = kind == "shell8"
    counts = (2 * size, size, 1) if panel else (5 * size, 2 * size, size)
    numbers: dict[Point, int] = {}
    element_lines = []
    cells = product(range(counts[0]), range(counts[1]), range(counts[2]), list(corner_lists(kind)))
    for number, (i, j, k, corners) in enumerate(cells, 1):
        pairs = [(c, c) for c in corners] + [(corners[a], corners[b]) for a, b in EDGES[kind]]
        row = [number]
        for p, q in pairs:
            point = (2 * i + (p[0] + q[0]) // 2, 2 * j + (p[1] + q[1]) // 2, 2 * k + (p[2] + q[2]) // 2)
            row.append(numbers.setdefault(point, len(numbers) + 1))
        element_lines.append(",\n".join(",".join(map(str, part)) for part in (row[:11], row[11:]) if part))

    def place(point: Point) -> str:
        u, v, w = (step / (2 * count) for step, count in zip(point, counts))
        x = (2 * u, math.sin(v - 0.5), math.cos(v - 0.5)) if panel else (u, 0.4 * v, 0.2 * w)
        return ",".join(f"{value:.10g}" for value in x)

    return "\n".join([
        "*NODE", *(f"{number},{place(point)}" for point, number in numbers.items()),
        f"*ELEMENT,TYPE={ELEMENT_TYPES[kind]},ELSET=BODY", *element_lines,
        "*MATERIAL,NAME=STEEL", "*ELASTIC", "2.1e11,0.3", "*DENSITY", "7850",
        f"*{'SHELL' if panel else 'SOLID'} SECTION,ELSET=BODY,MATERIAL=STEEL", *(["0.01"] if panel else []),
        "*BOUNDARY", *(f"{number},1,{6 if panel else 3}" for point, number in numbers.items() if point[0] == 0),
        "*STEP", "*FREQUENCY", str(modes), "*END STEP", "",
    ])


if __name__ == "__main__":
    sys.stdout.write(deck(sys.argv[1], int(sys.argv[2])))
