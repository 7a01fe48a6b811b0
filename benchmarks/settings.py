"""The real settings, with the baselines added."""

from config.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.urls"
CELERY_IMPORTS = ["benchmarks.tasks"]
