"""Numerical tools that methods share. They hold no shell theory."""
