"""The built-in methods. Each sub-package is an ordinary plugin."""
