"""What the person who starts the service decides."""

from attrs import field, frozen

API = "/api/v1"


@frozen(kw_only=True)
class Limits:
    workers: int
    queue: int = 64
    seconds: float = 30.0
    body_bytes: int = 2_000_000
    sample_values: int = 1_000_000
    memory_bytes: int = 4_000_000_000


@frozen(kw_only=True)
class Access:
    """`hosts` are the names that a Host header may give, besides localhost and plain addresses."""

    loopback: bool = True
    hosts: frozenset[str] = frozenset()
    token: str | None = field(default=None, repr=False)
