#!/usr/bin/python3
"""The lowest modes of two Matrix Market files by SLEPc's Krylov-Schur, with shift and invert.

    slepc_modes.py K.mtx M.mtx MODES cholmod|mumps

It prints JSON. The time runs from matrices in memory to converged modes.
"""
import json
import math
import sys
import time
from importlib import import_module
from pathlib import Path

# Debian keeps each build of PETSc and SLEPc in a folder of its own.
sys.path += [str(folder) for name in ("petscdir", "slepcdir")
             for folder in Path("/usr/lib", name).glob("*/*-real/lib/python3/dist-packages")]
petsc, slepc = import_module("petsc4py.PETSc"), import_module("slepc4py.SLEPc")


def main() -> None:
    *paths, count, backend = sys.argv[1:]
    operators = []
    for path in paths:
        rows = import_module("scipy.io").mmread(path).tocsr()
        operators.append(petsc.Mat().createAIJ(rows.shape, csr=(rows.indptr, rows.indices, rows.data)))
        operators[-1].setOption(petsc.Mat.Option.SPD, True)
    petsc.Options().insertString(f"-eps_gen_hermitian -eps_nev {count} -eps_target 0 -eps_tol 1e-8 -st_type sinvert "
                                 f"-st_ksp_type preonly -st_pc_type cholesky -st_pc_factor_mat_solver_type {backend}")
    began = time.perf_counter()
    solver = slepc.EPS().create()
    solver.setOperators(*operators)
    solver.setFromOptions()
    solver.solve()
    spent = time.perf_counter() - began
    squares = sorted(solver.getEigenvalue(index).real for index in range(solver.getConverged()))
    json.dump({"seconds": spent, "frequencies_hz": [square ** 0.5 / math.tau for square in squares[:int(count)]]}, sys.stdout)


if __name__ == "__main__":
    main()
