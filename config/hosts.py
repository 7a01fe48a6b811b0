"""The names and addresses by which a lab's phones may reach this machine."""

import socket
from ipaddress import IPv4Address, IPv6Address, ip_address

import psutil


def network_addresses() -> list[IPv4Address | IPv6Address]:
    """From the interfaces that are up. The host name's own address is often only loopback."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = (
        ip_address(own.address.partition("%")[0])
        for name, addresses in psutil.net_if_addrs().items()
        for own in addresses
        if name in up and own.family in (socket.AF_INET, socket.AF_INET6)
    )
    # A browser cannot open a link-local address of IPv6.
    return [a for a in found if not a.is_loopback and not (a.version == 6 and a.is_link_local)]


def as_in_url(address: object) -> str:
    """
    >>> as_in_url("192.168.1.7"), as_in_url("fd00::7")
    ('192.168.1.7', '[fd00::7]')
    """
    return f"[{address}]" if ":" in str(address) else str(address)


def own_names() -> set[str]:
    full = socket.gethostname().lower()
    short = full.partition(".")[0]
    return {full, short, f"{short}.local", *map(as_in_url, network_addresses())}
