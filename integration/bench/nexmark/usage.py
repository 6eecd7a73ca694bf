"""Runs a command, then prints its wall seconds, CPU seconds and peak resident megabytes as JSON."""

import json
import resource
import subprocess
import sys
import time

started = time.time()
status = subprocess.call(sys.argv[1:])
wall = time.time() - started
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
rss_unit = 1 if sys.platform == "darwin" else 1024
print(json.dumps({"wall": wall, "cpu": usage.ru_utime + usage.ru_stime, "mb": usage.ru_maxrss * rss_unit / 2**20}))
sys.exit(status)
