"""A web address's scheme, host and port, by which a browser tells one site from another."""

import re

# Stricter than any parser, so that all agree on the host, and so that it is safe in a header.
_ORIGIN = re.compile(
    r"(https?)://([a-z0-9_.-]+|\[[0-9a-f:]+\])(?::([0-9]{1,5}))?(?:[/?#]\S*)?",
    re.IGNORECASE | re.ASCII,
)
_USUAL_PORTS = {"http": 80, "https": 443}


def origin_of(address: str) -> str:
    """Blank for anything but a plain web address.

    >>> origin_of("HTTPS://Aula.Example.edu:443/mod/lti/auth.php?a=1")
    'https://aula.example.edu'
    >>> origin_of("http://localhost:8080")
    'http://localhost:8080'
    >>> origin_of("https://aula.example.edu@other.example/"), origin_of("javascript:alert(1)")
    ('', '')
    """
    found = _ORIGIN.fullmatch(address)
    if found is None:
        return ""
    scheme, host = found[1].lower(), found[2].lower()
    port = int(found[3] or _USUAL_PORTS[scheme])
    return f"{scheme}://{host}" if port == _USUAL_PORTS[scheme] else f"{scheme}://{host}:{port}"
