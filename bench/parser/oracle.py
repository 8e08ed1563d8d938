"""CPython's verdict on source files, and on small broken copies of their statements.

Reads paths from standard input, and writes a line of JSON for each file or mutant.
"""

import ast
import json
import random
import re
import sys
import time
import warnings

PIECES = """( ) [ ] { } , : ; . = * ** := -> @ / ! ' " \\ f" b' _ 0 1. x not in is if else for async await yield lambda as
from return del global nonlocal break case match type import None""".split() + ["\n", "\t", " ", "\n    "]


def verdict(source):
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        return None, str(error)
    try:
        compile(source, "source", "exec", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError, SystemError) as error:
        return tree, str(error)
    return tree, None


def detail(node):
    if isinstance(node, ast.Constant):
        if isinstance(node.value, (str, bytes)):
            return (node.value.decode("latin1") if isinstance(node.value, bytes) else node.value)
        return hex(node.value) if type(node.value) is int else ""
    return getattr(node, "id", "") + (type(node.ctx).__name__ if hasattr(node, "ctx") else "")


def outline(tree, text):
    """The class, span and detail of each expression, pattern and statement."""
    starts = [0] + [match.end() for match in re.finditer("\n", text)]
    hidden, rows = set(), []
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            hidden.update(node.values)
        elif isinstance(node, ast.FormattedValue):
            hidden.add(node.format_spec)
        elif type(node).__name__ == "TypeAlias":
            hidden.add(node.name)
        if node in hidden or not isinstance(node, (ast.expr, ast.stmt, ast.pattern)):
            continue
        name = type(node).__name__.replace("Async", "").replace("TryStar", "Try")
        start = 0 if name in ("FunctionDef", "ClassDef") else starts[node.lineno - 1] + node.col_offset
        end = 0 if name == "If" else starts[node.end_lineno - 1] + node.end_col_offset
        rows.append(f"{name} {start} {end} {detail(node)}")
    return rows


def mutants(tree, text, count, rng):
    lines = text.split("\n")
    small = [n for n in ast.walk(tree) if isinstance(n, ast.stmt) and n.end_lineno - n.lineno < 8]
    for node in rng.sample(small, min(count, len(small))):
        snippet = "\n".join(line[node.col_offset :] for line in lines[node.lineno - 1 : node.end_lineno])
        words = re.findall(r"\w+|\s|.", snippet)
        at = rng.randrange(len(words))
        words[at : at + rng.randrange(3)] = rng.choices(PIECES, k=rng.randrange(3))
        yield "".join(words) + "\n"


def main():
    warnings.simplefilter("ignore")
    paths = sys.stdin.read().splitlines()
    if sys.argv[1] == "speed":
        sources = [open(path, "rb").read() for path in paths]
        start = time.process_time()
        for source in sources:
            ast.parse(source)
        print(time.process_time() - start)
        return
    rng = random.Random(1)
    for path in paths:
        with open(path, "rb") as file:
            source = file.read()
        tree, error = verdict(source)
        is_plain = tree is not None and source.isascii() and not re.search(rb"\r|\\N\{", source)
        rows = outline(tree, source.decode()) if is_plain else None
        print(json.dumps({"path": path, "error": error, "outline": rows}))
        for mutant in mutants(tree, source.decode(), int(sys.argv[1]), rng) if is_plain else ():
            print(json.dumps({"path": path, "mutant": mutant, "error": verdict(mutant)[1]}))


main()
