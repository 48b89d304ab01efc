"""Replays a dive in HiGHS, and prints its seconds and pivots, then each objective.

The arguments are the model and a file with a line `column lower upper` for each step.
"""
import sys
import time

import highspy

highs = highspy.Highs()
for option in [("output_flag", False), ("threads", 1), ("solver", "simplex"), ("solve_relaxation", True)]:
    highs.setOptionValue(*option)
highs.readModel(sys.argv[1])
count = highs.getNumCol()
highs.changeColsIntegrality(count, list(range(count)), [highspy.HighsVarType.kContinuous] * count)
highs.setOptionValue("presolve", "off")
highs.run()
steps = [(int(column), float(lower), float(upper)) for column, lower, upper in map(str.split, open(sys.argv[2]))]
seconds, pivots, objectives = 0.0, 0, []
for step in steps:
    started = time.perf_counter()
    highs.changeColBounds(*step)
    highs.run()
    seconds += time.perf_counter() - started
    info = highs.getInfo()
    pivots += info.simplex_iteration_count
    is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    objectives.append(info.objective_function_value if is_optimal else "inf")
print(seconds, pivots, *objectives)
