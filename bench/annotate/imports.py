"""Prints the modules of a package in the working directory that cannot be imported. Usage: imports.py PACKAGE"""

import importlib
import sys
from pathlib import Path

sys.path.insert(0, ".")
for path in sorted(Path(sys.argv[1]).rglob("*.py")):
    name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
    try:
        if not name.endswith("__main__"):
            importlib.import_module(name)
    except Exception:
        print(name)
