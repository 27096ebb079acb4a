"""Where the process is the command, Ctrl-C ends it in one line from the very first import.

The command cannot see to that itself, since Python imports the whole package before it runs.
"""

import os
import signal
import sys

INTERRUPTED = 130  # the exit status that shells give for Ctrl-C


def _stop(*_: object) -> None:
    os.write(2, b"graphspine: error: interrupted\n")
    os._exit(INTERRUPTED)


def _is_command() -> bool:
    """Whether the process was started as `graphspine`, or as `python -m graphspine`."""
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # Python has not yet found the module.
        program = sys.orig_argv[-len(sys.argv)].removeprefix("-m")
    return os.path.basename(program) in ("graphspine", "graphspine.exe")


def finish() -> bool:
    """Have Ctrl-C raise `KeyboardInterrupt` again. Return whether the process is the command."""
    if _IS_COMMAND and signal.getsignal(signal.SIGINT) is _stop:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    return _IS_COMMAND


_IS_COMMAND = _is_command()
if _IS_COMMAND and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _stop)
