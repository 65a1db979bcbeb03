"""Decides who may ask: the Host and Origin headers, and the token."""

import hashlib
import hmac
import ipaddress
import re
from collections.abc import Mapping

from cylshell_cli._service.replies import RequestError
from cylshell_cli._service.settings import Access

_AUTHORITY = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9._-]+))(?::[0-9]{1,5})?")


def host_name(authority: str) -> str | None:
    """The name or address in "name:port", or None if it is malformed."""
    match = _AUTHORITY.fullmatch(authority.lower())
    return (match[1] or match[2]).removesuffix(".") if match else None


def check_site(headers: Mapping[str, str], access: Access) -> None:
    """Keeps other sites' pages out, also those whose own name has been pointed at this machine."""
    host = headers.get("host", "").lower()
    if not _is_ours(host_name(host), access):
        cause = "the Host header does not name this service; --allow-host NAME adds a name"
        raise RequestError("bad_host", cause)
    if (origin := headers.get("origin")) is not None:
        scheme, _, authority = origin.lower().partition("://")
        # A proxy may rewrite Host and leave Origin as its own public name.
        if scheme not in ("http", "https") or (
            authority != host and host_name(authority) not in access.hosts
        ):
            raise RequestError("bad_origin", "requests from other sites' pages are refused")


def check_token(headers: Mapping[str, str], access: Access) -> None:
    if access.token is None:
        return
    scheme, _, given = headers.get("authorization", "").partition(" ")
    # Digests are equally long, so the time taken reveals neither the token nor its length.
    digests = (hashlib.sha256(text.encode()).digest() for text in (given.strip(), access.token))
    if not hmac.compare_digest(*digests) or scheme.lower() != "bearer":
        cause = "the token is missing or wrong; send it as the header `Authorization: Bearer TOKEN`"
        raise RequestError("unauthorized", cause)


def _is_ours(name: str | None, access: Access) -> bool:
    if name == "localhost" or name in access.hosts:
        return True
    try:
        return ipaddress.ip_address(name or "").is_loopback or not access.loopback
    except ValueError:
        return False
