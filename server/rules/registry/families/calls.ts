// Rules about calls and their arguments.

import type { RuleFamily } from "../declaration.js";

export const CALL_RULES = {
  "invalid-argument-type": {
    level: "error",
    summary: "An argument does not fit the type of its parameter.",
    details: "The function was written, and checked, on the assumption that it does.",
    remedy: "Convert or narrow the argument. If the function can handle it, widen the parameter's type.",
    example: `
      def repeat(text: str, times: int) -> str:
          return text * times

      repeat("ab", "3")  # error
    `,
  },
  "missing-argument": {
    level: "error",
    summary: "A call leaves out an argument that has no default.",
    details: "Python raises `TypeError`.",
    remedy: "Pass the argument, or give the parameter a default.",
    example: `
      def area(width: int, height: int) -> int:
          return width * height

      area(3)  # error
    `,
  },
  "too-many-positional-arguments": {
    level: "error",
    summary: "A call passes more positional arguments than the function takes.",
    details: "Python raises `TypeError`. The extra one may have been meant for a keyword-only parameter.",
    remedy: "Remove the argument, or pass it by keyword. If a method lacks `self`, add that.",
    example: `
      def save(path: str, *, force: bool = False) -> None: ...

      save("notes.txt", True)  # error
    `,
  },
  "unknown-argument": {
    level: "error",
    summary: "A call passes a keyword that the function has no parameter for.",
    details: "Python raises `TypeError`.",
    remedy: "Correct the keyword, or remove it.",
    example: `
      def connect(timeout: float = 5) -> None: ...

      connect(timout=10)  # error
    `,
  },
  "parameter-already-assigned": {
    level: "error",
    summary: "A call gives one parameter two values.",
    details:
      "Python raises `TypeError`. Usually a positional argument has already filled the parameter that a keyword names.",
    remedy: "Remove one of the two values, or check the order of the positional arguments.",
    example: `
      def pad(text: str, width: int = 8) -> None: ...

      pad("id", text="name")  # error
    `,
  },
  "positional-only-parameter-as-kwarg": {
    level: "error",
    summary: "A positional-only parameter is passed by keyword.",
    details: "Parameters before a `/` cannot be named in a call, so Python raises `TypeError`.",
    remedy: "Pass the value by position.",
    example: `
      def double(number: int, /) -> int:
          return 2 * number

      double(number=4)  # error
    `,
  },
  "no-matching-overload": {
    level: "error",
    summary: "The arguments of a call fit none of the function's overloads.",
    details: "The diagnostic points at the argument that the closest overload rejects, and lists the others in short.",
    remedy: "Change the arguments to fit one of the overloads that the diagnostic lists, or add an overload for them.",
    example: `
      from typing import overload

      @overload
      def size(of: str) -> int: ...
      @overload
      def size(of: bytes) -> int: ...
      def size(of: str | bytes) -> int:
          return len(of)

      size(3.5)  # error
    `,
  },
  "not-callable": {
    level: "error",
    summary: "Something is called that is not a function or a class, and has no `__call__`.",
    details: "Python raises `TypeError`. A variable that hides a function of the same name is a common cause.",
    remedy: "Remove the parentheses, rename the variable that hides the function, or rule out `None` first.",
    example: `
      def report(total: int) -> None:
          total()  # error
    `,
  },
  "call-to-function-with-unknown-signature": {
    level: "error",
    summary: "Something is called that is known to be callable, with nothing known about its parameters.",
    details: "`callable(x)` proves that some call would work, not that this one does.",
    remedy: "Declare the value as a `Callable` with its parameters, or narrow it with a `TypeIs` function.",
    example: {
      "tyto.toml": `
        analysis.strict-generic-narrowing = true
      `,
      "main.py": `
        def run(task: object) -> None:
            if callable(task):
                task()  # error
      `,
    },
  },
  "possibly-missing-implicit-call": {
    level: "warn",
    summary: "An operation needs a special method that the class defines only on some paths.",
    details: "On the other paths, the operation raises `TypeError`.",
    remedy: "Define the method on every path.",
    example: `
      import os

      class Table:
          if os.getenv("INDEXED"):
              def __getitem__(self, row: int) -> str:
                  return ""

      Table()[0]  # error
    `,
  },
  "unused-coroutine": {
    level: "warn",
    summary: "A coroutine is made and then dropped.",
    details: "Calling an `async def` function does not run it.",
    remedy: "Await the result, or start it as a task.",
    example: `
      async def flush() -> None: ...

      async def close() -> None:
          flush()  # error
    `,
  },
  "pydantic-discarded-extra-argument": {
    level: "warn",
    summary: "A Pydantic model is given a keyword that is not one of its fields, and will ignore it.",
    details: "By default Pydantic drops such arguments without a word, so a misspelt field quietly keeps its default.",
    remedy: 'Correct the keyword, add the field, or set `extra="allow"` on the model.',
    example: `
      from pydantic import BaseModel

      class Order(BaseModel):
          quantity: int = 1

      Order(quantiy=5)  # error
    `,
  },
  "redundant-cast": {
    level: "warn",
    summary: "A value is cast to the type that it has already.",
    details: "The cast does nothing today, and would hide a mistake if the value's type changed.",
    remedy: "Remove the cast, or let `--fix` do so.",
    example: `
      from typing import cast

      def length(text: str) -> int:
          return cast(int, len(text))  # error
    `,
  },
  "disjoint-cast": {
    level: "ignore",
    summary: "A value is cast to a type that it cannot possibly have.",
    details: "`cast` converts nothing, so the code after it works with a value of the wrong type.",
    remedy: "Convert the value, as with `int(text)`, or correct the type that it was declared with.",
    example: `
      from typing import cast

      def parse(text: str) -> int:
          return cast(int, text)  # error
    `,
  },
  "type-assertion-failure": {
    level: "error",
    summary: "The type of a value is not the one that `assert_type` or `assert_never` states.",
    details: "After `assert_never`, this means that the branches before it have left a case out.",
    remedy: "Handle the case that is left, or correct the stated type.",
    example: `
      from typing import assert_type

      def check(name: str) -> None:
          assert_type(name, bytes)  # error
    `,
  },
  "assert-type-unspellable-subtype": {
    level: "error",
    summary: "`assert_type` fails only because the inferred type is more precise than any annotation could be.",
    details: "Narrowing makes intersections, which Python has no syntax for.",
    remedy:
      "Assert before the value is narrowed. Turn the rule off for assertions that other checkers have to accept too.",
    example: `
      from typing import assert_type

      def check(count: int) -> None:
          if count:
              assert_type(count, int)  # error
    `,
  },
  "static-assert-error": {
    level: "error",
    summary: "The argument of `ty_extensions.static_assert` is not known to be true.",
    details: "The function exists to make a check fail when a fact about types stops holding.",
    remedy: "Restore the fact, or update the assertion if the change was meant.",
    example: `
      from ty_extensions import static_assert

      static_assert(2 + 2 == 5)  # error
    `,
  },
} satisfies RuleFamily;
