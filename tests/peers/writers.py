#!/usr/bin/env python3
"""Has CLP, GLPK, HiGHS and SCIP read what lpmodel writes: writers.py LPMODEL [MODELS [FIRST_SEED]]

Each model is random, with awkward names and every feature that a file can state. Its optimum comes
from SciPy, which is given the numbers and no file. CLP must also need no pivot from our basis, and
we must need none from CLP's.

Needs `clp` and `glpsol` on PATH, and `pip install highspy pyscipopt scipy`.
"""
import json
import random
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from math import inf
from pathlib import Path

import highspy
import pyscipopt
from scipy.optimize import LinearConstraint, milp

AWKWARD = [
    *"e E1 e1x eels e.5 inf inflow nanny free End st s.t. subject to bounds bin gens int max".split(),
    *"sos semi Constant Constant2 obj RHS RNG BND NAME ROWS RANGES ENDATA MARKER 'MARKER'".split(),
    *"1 1st 1e5 .x ;x ,x /x *x $x #x x[1] x{1} x(1) cap[t-1] a:b a+b a<=b a\\b a/b a|b a^2".split(),
    *"% %%0 a%20b r r~upper Øst 日本 - + _dummy_ S1 eight888 nine99999".split(),
    "New York",
    *(letter * length for letter, length in zip("abcdfgh", (95, 100, 101, 159, 160, 255, 2000))),
]


@dataclass
class Column:
    name: str
    cost: float
    lower: float
    upper: float
    integer: bool


@dataclass
class Row:
    name: str
    entries: list
    lower: float
    upper: float


class Model:
    """A random model around a feasible point. It may be unbounded."""

    def __init__(self, rng):
        def quarters():
            return rng.randint(-40, 40) / 4

        def names(count):
            plain = [f"{rng.choice(['x', 'make_', 'a_long_name_'])}{at}" for at in range(count)]
            return rng.sample(plain + AWKWARD * (rng.random() < 0.8), count)

        def sides(value):
            below, above = value - rng.randint(0, 5), value + rng.randint(1, 5)
            forms = [(below, above)] * 3 + [(below, inf), (-inf, above), (value, value), (-inf, inf)]
            return rng.choice(forms + [(0, inf), (0, above)] * (value >= 0))

        self.title = rng.choice(["", "", "plan", rng.choice(AWKWARD)])
        self.maximize = rng.random() < 0.5
        self.constant = rng.choice([0, quarters()])
        point = [rng.randint(-6, 9) for _ in range(rng.randint(1, 9))]
        share_of_integers = rng.choice([0, 0, 0.4])
        self.columns = [
            Column(name, rng.choice([0, 1, quarters(), quarters()]), *sides(value), rng.random() < share_of_integers)
            for name, value in zip(names(len(point)), point)
        ]
        self.objective, *row_names = names(rng.randint(1, 8))
        self.rows = []
        for name in row_names:
            entries = [rng.choice([0, 0, 1, quarters()]) for _ in point]
            self.rows.append(Row(name, entries, *sides(sum(a * x for a, x in zip(entries, point)))))

    def optimum(self, relaxed):
        sign = -1 if self.maximize else 1
        rows, columns = self.rows, self.columns
        found = milp(
            [sign * it.cost for it in columns],
            integrality=[it.integer and not relaxed for it in columns],
            bounds=([it.lower for it in columns], [it.upper for it in columns]),
            constraints=[LinearConstraint([it.entries], it.lower, it.upper) for it in rows],
            options={"mip_rel_gap": 0, "presolve": False},
        )
        return sign * found.fun + self.constant if found.status == 0 else None

    def as_input(self):
        """MPS with every byte of every name escaped, which only lpmodel has to read."""

        def spell(name):
            return "".join(f"%{byte:02X}" for byte in name.encode())

        objective = spell(self.objective)
        lines = ["* lpmodel: names are escaped; % and two hex digits are a byte"]
        lines += [f"NAME {spell(self.title)}", f"OBJSENSE {'MAX' if self.maximize else 'MIN'}"]
        lines += ["ROWS", f" N {objective}"]
        lines += [f" {'L' if row.lower == -inf else 'G'} {spell(row.name)}" for row in self.rows]
        lines += ["COLUMNS"]
        for at, column in enumerate(self.columns):
            name = spell(column.name)
            lines += [f" M 'MARKER' '{'INTORG' if column.integer else 'INTEND'}'"]
            lines += [f" {name} {objective} {column.cost}"]
            lines += [f" {name} {spell(row.name)} {row.entries[at]}" for row in self.rows]
        lines += ["RHS", f" S {objective} {-self.constant}"]
        lines += [f" S {spell(it.name)} {it.upper if it.lower == -inf else it.lower}" for it in self.rows]
        lines += ["RANGES"]
        lines += [f" S {spell(it.name)} {it.upper - it.lower}" for it in self.rows if it.upper - it.lower < inf]
        lines += ["BOUNDS"]
        for it in self.columns:
            lines += [f" LO S {spell(it.name)} {it.lower}", f" UP S {spell(it.name)} {it.upper}"]
        return "\n".join(lines + ["ENDATA", ""])


