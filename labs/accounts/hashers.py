import threading

from django.contrib.auth import hashers


class Argon2idHasher(hashers.Argon2PasswordHasher):
    """At OWASP's parameters. Django's own take 100 MiB and eight threads for each login."""

    memory_cost = 19 * 1024
    time_cost = 2
    parallelism = 1
    # When a class logs in, one hash at a time leaves the other cores and their memory to pages.
    _hashing = threading.Lock()

    def verify(self, password: str, encoded: str) -> bool:
        with self._hashing:
            return super().verify(password, encoded)
