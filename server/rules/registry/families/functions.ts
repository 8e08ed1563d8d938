// Rules about the definitions of functions: parameters, results and overloads.

import type { RuleFamily } from "../declaration.js";

export const FUNCTION_RULES = {
  "invalid-parameter-default": {
    level: "error",
    summary: "A parameter's default does not fit its annotation.",
    details: "The body would then get a value that it does not expect.",
    remedy: "Change the default or the annotation. If the default is `None`, add `| None` to the type.",
    example: `
      def fetch(retries: int = None) -> None: ...  # error
    `,
  },
  "invalid-legacy-positional-parameter": {
    level: "ignore",
    summary: "A parameter is named like `__x`, which once meant positional-only, after one that is not.",
    details: "Positional-only parameters have to come first, so the name has no such effect here.",
    remedy: "Rename the parameter, and put `/` after those that are positional-only.",
    example: `
      def clamp(value: int, __limit: int) -> None: ...  # error
    `,
  },
  "invalid-explicit-return": {
    level: "error",
    summary: "A `return` statement gives a value that does not fit the declared return type.",
    details: "Callers rely on that type.",
    remedy: "Convert or narrow the value, or widen the return type.",
    example: `
      def count(words: list[str]) -> int:
          return words  # error
    `,
  },
  "invalid-implicit-return": {
    level: "error",
    summary: "A function can reach its end, but its return type does not allow `None`.",
    details: "On that path the caller gets `None`.",
    remedy: "Return a value, raise an exception, or add `| None` to the type.",
    example: `
      def sign(number: int) -> str:  # error
          if number < 0:
              return "-"
    `,
  },
  "invalid-implicit-return-in-function-with-stub-body": {
    level: "error",
    summary: "A function has only `...`, `pass` or a docstring as its body, but its return type does not allow `None`.",
    details:
      "Such a body is fine in stubs, protocols, overloads and abstract methods. Anywhere else it runs, and returns `None`.",
    remedy: "Write the body, raise `NotImplementedError`, or mark the method with `@abstractmethod`.",
    example: `
      def checksum(data: bytes) -> int: ...  # error
    `,
  },
  "unsound-return": {
    level: "ignore",
    summary: "A returned value fits the declared type only because part of its own type is `Any` or unknown.",
    details: "Callers trust a type that nothing has verified.",
    remedy: "Check the value first, or use `cast` to take the responsibility.",
    example: `
      import json

      def port(config: str) -> int:
          return json.loads(config)  # error
    `,
  },
  "invalid-generator-return-type": {
    level: "error",
    summary: "A function contains `yield`, but its return type does not allow a generator.",
    details: "The annotation describes what the call returns, not each item.",
    remedy: "Write `Iterator[T]` or `Generator[T]`, or for an `async def`, `AsyncIterator[T]`.",
    example: `
      def evens() -> int:  # error
          yield 2
    `,
  },
  "invalid-yield": {
    level: "error",
    summary: "A generator yields, or would be sent, a value that does not fit its declared type.",
    details: "Code that iterates over it relies on that type.",
    remedy: "Convert the value, or correct the type arguments in the return annotation.",
    example: `
      from collections.abc import Iterator

      def lines() -> Iterator[str]:
          yield b"first"  # error
    `,
  },
  "unsound-yield": {
    level: "ignore",
    summary: "A yielded value fits the declared type only because part of its own type is `Any` or unknown.",
    details: "Code that iterates over the generator trusts a type that nothing has verified.",
    remedy: "Check the value first, or use `cast` to take the responsibility.",
    example: `
      import json
      from collections.abc import Iterator

      def ids(line: str) -> Iterator[int]:
          yield json.loads(line)  # error
    `,
  },
  "dynamic-function-decorator-return": {
    level: "ignore",
    summary: "A decorator turns a function into `Any` or an unknown type.",
    details: "Calls to the function are no longer checked.",
    remedy: "Annotate the decorator, with `ParamSpec` if it keeps the signature.",
    example: `
      from typing import Any

      def traced(function: Any) -> Any:
          return function

      @traced  # error
      def total(prices: list[int]) -> int:
          return sum(prices)
    `,
  },
  "single-overload": {
    level: "warn",
    summary: "A function has just one `@overload`.",
    details: "Overloads describe alternatives, and one alone is none.",
    remedy: "Add the missing overload, or move the signature to the function itself.",
    example: `
      from typing import overload

      @overload
      def decode(data: bytes) -> str: ...  # error
      def decode(data: bytes) -> str:
          return data.decode()
    `,
  },
  "missing-overload-implementation": {
    level: "error",
    summary: "Overloads are not followed by an implementation.",
    details:
      "Calling the function raises `NotImplementedError`. Only stubs, protocols and abstract methods can do without one.",
    remedy: "After the last overload, add a definition without `@overload` that handles them all.",
    example: `
      from typing import overload

      @overload
      def strip(value: str) -> str: ...  # error
      @overload
      def strip(value: bytes) -> bytes: ...
    `,
  },
  "inconsistent-overload-implementation": {
    level: "error",
    summary:
      "An implementation does not accept all that one of its overloads accepts, or cannot return what it promises.",
    details: "Calls are checked against the overloads, but it is the implementation that runs.",
    remedy: "Widen the implementation's parameters and return type to cover every overload, or correct the overload.",
    example: `
      from typing import overload

      @overload
      def size(of: str) -> int: ...
      @overload
      def size(of: bytes) -> int: ...  # error
      def size(of: str) -> int:
          return len(of)
    `,
  },
  "inconsistent-overload-decorator": {
    level: "error",
    summary: "Only some definitions of an overloaded method are `@staticmethod` or `@classmethod`.",
    details: "There is one method at run time, and it binds in one way.",
    remedy: "Put the same decorator on every overload and on the implementation.",
    example: `
      from typing import overload

      class Color:
          @overload
          @classmethod
          def parse(cls, value: str) -> int: ...
          @overload
          def parse(self, value: int) -> int: ...
          @classmethod
          def parse(cls, value: str | int) -> int:  # error
              return int(value)
    `,
  },
  "misplaced-overload-decorator": {
    level: "error",
    summary: "`@final` or `@override` is on the wrong definition of an overloaded method.",
    details: "It applies to the method as a whole, and checkers look for it in one place.",
    remedy: "Move it to the implementation or, where there is none, to the first overload.",
    example: `
      from typing import final, overload

      class Store:
          @overload
          @final
          def get(self, key: str) -> str: ...  # error
          @overload
          def get(self, key: int) -> int: ...
          def get(self, key: str | int) -> str | int:
              return key
    `,
  },
  "useless-overload-body": {
    level: "warn",
    summary: "An overload has a body with real statements.",
    details: "The implementation replaces it, so they never run.",
    remedy: "Move the statements to the implementation, and leave `...` as the body.",
    example: `
      from typing import overload

      @overload
      def echo(value: str) -> str:
          return value.strip()  # error
      @overload
      def echo(value: int) -> int: ...
      def echo(value: str | int) -> str | int:
          return value
    `,
  },
  "final-on-non-method": {
    level: "error",
    summary: "`@final` is on a function that is not a method.",
    details: "It forbids overriding, and only methods can be overridden.",
    remedy: "Remove the decorator.",
    example: `
      from typing import final

      @final  # error
      def main() -> None: ...
    `,
  },
  "ineffective-final": {
    level: "warn",
    summary: "`final` is called as a function instead of being used as a decorator.",
    details: "Checkers do not follow such a call, so nothing is protected.",
    remedy: "Write `@final` above the definition.",
    example: `
      from typing import final

      class Token: ...

      Sealed = final(Token)  # error
    `,
  },
} satisfies RuleFamily;
