"""Runs each program of a JSON list from standard input, and prints what each printed and raised.

A program maps paths to source, and starts at `main.py`.
"""

import contextlib
import importlib.abc
import importlib.util
import io
import json
import sys


class Files(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, files):
        self.files = files

    def find_spec(self, name, path, target=None):
        stem = name.replace(".", "/")
        for origin in (f"{stem}/__init__.py", f"{stem}.py"):
            if origin in self.files:
                return importlib.util.spec_from_loader(name, self, origin=origin, is_package=origin.endswith("__init__.py"))
        return None

    def exec_module(self, module):
        origin = module.__spec__.origin
        exec(compile(self.files[origin], origin, "exec"), module.__dict__)


def run(files):
    finder, output = Files(files), io.StringIO()
    sys.meta_path.insert(0, finder)
    try:
        with contextlib.redirect_stdout(output):
            importlib.import_module("main")
    except BaseException as error:
        output.write(f"raised {type(error).__name__}: {error}")
    sys.meta_path.remove(finder)
    for name, module in list(sys.modules.items()):
        if getattr(module, "__loader__", None) is finder:
            del sys.modules[name]
    return output.getvalue()


print(json.dumps([run(files) for files in json.load(sys.stdin)]))