class Fault(Exception):
    pass


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=60)
    if done.returncode != 0:
        raise Fault(f"exit code {done.returncode}: {done.stdout[-300:]}{done.stderr[-300:]}")
    return done.stdout


def find(pattern, text):
    found = re.search(pattern, text, re.MULTILINE)
    if not found:
        raise Fault(text[-600:])
    return found[1]


def clp(path):
    log = run("clp", path, "-solve")
    if "invalid" in log.lower():
        raise Fault(log[:600])
    return float(find(r"^Optimal objective (\S+)", log))


def glpk(path):
    form = {"model.lp": "--lp", "free.mps": "--freemps", "fixed.mps": "--mps"}[path.name]
    answer = path.with_suffix(".out")
    run("glpsol", form, path, "-w", answer)
    return float(find(r"^s (?:bas \d+ \d+ f f|mip \d+ \d+ o) (\S+)", answer.read_text(errors="replace")))


def highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0)
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        raise Fault("it refuses the file")
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise Fault(solver.getModelStatus())
    return solver.getObjectiveValue()


def scip(path):
    solver = pyscipopt.Model()
    solver.hideOutput()
    try:
        solver.readProblem(str(path))
    except OSError as error:
        raise Fault(error) from error
    solver.optimize()
    if solver.getStatus() != "optimal":
        raise Fault(solver.getStatus())
    return solver.getObjVal()


def basis_pivots(lpmodel, path):
    """The pivots that CLP needs from our basis, plus those that we need from CLP's."""
    ours, theirs = path.with_name("ours.bas"), path.with_name("theirs.bas")
    run(lpmodel, "solve", path, "--relax", "--write-basis", ours)
    log = run("clp", path, "-presolve", "off", "-basisIn", ours, "-primalS", "-basisOut", theirs)
    answer = json.loads(run(lpmodel, "solve", path, "--relax", "--read-basis", theirs, "--json"))
    return int(find(r"^Optimal objective \S+ - (\d+) iterations", log)) + answer["iterations"]


def checks(lpmodel, model, folder):
    """Each check's name, the function that measures, its arguments and the right value."""
    relaxed, whole = model.optimum(relaxed=True), model.optimum(relaxed=False)
    source = folder / "input.mps"
    source.write_text(model.as_input())
    for name, form in [("model.lp", "lp"), ("free.mps", "mps"), ("fixed.mps", "fixed-mps")]:
        path, negated = folder / name, model.maximize and form != "lp"
        run(lpmodel, "convert", source, path, "--to", form)
        for peer in [highs, scip] * negated:
            yield f"{peer.__name__} on {name} with OBJSENSE", peer, [path], whole
        if negated:
            run(lpmodel, "convert", source, path, "--to", form, "--minimize")
        for peer in [clp, glpk, highs, scip]:
            optimum = relaxed if peer is clp else whole
            yield f"{peer.__name__} on {name}", peer, [path], -optimum if negated else optimum
    yield "pivots from a basis", basis_pivots, [lpmodel, folder / "free.mps"], 0


def main(lpmodel, count=150, first_seed=0):
    passed, failed = 0, 0
    for seed in range(int(first_seed), int(first_seed) + int(count)):
        rng = random.Random(seed)
        while (model := Model(rng)).optimum(relaxed=True) is None:
            pass
        with tempfile.TemporaryDirectory() as folder:
            for name, measure, arguments, expected in checks(lpmodel, model, Path(folder)):
                try:
                    found = measure(*arguments)
                    if abs(found - expected) > 1e-5 * (1 + abs(expected)):
                        raise Fault(f"{found}, not {expected}")
                    passed += 1
                except Fault as fault:
                    failed += 1
                    print(f"seed {seed}: {name}: {fault}")
    print(f"{passed} checks passed and {failed} failed, on {count} models")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
