"""The worker command.

Local workers run this file as a script, which spares them importing NumPy and Arrow.
"""

import importlib
import json
import os
import signal
import sys
from collections.abc import Sequence


def serve(arguments: Sequence[str], package: str = "graphspine._native") -> int:
    """Run a worker until it is stopped, and return its exit status."""
    # Python would hold Ctrl-C back until the call returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return int(importlib.import_module(f"{package}.facade").Serve(json.dumps(list(arguments))))


if __name__ == "__main__":
    sys.path.append(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    sys.exit(serve(sys.argv[1:], "_native"))
