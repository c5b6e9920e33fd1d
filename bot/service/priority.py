"""Long reading leaves the processor to the service, which may have an alarm to page.

Never for work that writes: it would hold the database's lock while it waited for its turn.
"""

import os
from contextlib import suppress

NICENESS = 10  # about a tenth of a core that the service also wants; at 19 it would starve


def give_way(pid: int) -> None:
    with suppress(AttributeError, OSError):  # on Windows; or it has ended, or is lower already
        os.setpriority(os.PRIO_PROCESS, pid, NICENESS)
