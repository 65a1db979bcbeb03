"""Finds the installed methods. A broken plugin costs only a warning."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import entry_points
from typing import Any

import pluggy

from cylshell import _hooks
from cylshell._errors import MethodError
from cylshell._method import Method, Option
from cylshell._problem.features import Feature

GROUP = "cylshell"


class Host:
    def __init__(self) -> None:
        self.manager = pluggy.PluginManager(GROUP)
        self.manager.add_hookspecs(_hooks)
        self.methods: dict[str, Method] = {}
        self.failures: list[str] = []

    def discover(self) -> None:
        # Our own come first, so that a clash of names cannot replace a built-in method unnoticed.
        found = sorted(
            entry_points(group=GROUP),
            key=lambda entry: (not entry.value.startswith("cylshell_methods."), entry.name),
        )
        for entry in found:
            with self._isolated(entry.name):
                self._adopt(entry.name, entry.load())

    def add(self, name: str, plugin: object) -> None:
        with self._isolated(name):
            self._adopt(name, plugin)

    @contextmanager
    def _isolated(self, name: str) -> Iterator[None]:
        before = self.manager.get_plugins()
        try:
            yield
        except (Exception, SystemExit) as error:
            for plugin in self.manager.get_plugins() - before:
                self.manager.unregister(plugin)
            self.failures.append(f"Plugin {name!r} was not loaded: {type(error).__name__}: {error}")

    def _adopt(self, name: str, plugin: object) -> None:
        version = getattr(plugin, "CYLSHELL_API", None)
        if version != _hooks.API_VERSION:
            raise ImportError(
                f"its CYLSHELL_API is {version!r}, and this cylshell speaks {_hooks.API_VERSION}"
            )
        others = self.manager.get_plugins()
        self.manager.register(plugin, f"{name}#{len(others)}")
        self.manager.check_pending()
        offered = [
            method
            for group in self.manager.subset_hook_caller("cylshell_methods", others)()
            for method in group
        ]
        if not offered:
            raise ImportError("it provides no method")
        names = set(self.methods)
        for method in offered:
            _check_method(method)
            if method.name in names:
                raise ImportError(f"the method name {method.name!r} is taken")
            names.add(method.name)
        self.methods |= {method.name: method for method in offered}


def _check_method(method: Any) -> None:
    if not isinstance(method, Method):
        raise TypeError(f"{method!r} is not an instance of cylshell.plugin.Method")
    if not re.fullmatch(r"[a-z][a-z0-9-]*", method.name) or method.name in (
        "auto",
        "method",
        "tolerance",
        "options",
    ):
        raise ValueError(
            f"{method.name!r} cannot be a method's name; use lower-case letters, digits and dashes"
        )
    if not isinstance(method.summary, str) or not isinstance(method.theory, str):
        raise TypeError("`summary` and `theory` must be text")
    if not all(isinstance(feature, Feature) for feature in method.takes):
        raise TypeError("`takes` must hold members of Feature")
    if not all(
        isinstance(option, Option) and option.kind in (bool, int, float, str) for option in method.options
    ):
        raise TypeError("`options` must hold Option values of kind bool, int, float or str")


@cache
def host() -> Host:
    found = Host()
    found.discover()
    return found


def methods() -> dict[str, Method]:
    """The installed methods, by name."""
    return dict(sorted(host().methods.items()))


def plugin_warnings() -> tuple[str, ...]:
    """Why any installed plugin could not be loaded."""
    return tuple(host().failures)


def register_plugin(plugin: object) -> None:
    """Adds a plugin that is not installed, such as one written in a notebook, for this process only."""
    current, failures = host(), len(host().failures)
    current.add(getattr(plugin, "__name__", type(plugin).__name__), plugin)
    if len(current.failures) > failures:
        raise MethodError(current.failures.pop())
