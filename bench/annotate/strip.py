"""Removes the annotations from a package, in place. Usage: strip.py FOLDER

Those in class bodies stay, since they make the fields of dataclasses and named tuples, and so do type aliases.
"""

import ast
import sys
from pathlib import Path


class Stripper(ast.NodeTransformer):
    in_class = False

    def inside(self, node, in_class):
        outer, self.in_class = self.in_class, in_class
        self.generic_visit(node)
        self.in_class = outer
        return node

    def visit_ClassDef(self, node):
        return self.inside(node, True)

    def visit_FunctionDef(self, node):
        node.returns = None
        return self.inside(node, False)

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_arg(self, node):
        node.annotation = None
        return node

    def visit_AnnAssign(self, node):
        if self.in_class or "TypeAlias" in ast.unparse(node.annotation):
            return node
        return ast.Pass() if node.value is None else ast.Assign([node.target], node.value, lineno=node.lineno)


for path in Path(sys.argv[1]).rglob("*.py"):
    path.write_text(ast.unparse(Stripper().visit(ast.parse(path.read_bytes()))) + "\n", encoding="utf-8")
