"""The kinds of edit. Each picks a place at random, by syntax alone, and asks the server for the edit there."""

import ast
import re
from typing import NamedTuple

from client import Refused

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
WORTH_EXTRACTING = (ast.Call, ast.BinOp, ast.BoolOp, ast.Compare, ast.IfExp, ast.Subscript, ast.ListComp, ast.Dict, ast.JoinedStr)


class Edit(NamedTuple):
    texts: dict
    needs_confirmation: bool


class Picker:
    """The package's files, parsed. `asked` describes the last request."""

    def __init__(self, client, random):
        self.client, self.random, self.parsed, self.asked = client, random, {}, ""

    def files(self):
        return sorted(path for path in self.client.texts if path.suffix == ".py" and "src" in path.relative_to(self.client.root).parts)

    def pick(self, places_in):
        places = []
        for path in self.files():
            key = (places_in, self.client.texts[path])
            if key not in self.parsed:
                self.parsed[key] = list(places_in(ast.parse(key[1])))
            places += [(path, place) for place in self.parsed[key]]
        path, (first, last) = self.random.choice(places)
        lines = self.client.texts[path].split("\n")
        self.asked = f"{path.name}:{first[0]} {lines[first[0] - 1].encode()[first[1] :].decode()[:60]}"

        def position(line, column):
            return {"line": line - 1, "character": len(lines[line - 1].encode()[:column].decode().encode("utf-16-le")) // 2}

        return {"textDocument": {"uri": path.as_uri()}, "range": {"start": position(*first), "end": position(*last)}}

    def applied(self, edit):
        texts = self.client.after(edit or {})
        if texts == self.client.texts:
            raise Refused("no edit")
        return Edit(texts, any(each.get("needsConfirmation") for each in (edit.get("changeAnnotations") or {}).values()))

    def action(self, places_in, title, only=None):
        context = {"diagnostics": [], "triggerKind": 1} | ({"only": [only]} if only else {})
        offered = self.client.request("textDocument/codeAction", self.pick(places_in) | {"context": context}) or []
        fitting = [each for each in offered if re.search(title, each["title"])]
        if not fitting:
            raise Refused("not offered")
        chosen = self.random.choice(fitting)
        self.asked += f" ({chosen['title']})"
        return self.applied(chosen.get("edit") or self.client.request("codeAction/resolve", chosen).get("edit"))

    def fresh(self):
        return f"{self.random.randrange(36**4):x}"


def start(node, skipped=0):
    return node.lineno, node.col_offset + skipped


def at(place):
    return place, place


def whole(first, last=None):
    decorators = getattr(first, "decorator_list", [])
    return start(decorators[0], -1) if decorators else start(first), ((last or first).end_lineno, (last or first).end_col_offset)


def name_of(node):
    return at(start(node, len({ast.FunctionDef: "def ", ast.AsyncFunctionDef: "async def ", ast.ClassDef: "class "}[type(node)])))


def in_functions(tree):
    """Each node in a function's statements once, annotations aside."""
    inside = {node: None for function in ast.walk(tree) if isinstance(function, FUNCTIONS) for each in function.body for node in ast.walk(each)}
    annotations = [getattr(node, field, None) for node in inside for field in ("annotation", "returns")]
    formats = [node.format_spec for node in inside if isinstance(node, ast.FormattedValue)]
    skipped = {node for each in annotations + formats if each for node in ast.walk(each)}
    return [node for node in inside if node not in skipped]


def defined_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, (*FUNCTIONS, ast.ClassDef)) and not node.name.endswith("__"):
            yield name_of(node)
        elif isinstance(node, ast.arg) and node.arg not in ("self", "cls"):
            yield at(start(node))
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store) and not node.id.endswith("_"):
            yield at(start(node))
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self" and not node.attr.endswith("__"):
            yield at(start(node, len("self.")))


def expressions(tree):
    return (whole(node) for node in in_functions(tree) if isinstance(node, WORTH_EXTRACTING) and isinstance(getattr(node, "ctx", ast.Load()), ast.Load))


def statement_runs(tree):
    inside = set(in_functions(tree))
    for node in ast.walk(tree):
        block = getattr(node, "body", None)
        if isinstance(block, list) and not isinstance(node, ast.ClassDef):
            block = [each for each in block if each in inside and not (isinstance(each, ast.Expr) and isinstance(each.value, ast.Constant))]
            yield from (whole(first, last) for index, first in enumerate(block) for last in block[index : index + 3])


