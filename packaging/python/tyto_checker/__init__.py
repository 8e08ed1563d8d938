"""Tyto, a Python type checker and language server. This package only launches it."""
