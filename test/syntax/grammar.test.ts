// Valid code: the shape of its tree, its spans and its values.

import { expect, test } from "vitest";
import { DETACHED, NodeKind, ParameterKind, StringFlags } from "../../server/syntax/ast.js";
import { parseAnnotation, parseModule } from "../../server/syntax/parse.js";
import { nodePath } from "../../server/syntax/visit.js";
import { SAMPLE } from "./sample.js";
import { assertWellFormed, descendants, show } from "./show.js";

function statementsOf(text, options) {
  const { module, errors } = parseModule(text, options);
  expect(errors).toEqual([]);
  assertWellFormed(module);
  return module.statements;
}

const expressionOf = (text) => statementsOf(text)[0].value;

test.each([
  ["a + b * c - d", "(- (+ a (* b c)) d)"],
  ["-a ** -b ** c", "(- (** a (- (** b c))))"],
  ["a | b ^ c & d << e", "(| a (^ b (& c (<< d e))))"],
  ["not a < b is not c or d and e", "(or (not (<,is not a b c)) (and d e))"],
  ["await a.b ** c", "(** (Await (Attribute a b)) c)"],
  ["a if b else c if d else e", "(Conditional a b (Conditional c d e))"],
  ["f(a, k=1, *b, **c)", "(Call f a (Keyword k 1) (Starred b) (Keyword c))"],
  ["a[*b]", "(Subscript a (Tuple (Starred b)))"],
  ["a[::2, 1:]", "(Subscript a (Tuple (Slice 2) (Slice 1)))"],
  ["{**a for a in b}", "(DictComprehension a (ComprehensionClause a b))"],
  ["[*a if b else c for a in d]", "(ListComprehension (Starred (Conditional a b c)) (ComprehensionClause a d))"],
  ['f"{f"{a}"}{b:{c}}"', "(FString (Interpolation (FString (Interpolation a))) (Interpolation b (Interpolation c)))"],
  ['t"{a != b}"', "(TString (Interpolation (!= a b)))"],
  ["1if a else 2", "(Conditional 1 a 2)"],
  ["with (a, b): pass", "(With (WithItem a) (WithItem b) Pass)"],
  ["with (a, b) as c: pass", "(With (WithItem (Tuple a b) c) Pass)"],
  ["with (a).b: pass", "(With (WithItem (Attribute a b)) Pass)"],
  ["try: a\nexcept B, C: d", "(Try a (ExceptHandler (Tuple B C) d))"],
  ["lazy import a.b as c", "(Import (ImportAlias a.b c))"],
  ["match(a)", "(Call match a)"],
  ["match[a]: b", "(AnnotatedAssign (Subscript match a) b)"],
  ["match(a):\n case (b): c", "(Match a (MatchCase (AsPattern b) c))"],
  ["type = lazy", "(Assign type lazy)"],
  ["type type = a", "(TypeAlias type a)"],
  ["ﬁle = µ", "(Assign file μ)"],
  ["if a:\r\n\tb\r\tc\n\felse: \\\n d", "(If (IfClause a b c) (IfClause d))"],
])("%j", (text, tree) => {
  expect(statementsOf(text).map(show)).toEqual([tree]);
});

test.each([
  ["0x_ff", 255],
  ["0b11", 3],
  ["0_0", 0],
  ["9007199254740993", 9007199254740993n],
  ["1_0.5e1", 105],
  ["1.", 1],
  [String.raw`"\x41\101\u0041\U00000041\q\n"`, "AAAA\\q\n"],
  [String.raw`r"\"\n"`, '\\"\\n'],
  [String.raw`b"\xff\u0041"`, "\xff\\u0041"],
  ["'''a\r\nb\\\nc\\''''", "a\nbc'"],
  ["'a' \"b\"", "ab"],
])("the value of %j", (text, value) => {
  expect(expressionOf(text).value).toBe(value);
});

test("an f-string keeps its text, conversion and format", () => {
  expect(expressionOf('"a" f"{{\\t{b = !r:>3}}}"').parts).toMatchObject([
    "a{\t",
    { isDebug: true, conversion: "r", format: [">3"] },
    "}",
  ]);
});

