// Rules about type expressions, aliases and new types.

import type { RuleFamily } from "../declaration.js";

export const ANNOTATION_RULES = {
  "invalid-type-form": {
    level: "error",
    summary: "An expression stands where a type is expected, but is not one.",
    details:
      "Types have a small grammar of their own, without calls, lists or most literals. The annotation is treated as unknown.",
    remedy: "Write the type that was meant, such as `list[float]` for `[float]` or `Literal[3]` for `3`.",
    example: `
      def average(scores: [float]) -> None: ...  # error
    `,
  },
  "experimental-syntax": {
    level: "warn",
    summary: "A type is written with `&` or `~`, which are not part of the typing specification.",
    details: "Other checkers reject them, and so does Python whenever the annotation is evaluated.",
    remedy: "Declare a protocol or a class that combines the types, and name that.",
    example: `
      class Drawable: ...
      class Movable: ...

      def drag(item: Drawable & Movable) -> None: ...  # error
    `,
  },
  "invalid-syntax-in-forward-annotation": {
    level: "error",
    summary: "An annotation in quotes is not a Python expression.",
    details: "The string is read as a type.",
    remedy: "Write a type, and put descriptions in the docstring or in `Annotated`.",
    example: `
      def wait(delay: "seconds to wait") -> None: ...  # error
    `,
  },
  "escape-character-in-forward-annotation": {
    level: "error",
    summary: "An annotation in quotes contains an escape sequence.",
    details: "Its value differs from what is written, and checkers read what is written.",
    remedy: "Write the characters themselves.",
    example: `
      def wait(delay: "\\x69nt") -> None: ...  # error
    `,
  },
  "raw-string-type-annotation": {
    level: "error",
    summary: "An annotation is a raw string.",
    details: "Only plain strings can hold a type.",
    remedy: "Remove the `r`.",
    example: `
      def wait(delay: r"float") -> None: ...  # error
    `,
  },
  "implicit-string-concatenation-in-annotation": {
    level: "error",
    summary: "An annotation is made of several strings in a row.",
    details: "Checkers need it in one piece.",
    remedy: "Join the strings. For a long type, use triple quotes.",
    example: `
      def merge(rows: "list[" "str]") -> None: ...  # error
    `,
  },
  "cyclic-type-alias-definition": {
    level: "error",
    summary: "A type alias stands for itself, with no container in between.",
    details: "Expanding it never arrives at a type.",
    remedy: "Remove the reference, or move it inside type arguments, as in `type Tree = list[Tree]`.",
    example: `
      type Amount = Amount  # error
    `,
  },
  "invalid-type-alias-type": {
    level: "error",
    summary: "`TypeAliasType` is called in a way that checkers cannot follow.",
    details: "Checkers read the call without running it.",
    remedy: "Assign the call to a plain name, and pass that name as a string literal and then the type.",
    example: `
      from typing import TypeAliasType

      Ids = TypeAliasType(7, list[int])  # error
    `,
  },
  "mismatched-type-alias-name": {
    level: "warn",
    summary: "The name given to `TypeAliasType` is not that of the variable.",
    details: "Messages and `repr` would show a name that the code does not have.",
    remedy: "Pass the variable's name.",
    example: `
      from typing import TypeAliasType

      Ids = TypeAliasType("Keys", list[int])  # error
    `,
  },
  "invalid-newtype": {
    level: "error",
    summary: "`NewType` is called in a way that checkers cannot follow, or with an unsuitable base.",
    details: "The base has to be a class or another new type: not a union, a protocol or a literal.",
    remedy: "Assign the call to a plain name, and pass that name and one class. For a union, use an alias.",
    example: `
      from typing import NewType

      UserId = NewType("UserId", int | str)  # error
    `,
  },
  "mismatched-newtype-name": {
    level: "warn",
    summary: "The name given to `NewType` is not that of the variable.",
    details:
      "Messages and `repr` would show a name that the code does not have. It is usually left over from a copied line.",
    remedy: "Pass the variable's name.",
    example: `
      from typing import NewType

      OrderId = NewType("UserId", int)  # error
    `,
  },
  "mismatched-sentinel-name": {
    level: "ignore",
    summary: "The name given to a sentinel is not that of the variable.",
    details: "`repr` shows the given name, and `pickle` looks the sentinel up by it.",
    remedy: "Pass the variable's name.",
    example: `
      from typing_extensions import Sentinel

      UNSET = Sentinel("MISSING")  # error
    `,
  },
} satisfies RuleFamily;
