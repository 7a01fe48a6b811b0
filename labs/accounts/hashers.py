from django.contrib.auth import hashers


class Argon2idHasher(hashers.Argon2PasswordHasher):
    """At OWASP's parameters. Django's own take 100 MiB and eight threads for each login."""

    memory_cost = 19 * 1024
    time_cost = 2
    parallelism = 1
