"""HOST:PORT, as listeners and clients are given it."""

import ipaddress
import re

from haiso.errors import Fault, InvalidInputError

__all__ = ["is_loopback", "join_address", "split_address"]

_ADDRESS = re.compile(r"(?:\[(?P<ipv6>[^\]]+)\]|(?P<host>[^:/\s]+)):(?P<port>[0-9]{1,5})")


def split_address(address: str, field: str) -> tuple[str, int]:
    """Returns the host, without brackets, and the port. A fault is laid at `field`."""
    match = _ADDRESS.fullmatch(address)
    if match is None or int(match["port"]) > 65535:
        raise InvalidInputError([Fault(field, f'expected HOST:PORT, such as 127.0.0.1:50051, got "{address}"')])
    return match["ipv6"] or match["host"], int(match["port"])


def join_address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def is_loopback(host: str) -> bool:
    """No name but localhost counts, since any other may resolve elsewhere tomorrow."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
