// Rules that demand annotations, or report code that works but escapes checking. The `strict` preset turns them on.

import type { RuleFamily } from "../declaration.js";

export const STRICT_RULES = {
  "missing-parameter-annotation": {
    level: "ignore",
    summary: "A function has a parameter without an annotation.",
    details: "Neither the arguments for it nor its uses are checked. `self` and `cls` need none.",
    remedy: "Annotate the parameter.",
    example: `
      def double(size) -> int:  # error
          return 2
    `,
  },
  "missing-return-annotation": {
    level: "ignore",
    summary: "A function has no return annotation.",
    details: "Its callers rely on whatever it happens to return. An `__init__` with an annotated parameter needs none.",
    remedy: "Annotate the result, with `None` if there is none.",
    example: `
      def show(size: int):  # error
          print(size)
    `,
  },
  "partly-annotated-function": {
    level: "ignore",
    summary: "A function has some of its annotations, but not all.",
    details:
      "It looks checked, and part of it is not. Unlike the two rules that demand every annotation, this leaves functions with none alone.",
    remedy: "Add the missing annotations.",
    example: `
      def scale(size: int, factor) -> None:  # error
          print(size * factor)
    `,
  },
  "untyped-call": {
    level: "ignore",
    summary: "A function of the project that has no annotations is called.",
    details: "Nothing checks the arguments.",
    remedy: "Annotate the function.",
    example: `
      def load(path): ...

      load("a.txt")  # error
    `,
  },
  "untyped-decorator": {
    level: "ignore",
    summary: "An annotated function has a decorator without annotations.",
    details: "The function's callers no longer see its signature.",
    remedy: "Annotate the decorator, with a `ParamSpec` if it keeps the parameters.",
    example: `
      def logged(fn):
          return fn

      @logged  # error
      def size() -> int:
          return 1
    `,
  },
  "any-return": {
    level: "ignore",
    summary: "A function with a declared result returns `Any`, or a value from unannotated code.",
    details: "Callers trust a type that nothing has verified.",
    remedy: "Test the value with `isinstance`, or annotate where it comes from.",
    example: `
      import json

      def size(text: str) -> int:
          return json.loads(text)  # error
    `,
  },
  "subclass-of-any": {
    level: "ignore",
    summary: "A class derives from a value of type `Any`, or from a name that cannot be imported.",
    details: "Any attribute of its instances is accepted.",
    remedy: "Install the types of the package that has the base.",
    example: `
      from typing import Any

      Base: Any = object

      class Row(Base): ...  # error
    `,
  },
  "non-overlapping-comparison": {
    level: "ignore",
    summary: "`==`, `is` or `in` compares values whose types have nothing in common.",
    details:
      "The result is always the same. A class with an `__eq__` of its own may equal anything, and comparing with `None` is always allowed.",
    remedy: "Convert one side, or compare the attribute that was meant.",
    example: `
      def is_first(page: str) -> bool:
          return page == 1  # error
    `,
  },
  "unreachable-code": {
    level: "ignore",
    summary: "A statement can never run.",
    details:
      "Nothing in it is checked. Code for another version or platform is not reported, and neither is a `raise`, an `assert False` or an `assert_never` that guards against the impossible.",
    remedy: "Remove it, or correct the annotation that rules it out.",
    example: `
      def show(size: int) -> None:
          if size is None:
              print("no size")  # error
    `,
  },
  "implicit-reexport": {
    level: "ignore",
    summary: "A name is taken from a module of the project that merely imports it.",
    details: "That module may stop importing it at any time.",
    remedy: "Import it from where it is defined, or export it with `__all__` or `import name as name`.",
    example: {
      "paths.py": `
        from os import getcwd
      `,
      "main.py": `
        from paths import getcwd  # error
      `,
    },
  },
  "private-name-usage": {
    level: "ignore",
    summary: "A name that starts with an underscore is used outside its class or module.",
    details: "Its owner is free to change it.",
    remedy: "Use the public interface, or drop the underscore.",
    example: `
      class Account:
          _balance = 0

      print(Account()._balance)  # error
    `,
  },
} satisfies RuleFamily;
