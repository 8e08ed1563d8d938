// Rules about operators, subscripts and the statements that rely on special methods.

import type { RuleFamily } from "../declaration.js";

export const OPERATION_RULES = {
  "unsupported-operator": {
    level: "error",
    summary: "An operator is applied to operands that do not support it.",
    details: "Neither operand has a method for the other's type, so Python raises `TypeError`.",
    example: `
      def describe(count: int) -> str:
          return "total: " + count  # error
    `,
  },
  "division-by-zero": {
    level: "ignore",
    summary: "A number is divided by a literal zero.",
    details:
      "Python raises `ZeroDivisionError`. The rule is off by default, because a variable that starts at zero can look like the literal.",
    example: `
      def share(total: int) -> int:
          return total // 0  # error
    `,
  },
  "not-subscriptable": {
    level: "error",
    summary: "Something is indexed that has no `__getitem__`.",
    details: "Python raises `TypeError`. Deleting an item of something with no `__delitem__` is reported too.",
    example: `
      def first(tags: set[str]) -> str:
          return tags[0]  # error
    `,
  },
  "index-out-of-bounds": {
    level: "error",
    summary: "An index lies outside a tuple, string or bytes value of known length.",
    details: "Python raises `IndexError`.",
    example: `
      def depth(point: tuple[int, int]) -> int:
          return point[2]  # error
    `,
  },
  "zero-stepsize-in-slice": {
    level: "error",
    summary: "A built-in sequence is sliced with a step of zero.",
    details: "Python raises `ValueError`.",
    example: `
      letters = "abcdef"[::0]  # error
    `,
  },
  "not-iterable": {
    level: "error",
    summary: "Something that cannot be iterated is looped over or unpacked.",
    details: "It has neither a working `__iter__` nor a `__getitem__` for integers, so Python raises `TypeError`.",
    example: `
      def countdown(start: int) -> None:
          for step in start:  # error
              print(step)
    `,
  },
  "invalid-await": {
    level: "error",
    summary: "Something is awaited that has no `__await__`.",
    details: "Python raises `TypeError`. Often the function that was called is not `async`.",
    example: `
      import time

      async def pause() -> None:
          await time.sleep(1)  # error
    `,
  },
  "invalid-context-manager": {
    level: "error",
    summary: "The subject of a `with` statement is not a context manager.",
    details: "It needs `__enter__` and `__exit__`, or for `async with`, `__aenter__` and `__aexit__`.",
    example: `
      def read(path: str) -> None:
          with path:  # error
              pass
    `,
  },
  "unsupported-bool-conversion": {
    level: "error",
    summary: "The truth of an object is tested, but its `__bool__` cannot be called or does not return a `bool`.",
    details: "Python raises `TypeError`. Some classes set `__bool__` to `None` on purpose, to forbid such tests.",
    example: `
      class Mask:
          __bool__ = None

      def apply(mask: Mask) -> None:
          if mask:  # error
              pass
    `,
  },
  "invalid-raise": {
    level: "error",
    summary: "Something is raised, or given as a cause, that is not an exception.",
    details: "Python raises `TypeError` instead, and the intended error is lost.",
    example: `
      def fail() -> None:
          raise "out of stock"  # error
    `,
  },
  "invalid-exception-caught": {
    level: "error",
    summary: "An `except` clause names something that is not an exception class or a tuple of them.",
    details: "Python raises `TypeError`, but only once an exception reaches the clause, so tests easily miss it.",
    example: `
      try:
          int("x")
      except [ValueError, KeyError]:  # error
          pass
    `,
  },
  "invalid-match-pattern": {
    level: "error",
    summary: "A class pattern cannot work: it names no class, or has more positional parts than `__match_args__`.",
    details: "Python raises `TypeError` when it tries the pattern.",
    example: `
      def kind(value: object) -> None:
          match value:
              case len():  # error
                  pass
    `,
  },
} satisfies RuleFamily;
