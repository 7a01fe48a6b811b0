"""The platform's RSA keys, and a way to the keys of a tool that has no socket."""

from dataclasses import dataclass
from functools import cache

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from django.db import connections
from django.test import Client


@dataclass(frozen=True)
class Key:
    private: rsa.RSAPrivateKey
    public_pem: str


@cache
def signing_key(name):
    """The same key for the same name throughout a process, since making one is slow."""
    private = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    pem = private.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    return Key(private, pem.decode())


def keys_served_at(path):
    """A callable that reads the tool's key set with Django's test client.

    The platform calls it from its own thread, which must borrow the test's connection to see
    what the test has not committed. The test is waiting for the platform meanwhile.
    """
    connection = connections["default"]

    def read():
        connections["default"] = connection
        connection.inc_thread_sharing()
        try:
            return Client().get(path).json()
        finally:
            connection.dec_thread_sharing()

    return read
