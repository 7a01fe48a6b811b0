from celery import shared_task

from labs.accounts.models import Failure


@shared_task(name="benchmarks.trivial")
def trivial(key: int) -> None:
    """The baseline: read one small row, and write one."""
    Failure.objects.create(target="written", address=Failure.objects.get(pk=key).address)
