// Random programs in which the order, the number and the place of evaluations all show in what is printed.

import fc from "fast-check";

const LIBRARY = `import contextlib

log = []
level = 0


def say(value, extra=0):
    log.append(value)
    print("say", value, extra)
    return (value + extra + len(log)) % 7


def bump():
    global level
    level += 1
    return level


@contextlib.contextmanager
def quiet():
    print("enter")
    try:
        yield 3
    except ZeroDivisionError:
        print("swallowed")


class Box:
    def __init__(self, size: int, step: int = 1):
        self.size = size
        self.step = step

    @property
    def next(self) -> int:
        self.size += self.step
        return self.size

    def grow(self, by: int, times: int = 1) -> int:
        self.size += by * times
        return self.size % 5
`;

const variable = fc.constantFrom("a", "b", "c", "x", "y");
const format = (pattern, ...parts) =>
  fc.tuple(...parts).map((values) => pattern.replace(/\$(\d)/g, (_, index) => values[index]));

const { expression } = fc.letrec((tie) => {
  const part = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "medium" },
      fc.oneof(
        variable,
        variable,
        fc.constantFrom("0", "1", "2", "box.size", "box.next", "len(stack)", "stack[-1]", "lib.level", "bump()"),
      ),
      variable,
      format("say($0)", part),
      format("say($0, extra=$1)", part, part),
      format("box.grow($0, $1)", part, part),
      format("($0 + $1)", part, part),
      format("($0 // $1)", part, part),
      format("($0 and $1)", part, part),
      format("($0 if $1 > 1 else $2)", part, part, part),
      format("twice($0, $1)", part, part),
      format("pick($0, second=$1)", part, part),
      format("sum([item + $0 for item in stack])", variable),
      format("(stack.append($0) or stack.pop(0))", part),
    ),
  };
});

const indented = (lines) => lines.flat().map((line) => `    ${line}`);
const line = (...parts) => format(...parts).map((text) => [text]);

function block(depth, isInLoop) {
  const simple = [
    line("$0 = $1", variable, expression),
    line("$0 = $1", variable, expression),
    line("$0 += $1", variable, expression),
    line("print($0, $1)", expression, expression),
    line("box.size = $0", expression),
    line("$0, $1 = $2, $3", variable, variable, expression, expression),
    line("later.append(lambda: $0)", variable),
    fc
      .tuple(expression, expression, expression)
      .map(([value, other, use]) => [`t = ${value}`, `print(${other}, t + ${use})`]),
    fc.tuple(expression, expression).map(([value, other]) => [`u = ${value}`, `c = ${other}`, "print(u, u)"]),
    fc
      .tuple(expression, fc.constantFrom(...(isInLoop ? ["break", "continue"] : ["return a", "return b, c"])))
      .map(([test, jump]) => [`if ${test} == 2:`, `    ${jump}`]),
  ];
  const inner = (inLoop = isInLoop) => block(depth - 1, inLoop).map(indented);
  const compound = () => [
    fc.tuple(expression, inner(), inner()).map(([test, yes, no]) => [`if ${test} > 1:`, ...yes, "else:", ...no]),
    fc.tuple(variable, inner(true)).map(([name, body]) => [`for ${name} in range(3):`, ...body]),
    fc.tuple(inner(), inner()).map(([body, handler]) => ["try:", ...body, "except ZeroDivisionError:", ...handler]),
    fc.tuple(inner(), variable).map(([body, name]) => ["try:", ...body, "finally:", `    print("finally", ${name})`]),
    fc.tuple(variable, inner()).map(([name, body]) => [`with quiet() as ${name}:`, ...body]),
  ];
  return fc.array(fc.oneof(...simple, ...(depth === 0 ? [] : compound())), {
    minLength: depth === 2 ? 3 : 1,
    maxLength: depth === 2 ? 5 : 2,
  });
}

const programs = fc.tuple(block(2, false), fc.boolean()).map(([body, isAnnotated]) => ({
  "main.py": `import lib
from lib import Box, bump, quiet, say


def twice(first, second):
    total = say(second) + first
    return total + first


def pick(first, second):
    return second - first


def work(${isAnnotated ? "a: int, b: int, box: Box, stack: list[int]" : "a, b, box, stack"}, later):
    c, x, y = 1, 2, 0
${indented(body).join("\n")}
    return x


for start in range(3):
    functions = []
    try:
        print(work(start, 2, Box(1), [1, 0, 2], functions))
    except ZeroDivisionError:
        print("raised")
    print([each() for each in functions])
`,
  "lib.py": LIBRARY,
}));

export function randomPrograms(seed, count) {
  return fc.sample(programs, { seed, numRuns: count });
}
