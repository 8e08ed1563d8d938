// Rules about operators, subscripts and the statements that rely on special methods.

import type { RuleFamily } from "../declaration.js";

export const OPERATION_RULES = {
  "unsupported-operator": {
    level: "error",
    summary: "An operator is applied to operands that do not support it.",
    details: "Neither operand has a method for the other's type, so Python raises `TypeError`.",
    remedy: "Convert one operand, as with `str(count)`, or rule out `None` first.",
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
    remedy: "Correct the divisor, or test it first.",
    example: `
      def share(total: int) -> int:
          return total // 0  # error
    `,
  },
  "not-subscriptable": {
    level: "error",
    summary: "Something is indexed that has no `__getitem__`.",
    details: "Python raises `TypeError`. Deleting an item of something with no `__delitem__` is reported too.",
    remedy:
      "Convert the value to a sequence or a mapping, or rule out `None` first. If it is a function, call it with parentheses.",
    example: `
      def first(tags: set[str]) -> str:
          return tags[0]  # error
    `,
  },
  "index-out-of-bounds": {
    level: "error",
    summary: "An index lies outside a tuple, string or bytes value of known length.",
    details: "Python raises `IndexError`.",
    remedy: "Correct the index, which counts from zero. A tuple of any length is written `tuple[T, ...]`.",
    example: `
      def depth(point: tuple[int, int]) -> int:
          return point[2]  # error
    `,
  },
  "zero-stepsize-in-slice": {
    level: "error",
    summary: "A built-in sequence is sliced with a step of zero.",
    details: "Python raises `ValueError`.",
    remedy: "Leave the step out, or give another.",
    example: `
      letters = "abcdef"[::0]  # error
    `,
  },
  "not-iterable": {
    level: "error",
    summary: "Something that cannot be iterated is looped over or unpacked.",
    details: "It has neither a working `__iter__` nor a `__getitem__` for integers, so Python raises `TypeError`.",
    remedy: "Loop over a collection, such as `range(start)` for a number, or rule out `None` first.",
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
    remedy: "Remove `await`, or call an asynchronous counterpart, such as `asyncio.sleep`.",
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
    remedy: "Use the call that gives the manager, such as `open(path)`, and choose `with` or `async with` to suit it.",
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
    remedy:
      "Test what is meant, such as `is not None` or a length. In your own class, make `__bool__` return a `bool`.",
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
    remedy: 'Raise an exception that carries the value, as in `raise ValueError("out of stock")`.',
    example: `
      def fail() -> None:
          raise "out of stock"  # error
    `,
  },
  "invalid-exception-caught": {
    level: "error",
    summary: "An `except` clause names something that is not an exception class or a tuple of them.",
    details: "Python raises `TypeError`, but only once an exception reaches the clause, so tests easily miss it.",
    remedy: "Name an exception class, or several in a tuple: `except (ValueError, KeyError)`.",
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
    remedy: "Name a class, and match further attributes by keyword or add them to `__match_args__`.",
    example: `
      def kind(value: object) -> None:
          match value:
              case len():  # error
                  pass
    `,
  },
} satisfies RuleFamily;
