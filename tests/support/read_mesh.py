"""Prints what meshio finds in a file: its cells, how far a midside node is from its edge, and its fields."""
import importlib
import json
import math
import sys

# In the order of VTK, which is that of meshio.
EDGES = {
    "tetra10": [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)],
    "hexahedron20": [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)],
}


def main(path: str) -> None:
    mesh = importlib.import_module("meshio").read(path)
    off_edge = 0.0
    for block in mesh.cells:
        edges = EDGES.get(block.type, [])
        for cell in block.data:
            for (a, b), middle in zip(edges, cell[len(cell) - len(edges):]):
                wanted = (mesh.points[cell[a]] + mesh.points[cell[b]]) / 2
                off_edge = max(off_edge, math.dist(wanted, mesh.points[middle]))
    fields = {name: values.tolist() for name, values in mesh.point_data.items()}
    found = {"cells": sum(len(block.data) for block in mesh.cells), "off_edge": off_edge, "fields": fields}
    print(json.dumps(found).replace("NaN", "null"))


if __name__ == "__main__":
    main(sys.argv[1])
