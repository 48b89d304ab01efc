"""Solves the LP relaxation of each FILE with HiGHS, and prints its status and objective."""
import sys

import highspy

for file in sys.argv[1:]:
    highs = highspy.Highs()
    for option, value in ("output_flag", False), ("threads", 1), ("solve_relaxation", True):
        highs.setOptionValue(option, value)
    if highs.readModel(file) == highspy.HighsStatus.kError:
        print("refused -")
        continue
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus()).lower().replace(" ", "-")
    print(status, highs.getInfo().objective_function_value)
