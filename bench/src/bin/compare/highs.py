"""Solves FILE by ALGORITHM with HiGHS, timed by CLOCK, on THREADS, and reports as worker.rs does."""
import re
import sys
import time

import highspy

file, algorithm, clock = sys.argv[1], sys.argv[2], getattr(time, sys.argv[3])
with open("/proc/self/status") as status:
    interpreter_kib = re.search(r"VmRSS:\s*(\d+)", status.read())[1]
highs = highspy.Highs()
for option, value in ("output_flag", False), ("threads", int(sys.argv[4])), ("solver", algorithm):
    highs.setOptionValue(option, value)
if highs.readModel(file) == highspy.HighsStatus.kError:
    sys.exit(f"HiGHS cannot read {file}")
print("read", interpreter_kib, flush=True)

start = clock()
highs.run()
seconds = clock() - start
info = highs.getInfo()
counts = info.simplex_iteration_count, info.ipm_iteration_count, info.crossover_iteration_count
verdict = highs.modelStatusToString(highs.getModelStatus()).lower().replace(" ", "-")
iterations = sum(max(count, 0) for count in counts)
print("solved", verdict, info.objective_function_value, iterations, seconds, flush=True)
sys.stdin.read()
