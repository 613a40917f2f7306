"""`meter.py SECONDS COMMAND...` runs a command, then prints its seconds and its peak bytes.

A child's peak starts at its parent's size, so the parent must be a small process like this one.
It exits with 124 if the time runs out.
"""

import os
import resource
import signal
import sys
import time

TIMED_OUT = 124

if __name__ == "__main__":
    start = time.perf_counter()
    child = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
    status = os.waitpid(child, 0)[1]
    time_left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(time.perf_counter() - start, peak if sys.platform == "darwin" else peak * 1024)
    sys.exit(0 if status == 0 else TIMED_OUT if time_left == 0 else 1)
