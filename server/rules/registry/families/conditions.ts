// Rules about conditions, narrowing and `match`.

import type { RuleFamily } from "../declaration.js";

export const CONDITION_RULES = {
  "redundant-condition": {
    level: "warn",
    summary: "The type of a condition makes it always true or always false, in a way that suggests a slip.",
    details:
      "Typical are a function that is tested instead of called, and a coroutine that is tested instead of awaited.",
    remedy: "Add the call or the `await`. If the value can really be false or `None`, correct its annotation.",
    example: `
      def is_ready() -> bool:
          return False

      if is_ready:  # error
          print("go")
    `,
  },
  "redundant-condition-strict": {
    level: "ignore",
    summary: "A comparison or other boolean test always has the same result, if the annotations are right.",
    details: "The rule is off by default, since such tests often guard against callers that are not checked.",
    remedy: "Remove the test, or widen the annotation to include what it guards against.",
    example: `
      def send(body: bytes) -> None:
          if body is None:  # error
              print("nothing to send")
    `,
  },
  "truthiness-test-of-callable": {
    level: "warn",
    summary: "A value declared as `Callable` is tested for truth.",
    details: "Functions are always true, so a call was probably meant.",
    remedy: "Call it. If it may be absent, add `| None` to its type.",
    example: `
      from collections.abc import Callable

      def poll(is_done: Callable[[], bool]) -> None:
          if is_done:  # error
              print("finished")
    `,
  },
  "truthiness-test-of-iterable": {
    level: "warn",
    summary: "A value declared as `Iterable`, `Iterator` or the like is tested for truth.",
    details: "A generator is true even if it will yield nothing, so the test does not tell whether there are items.",
    remedy: "Declare it as a `Collection` or a `Sequence`, or collect the items in a list first.",
    example: `
      from collections.abc import Iterable

      def show(rows: Iterable[str]) -> None:
          if rows:  # error
              print("found some")
    `,
  },
  "truthiness-test-of-none-union": {
    level: "ignore",
    summary: "An optional value is tested for truth, though `None` is not its only false value.",
    details: "Zero or an empty string then takes the path meant for a missing value.",
    remedy: "Write `is None` or `is not None`, if that is the question.",
    example: `
      def wait(seconds: int | None) -> None:
          if seconds:  # error
              print("waiting")
    `,
  },
  "non-exhaustive-match": {
    level: "ignore",
    summary: "A `match` statement has no case for some values of its subject.",
    details: "For those it does nothing, silently.",
    remedy: "Add the cases, or `case _` to show that this is intended.",
    example: `
      from typing import Literal

      def turn(side: Literal["left", "right"]) -> None:
          match side:  # error
              case "left":
                  print("<")
    `,
  },
  "invalid-type-guard-definition": {
    level: "error",
    summary: "A function returns `TypeIs` or `TypeGuard` but has no parameter to narrow.",
    details: "The narrowing applies to the first positional argument, not counting `self` or `cls`.",
    remedy: "Take the tested value as a positional parameter, or return `bool`.",
    example: `
      from typing import TypeIs

      def is_text(*, value: object) -> TypeIs[str]:  # error
          return isinstance(value, str)
    `,
  },
  "disjoint-type-is-narrowing": {
    level: "error",
    summary: "A `TypeIs` function narrows to a type that its parameter can never have.",
    details: "The function could never return true, so one of the two annotations is wrong.",
    remedy: "Widen the parameter, often to `object`, or correct the type in `TypeIs`.",
    example: `
      from typing import TypeIs

      def is_text(value: bytes) -> TypeIs[str]:  # error
          return False
    `,
  },
  "suspicious-type-is-narrowing": {
    level: "warn",
    summary: "A `TypeIs` function narrows to a type that overlaps its parameter's type without being part of it.",
    details: "The typing specification asks for a type that is assignable to the parameter's.",
    remedy: "Widen the parameter, or narrow the result.",
    example: `
      from typing import TypeIs

      def is_number(value: int | str) -> TypeIs[int | bytes]:  # error
          return isinstance(value, int)
    `,
  },
  "isinstance-against-protocol": {
    level: "error",
    summary: "A protocol is used in `isinstance`, `issubclass` or a class pattern in a way that it does not support.",
    details:
      "Python raises `TypeError` unless the protocol is `@runtime_checkable`. For `issubclass`, all of its members must also be methods.",
    remedy: "Decorate the protocol with `@runtime_checkable`. If it has attributes, test an instance and not a class.",
    example: `
      from typing import Protocol

      class Closable(Protocol):
          def close(self) -> None: ...

      isinstance(object(), Closable)  # error
    `,
  },
  "isinstance-against-typed-dict": {
    level: "error",
    summary: "A `TypedDict` is used in `isinstance`, `issubclass` or a class pattern.",
    details: "Its instances are plain dictionaries, so Python refuses the test with `TypeError`.",
    remedy: "Test for `dict` and for the keys, in a `TypeIs` function if the result should narrow.",
    example: `
      from typing import TypedDict

      class Song(TypedDict):
          title: str

      isinstance({}, Song)  # error
    `,
  },
} satisfies RuleFamily;
