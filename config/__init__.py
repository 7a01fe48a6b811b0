import gc

from config.celery import app as celery_app

# A sheet is many small objects with no cycles. At the default, the collector rescans them all.
gc.set_threshold(50_000)

__all__ = ["celery_app"]
