"""The plugin hooks."""

from collections.abc import Iterable

import pluggy

from cylshell._method import Method

API_VERSION = 1

hookspec = pluggy.HookspecMarker("cylshell")
hookimpl = pluggy.HookimplMarker("cylshell")


@hookspec
def cylshell_methods() -> Iterable[Method]:
    """The methods that this plugin provides."""
    raise NotImplementedError