def local_variables(tree):
    return (at(start(node)) for node in in_functions(tree) if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name))


def own_calls(tree):
    own = {node.name for node in ast.walk(tree) if isinstance(node, FUNCTIONS) and not node.name.endswith("__")}
    for node in in_functions(tree):
        if isinstance(node, ast.Call) and (name := getattr(node.func, "id", None) or getattr(node.func, "attr", None)) in own:
            yield at((node.func.end_lineno, node.func.end_col_offset - len(name)))


def parameters(tree):
    for node in ast.walk(tree):
        if isinstance(node, FUNCTIONS) and (node.name == "__init__" or not node.name.endswith("__")):
            yield from (at(start(each)) for each in node.args.args if each.arg not in ("self", "cls"))


def top_level_definitions(tree):
    return (name_of(node) for node in tree.body if isinstance(node, (*FUNCTIONS, ast.ClassDef)) and not node.name.endswith("__"))


def own_imports(tree):
    return (at(start(node)) for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level)


def first_import(tree):
    return [at(start(node)) for node in tree.body if isinstance(node, (ast.Import, ast.ImportFrom))][:1]


def functions(tree):
    return (whole(node) for node in ast.walk(tree) if isinstance(node, FUNCTIONS))


def rename(picker):
    place = picker.pick(defined_names)
    private = "_" * (picker.asked.split(" ")[1].startswith("_"))
    params = {"textDocument": place["textDocument"], "position": place["range"]["start"], "newName": f"{private}n{picker.fresh()}"}
    return picker.applied(picker.client.request("textDocument/rename", params))


def move_file(picker):
    """Renames a module, makes a package of it, or moves it into a new package."""
    client = picker.client
    old = picker.random.choice([path for path in picker.files() if path.stem != "__init__"])
    folder = old.parent / f"p{picker.fresh()}"
    new = picker.random.choice([old.with_stem(f"m{picker.fresh()}"), old.with_suffix("") / "__init__.py", folder / old.name])
    picker.asked = f"{old.name} to {new.relative_to(old.parent)}"
    if new.parent == folder:
        client.show(client.texts | {folder / "__init__.py": ""})
    moves = {old.with_suffix(suffix): new.with_suffix(suffix) for suffix in (".py", ".pyi") if old.with_suffix(suffix) in client.texts}
    files = [{"oldUri": before.as_uri(), "newUri": after.as_uri()} for before, after in moves.items()]
    edit = client.request("workspace/willRenameFiles", {"files": files}) or {}
    return Edit({moves.get(path, path): text for path, text in client.after(edit).items()}, bool(edit.get("changeAnnotations")))


def accept_hint(picker):
    place = picker.pick(functions)
    hints = [each for each in picker.client.request("textDocument/inlayHint", place) or [] if each.get("textEdits")]
    if not hints:
        raise Refused("no hint")
    hint = picker.random.choice(hints)
    picker.asked += f" (line {hint['position']['line'] + 1}: {hint['textEdits'][-1]['newText'][:40]})"
    return picker.applied({"changes": {place["textDocument"]["uri"]: hint["textEdits"]}})


def organize(picker):
    return picker.action(first_import, "(?i)organize|sort", "source.organizeImports")


# The titles are those of Tyto and of Pyrefly.
KINDS = {
    "rename": rename,
    "move-file": move_file,
    "move-definition": lambda picker: picker.action(top_level_definitions, r"^Move `.* to "),
    "extract-variable": lambda picker: picker.action(expressions, r"^Extract into (a )?variable"),
    "extract-statements": lambda picker: picker.action(statement_runs, r"^Extract into (a function|helper|method)"),
    "extract-expression": lambda picker: picker.action(expressions, r"^Extract into (a function|helper|method)"),
    "inline-variable": lambda picker: picker.action(local_variables, r"^Inline (the )?variable"),
    "inline-call": lambda picker: picker.action(own_calls, r"^Inline (the )?(call|method|function)"),
    "signature": lambda picker: picker.action(parameters, r"(?i)^(move|make|remove) (the )?parameter"),
    "convert-import": lambda picker: picker.action(own_imports, r"(?i)absolute"),
    "hint": accept_hint,
    "organize": organize,
}
