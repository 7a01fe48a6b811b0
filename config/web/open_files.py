"""How many connections a process can hold before it runs out of open files."""

import sys
from contextlib import suppress

# A browser opens up to six, and keeps them while idle.
MOST_CONNECTIONS = 4096
# The socket, and the temporary file of a long request or reply.
_FILES_OF_A_CONNECTION = 2
# The database, the broker, the event loops and what the threads at work have open.
_OTHER_FILES = 64


def make_room_for_connections() -> int:
    """Raise the limit of open files as far as is needed and allowed, and return how many fit."""
    if sys.platform == "win32":
        return MOST_CONNECTIONS
    import resource

    wanted = MOST_CONNECTIONS * _FILES_OF_A_CONNECTION + _OTHER_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if soft == resource.RLIM_INFINITY or soft >= allowed:
        soft = allowed
    else:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
            soft = allowed
    return max((soft - _OTHER_FILES) // _FILES_OF_A_CONNECTION, 1)
