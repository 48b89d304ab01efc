"""Reads FILE with HiGHS, and prints the processor seconds and the peak KiB that it took."""
import re
import sys
import time

import highspy


def kib(label):
    with open("/proc/self/status") as status:
        return int(re.search(rf"{label}:\s*(\d+)", status.read())[1])


highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
interpreter, start = kib("VmRSS"), time.thread_time()
if highs.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
    sys.exit(f"HiGHS cannot read {sys.argv[1]}")
print(time.thread_time() - start, kib("VmHWM") - interpreter)
