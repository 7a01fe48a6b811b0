"""What a site does every few seconds. Each part outlives a dead database or broker."""

import logging

from labs.grades import queue
from labs.lms import tasks

logger = logging.getLogger("labs.sweep")


def sweep() -> None:
    queue.sweep_safely()
    try:
        tasks.sweep()
    except Exception as error:
        logger.warning("The sweep of the LMSs will try again: %s", error)
