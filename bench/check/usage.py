"""Runs a command and prints its exit code, wall time and peak memory as JSON, which Node cannot measure of a child.

Usage: usage.py SECONDS COMMAND... Prints `null` if the command takes longer than that.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time

limit = float(sys.argv[1])
with tempfile.TemporaryFile() as output:
    start = time.perf_counter()
    child = subprocess.Popen(sys.argv[2:], stdout=output, stderr=output)
    timer = threading.Timer(limit, child.kill)
    timer.daemon = True
    timer.start()
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    timer.cancel()
    output.seek(0)
    result = {
        "status": os.waitstatus_to_exitcode(status),
        "ending": output.read()[-400:].decode(errors="replace"),
        "seconds": seconds,
        "megabytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
    }
print(json.dumps(None if seconds >= limit else result))
