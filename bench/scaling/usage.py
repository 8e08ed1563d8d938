"""Runs a command and prints its output, processor time and peak memory as JSON, which Node cannot measure of a child.

Usage: usage.py SECONDS COMMAND... Prints `null` if the command needs more processor time than that.
"""

import json
import resource
import signal
import subprocess
import sys

limit = int(sys.argv[1])
resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
run = subprocess.run(sys.argv[2:], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
result = {
    "output": run.stdout[:10_000],
    "seconds": usage.ru_utime + usage.ru_stime,
    "megabytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
}
print(json.dumps(None if run.returncode in (-signal.SIGKILL, -signal.SIGXCPU) else result))
