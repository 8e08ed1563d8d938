"""Compares restored annotations with the originals, and prints a verdict for each as JSON.

Usage: score.py PACKAGE ORIGINAL_PROJECT RESTORED_PROJECT

No checker takes part. Python evaluates both annotations among the original package's own classes.
"""

import ast
import collections.abc
import importlib
import json
import sys
import types
import typing
from pathlib import Path

package, original, restored = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
sys.path.insert(0, str(original))
ANY = ("any",)


def annotations_of(tree):
    """By the path to a parameter or result: its annotation, and the classes around it."""
    found, seen = {}, collections.Counter()

    def visit(node, path, classes):
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.ClassDef):
                visit(child, f"{path}{child.name}.", [*classes, child.name])
            elif isinstance(child, (ast.FunctionDef, ast.AsyncFunctionDef)):
                seen[path + child.name] += 1
                name = f"{path}{child.name}#{seen[path + child.name]}"
                found[name, "return"] = child.returns, classes
                for each in ast.walk(child.args):
                    if isinstance(each, ast.arg):
                        found[name, each.arg] = each.annotation, classes
                visit(child, f"{name}.", classes)
            else:
                visit(child, path, classes)

    visit(tree, "", [])
    return found


def namespace_of(module, tree, first=None):
    """The module's names, with those that the tree imports only for checkers or inside functions."""
    names = dict(first or vars(module))
    for node in ast.walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom)) and getattr(node, "module", "") != "__future__":
            try:
                exec(ast.unparse(node), names)
            except ImportError:
                pass
    return names


class Names(dict):
    """An alias may hold a quoted name from another module. One that exists only in stubs is known by its spelling."""

    placeholders = {}

    def __missing__(self, name):
        for home in [sys.modules["builtins"], *(each for key, each in list(sys.modules.items()) if key.startswith(package))]:
            if hasattr(home, name):
                return getattr(home, name)
        return getattr(typing, name, None) or self.placeholders.setdefault(name, type(name, (), {}))


def normal(value, names, owner, depth=0):
    """A set of alternatives, each `ANY` or a head with normal arguments."""
    again = lambda part: normal(part, names, owner, depth + 1)
    if isinstance(value, typing.ForwardRef):
        value = value.__forward_arg__
    if depth > 8 or value is typing.Any:
        return frozenset([ANY])
    if isinstance(value, str):
        return again(evaluate(ast.parse(value.strip(), mode="eval").body, names))
    if isinstance(value, (list, set)):
        return frozenset().union(*map(again, value)) if isinstance(value, set) else frozenset([("list", *map(again, value))])
    if getattr(value, "_name", None) == "Self" and owner is not None:
        return again(owner)
    head, args = typing.get_origin(value) or value, typing.get_args(value)
    if head in (typing.Union, types.UnionType):
        members = frozenset().union(*map(again, args))
        return members - {(int,)} if (float,) in members else members
    if head is typing.Literal:
        return frozenset((type(each), repr(each)) for each in args)
    args = [again(each) for each in args]
    # A generator that takes and returns nothing is used as an iterator.
    if head in (collections.abc.Generator, collections.abc.AsyncGenerator) and all(each == {(type(None),)} for each in args[1:]):
        head, args = (collections.abc.Iterator if head is collections.abc.Generator else collections.abc.AsyncIterator), args[:1]
    return frozenset([(type(None) if head is None else head, *([] if all(each == {ANY} for each in args) else args))])


def evaluate(node, names):
    """Unions and subscripts are taken apart, since many cannot be evaluated as they are written."""
    if isinstance(node, ast.BinOp):
        return typing.Union[evaluate(node.left, names), evaluate(node.right, names)]
    try:
        return eval(ast.unparse(node), {}, names)
    except (TypeError, AttributeError):
        if not isinstance(node, ast.Subscript):
            return names[ast.unparse(node).rpartition(".")[2]]
        parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        return types.GenericAlias(evaluate(node.value, names), tuple(evaluate(each, names) for each in parts))


def is_subclass(narrow, wide):
    if narrow is wide or wide is object or (wide is float and narrow in (int, bool)):
        return True
    if not (isinstance(narrow, type) and isinstance(wide, type)):
        return False
    if wide in narrow.__mro__:
        return True
    if getattr(wide, "_is_protocol", False):
        return all(hasattr(narrow, name) for name, member in vars(wide).items() if isinstance(member, types.FunctionType))
    try:
        return issubclass(narrow, wide)
    except TypeError:
        return False


def fits_one(narrow, wide):
    if ANY in (narrow, wide):
        return True
    if isinstance(wide[0], typing.TypeVar):
        return True
    if not is_subclass(narrow[0], wide[0]):
        return False
    own, other = narrow[1:], wide[1:]
    if other and isinstance(other[0], str):
        return own == other
    if narrow[0] is tuple and (wide[0] is not tuple or other[1:] == ({(...,)},)):
        return all(fits(each, other[0]) for each in own if other and each != {(...,)})
    if narrow[0] is tuple and own and other and len(own) != len(other):
        return False
    return all(isinstance(a, str) or fits(a, b) for a, b in zip(own, other))


def fits(narrow, wide):
    return all(any(fits_one(each, other) for other in wide) for each in narrow)


def verdict(written, wanted):
    if written == wanted:
        return "equivalent"
    if fits(written, wanted):
        return "narrower"
    return "wider" if fits(wanted, written) else "conflicting"


verdicts = []
for path in sorted((original / package).rglob("*.py")):
    relative = path.relative_to(original)
    before, after = ast.parse(path.read_bytes()), ast.parse((restored / relative).read_bytes())
    name = ".".join(relative.with_suffix("").parts).removesuffix(".__init__")
    try:
        module = None if name.endswith("__main__") else importlib.import_module(name)
    except (ImportError, AttributeError):
        module = None
    if module is None:
        module = types.ModuleType(name)
        module.__package__ = name.rpartition(".")[0]
    own = namespace_of(module, before)
    names = Names(own), Names(namespace_of(module, after, own))
    written = annotations_of(after)
    for key, (wanted, classes) in annotations_of(before).items():
        if wanted is None:
            continue
        got = written[key][0]
        owner = own.get(classes[0]) if len(classes) == 1 else None
        result = "missing" if got is None else verdict(*(normal(ast.unparse(node), scope, owner) for node, scope in [(got, names[1]), (wanted, names[0])]))
        verdicts.append({
            "place": f"{relative} {key[0]} {key[1]}",
            "kind": "returns" if key[1] == "return" else "parameters",
            "verdict": result,
            "original": ast.unparse(wanted),
            "written": got and ast.unparse(got),
        })
print(json.dumps(verdicts))
