// Invalid code: the errors that it gets, and the tree that is left for an editor.

import fc from "fast-check";
import { expect, test } from "vitest";
import { NodeKind } from "../../server/syntax/ast.js";
import { parseModule } from "../../server/syntax/parse.js";
import { semanticSyntaxErrors } from "../../server/syntax/semantic-errors.js";
import { tokenize } from "../../server/syntax/tokens.js";
import { nodePath } from "../../server/syntax/visit.js";
import { applyEdit, edits, SAMPLE } from "./sample.js";
import { assertWellFormed, linesOf, show } from "./show.js";

test.each([
  ["f() = 1", "Cannot assign to a call"],
  ["a, b += 1", "single name"],
  ["del a + b", "Cannot delete"],
  ["(a.b := 1)", "plain name"],
  ["f(a=1, b)", "after a keyword argument"],
  ["f(**a, *b)", "after `**`"],
  ["f(a=1, a=2)", "repeated"],
  ["f(a for a in b, c)", "own parentheses"],
  ["def f(a=1, b): pass", "needs a default"],
  ["def f(*): pass", "bare `*`"],
  ["def f(*a, /): pass", "must come before"],
  ["lambda **a, b: 1", "after the `**`"],
  ["a = 'text", "no closing quote"],
  ["f'{a'", "Expected `}`"],
  ["f'}'", "doubled"],
  ["f'{a!x}'", "after `!`"],
  ["'\\x1'", "malformed"],
  ["b'é'", "ASCII"],
  ["b'a' 'b'", "joined"],
  ["a\n\\\n", "after a line continuation"],
  ["017", "leading zeros"],
  ["1__0", "not a valid number"],
  ["a\u00a0= 1", "U+00A0"],
  ["a\n  b\n  c", "indented for no reason"],
  ["if a:\n    b\n  c", "matches no open block"],
  ["if a:\n\tb\n        c", "tabs and spaces"],
  ["if a:\nb", "indented block"],
  ["try: a\nb", "needs an `except`"],
  ["else: a", "does not continue"],
  ["try: a\nexcept B, C as d: e", "need parentheses"],
  ["print 'a'", "end of the statement"],
  ["a + not b", "needs parentheses"],
  ["from a import *, b", "stand alone"],
  ["match a:\n case B(c=1, d): pass", "positional pattern"],
])("%j has one error", (text, message) => {
  expect(parseModule(text).errors.map((error) => error.message)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["a.\nb", "(Attribute a ?) b", [1]],
  ["f(a, \nb = 1", "(Call f a) (Assign b 1)", [1]],
  ["f(is)\nb", "(Call f is) b", [1]],
  ["[for a in b]", "(ListComprehension Missing (ComprehensionClause a b))", [1]],
  ["f(a b)\nc", "(Call f a b) c", [1]],
  ["f(a[1)\nc", "(Call f (Subscript a 1)) c", [1]],
  ["f(\n  g(a,\n)\nb", "(Call f (Call g a)) b", [1]],
  ["a = f'{b.\nc", "(Assign a (FString (Interpolation (Attribute b ?)))) c", [1]],
  ["from a import \nb", "(ImportFrom a) b", [1]],
  ["import a.\nb", "(Import (ImportAlias a.)) b", [1]],
  ["if f(a:\n  b\nc", "(If (IfClause (Call f a) b)) c", [1]],
  ["def f(a,\n  return a\nb", "(FunctionDef f (Parameter a) (FunctionBody (Return a))) b", [1]],
  ["class A\n  b = 1\nc", "(ClassDef A (Assign b 1)) c", [1]],
  ["@a.b\nc", "(Attribute a b) c", [1]],
  ["a = [\nb = (\nc", "(Assign a List) (Assign b Tuple) c", [1, 2]],
])("%j keeps what follows", (text, tree, lines) => {
  const { module, errors } = parseModule(text);
  expect(module.statements.map(show).join(" ")).toBe(tree);
  expect(linesOf(text, errors)).toEqual(lines);
});

test("an error elsewhere does not cut brackets that are closed", () => {
  expect(show(parseModule("$\na = [\n1,\n2]").module)).toBe("(Module (Assign a (List 1 2)))");
});

test.each([
  ["a.", NodeKind.Identifier],
  ["f(a, ", NodeKind.Call],
  ["from a import ", NodeKind.ImportFrom],
  ["a = ", NodeKind.Missing],
])("the cursor after %j is inside the unfinished node", (text, kind) => {
  expect(nodePath(parseModule(`${text}\nb`).module, text.length).at(-1).kind).toBe(kind);
});

test.each(["(", "[a,", "-", "not ", "lambda: ", "a if b else ", "a ** ", "a + ", "a.", "f'{", "await ", "*", "yield "])(
  "a very long run of %j gives one error",
  (piece) => {
    const { module, errors } = parseModule(`${piece.repeat(20_000)}a\n`);
    expect(errors).toHaveLength(1);
    expect(module.statements.length).toBeGreaterThan(0);
  },
);

test("blocks and format specifications nest only so far", () => {
  const blocks = Array.from({ length: 2000 }, (_, depth) => `${" ".repeat(depth)}if a:\n`).join("");
  expect(parseModule(blocks).errors).toHaveLength(1);
  expect(parseModule(`f'${"{a:".repeat(20_000)}'`).errors).toHaveLength(1);
});

function parseAndCheck(text) {
  const { module } = parseModule(text);
  assertWellFormed(module);
  semanticSyntaxErrors(module, { pythonVersion: 13 });
  tokenize(text);
}

test("every prefix of a module gives a well-formed tree", () => {
  expect(parseModule(SAMPLE).errors).toEqual([]);
  for (let length = 0; length <= SAMPLE.length; length++) parseAndCheck(SAMPLE.slice(0, length));
});

test("random edits give a well-formed tree", () => {
  const property = fc.property(edits, (list) => parseAndCheck(list.reduce(applyEdit, SAMPLE)));
  fc.assert(property, { seed: 1, numRuns: 2000 });
}, 60_000);