test("string flags", () => {
  expect(["'a'", "r'''a'''", "'a' 'b'", "'\\n'"].map((text) => expressionOf(text).flags)).toEqual([
    StringFlags.None,
    StringFlags.Raw | StringFlags.TripleQuoted,
    StringFlags.Concatenated,
    StringFlags.Escaped,
  ]);
});

test("parentheses belong only to tuples and generators", () => {
  const text = "(a) + f(b for b in (c,))";
  const spans = descendants(expressionOf(text)).map(({ start, end }) => text.slice(start, end));
  expect(spans).toEqual([
    text,
    "a",
    "f(b for b in (c,))",
    "f",
    "(b for b in (c,))",
    "b",
    "for b in (c,)",
    "b",
    "(c,)",
    "c",
  ]);
});

test("parameters get their kinds", () => {
  const [definition] = statementsOf("def f(a, /, b, *c, d, **e): pass");
  expect(definition.parameters.map(({ parameterKind }) => ParameterKind[parameterKind])).toEqual([
    "PositionalOnly",
    "PositionalOrKeyword",
    "Variadic",
    "KeywordOnly",
    "KeywordVariadic",
  ]);
});

test("a `yield` belongs to the function that evaluates it", () => {
  const text = "def a():\n def b(): yield\n lambda: (yield)\ndef c():\n def d(x=(yield)): pass";
  expect(statementsOf(text).map(({ body }) => body.hasYield)).toEqual([false, true]);
});

test("comments are recorded once, in order", () => {
  expect(parseModule("#a\nwith (x, #b\n y): '#' #c").comments).toEqual([0, 2, 12, 14, 24, 26]);
});

test("a path leads to the innermost node, with a name's end inside it", () => {
  const { module } = parseModule(SAMPLE);
  const path = nodePath(module, SAMPLE.indexOf("item.size") + "item.size".length);
  expect(path.slice(-4).map(({ kind }) => NodeKind[kind])).toEqual(["Keyword", "Lambda", "Attribute", "Identifier"]);
});

test("a notebook accepts IPython's syntax, and a module does not", () => {
  const text = "%alias it's \\\n  (more\nif a:\n    !ls (\nb = !pwd\nb.c??\n?b\nd = 1 % 2\n";
  expect(statementsOf(text, { isNotebook: true }).map(show)).toEqual([
    "Pass",
    "(If (IfClause a Pass))",
    "(Assign b Missing)",
    "Pass",
    "Pass",
    "(Assign d (% 1 2))",
  ]);
  expect(parseModule(text).errors).not.toEqual([]);
});

test("an annotation's nodes are detached and placed in the file", () => {
  const { expression, errors } = parseAnnotation("*tuple[int]", 100, false);
  expect([errors, show(expression)]).toEqual([[], "(Starred (Subscript tuple int))"]);
  expect(descendants(expression).map(({ id, start }) => [id, start])).toEqual(
    [100, 101, 101, 107].map((at) => [DETACHED, at]),
  );
});

test("only a triple-quoted annotation may span lines or start with a space", () => {
  for (const text of ["\n  int |\n  str\n", " int"]) {
    expect(parseAnnotation(text, 0, true).errors).toEqual([]);
    expect(parseAnnotation(text, 0, false).errors).not.toEqual([]);
  }
  expect(parseAnnotation("a b", 10, false).errors).toMatchObject([{ start: 12 }]);
  expect(parseAnnotation("a), (b", 0, true).errors).not.toEqual([]);
  expect(parseAnnotation("", 0, false).errors).toHaveLength(1);
});

test.each([
  ["(a := 1)", [8]],
  ["def f(a, /): return *a, 1", [8, 8]],
  ["@a[0]\ndef f(): pass", [9]],
  ["with (a as b): pass", [9]],
  ["with (a, b): pass", []],
  ["match a:\n case _: pass", [10]],
  ["try: pass\nexcept* A: pass", [11]],
  ["def f(*a: *b): a[*b]", [11, 11]],
  ["f'{a['b']}'", [12]],
  ["f'{a[\"b\"]:\\n}'", []],
  ["type A[B = c] = d", [12, 12, 13]],
  ["t'a'", [14]],
  ["lazy from a import b", [15]],
  ["[*a for a in b]", [15]],
])("the versions that %j needs", (text, versions) => {
  expect(parseModule(text).versioned.map(({ addedIn }) => addedIn)).toEqual(versions);
});
