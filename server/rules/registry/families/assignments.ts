// Rules about assignments and attributes.

import type { RuleFamily } from "../declaration.js";

export const ASSIGNMENT_RULES = {
  "invalid-assignment": {
    level: "error",
    summary: "A value is assigned to a target whose declared type it does not fit.",
    details:
      "Everything that reads the variable, attribute or item relies on that type. Assigning to something final or read-only is reported too.",
    remedy: "Convert the value, or widen the declared type. For a value that means something else, use a new name.",
    example: `
      retries: int = "three"  # error
    `,
  },
  "unsound-assignment": {
    level: "ignore",
    summary: "A value fits a variable's declared type only because part of its own type is `Any` or unknown.",
    details:
      "Nothing has verified that the value is what the declaration promises. Turn this on to find where untyped data enters typed code.",
    remedy: "Check the value with `isinstance`, annotate where it comes from, or use `cast`.",
    example: `
      import json

      limit: int = json.loads("10")  # error
    `,
  },
  "missing-attribute": {
    level: "error",
    summary: "An object has no attribute of this name.",
    details:
      "Using it raises `AttributeError`. If only some members of a union lack it, the rule is `missing-union-attribute`.",
    remedy:
      "Correct the name, or declare the attribute in the class. If only a subclass has it, test for that with `isinstance`.",
    example: `
      def shout(text: str) -> str:
          return text.uppercase()  # error
    `,
  },
  "missing-union-attribute": {
    level: "error",
    summary: "Some members of a union lack an attribute that others have.",
    details: "Most often the value may be `None`.",
    remedy: "Rule those members out first, with `is not None` or `isinstance`.",
    example: `
      def shout(text: str | None) -> str:
          return text.upper()  # error
    `,
  },
  "misspelled-name": {
    level: "warn",
    summary: "An attribute or a keyword that nothing defines is one slip away from a name that exists.",
    details:
      "This is for values whose type is not known. The name is looked for in all of the project, the packages that it imports and the standard library. Nothing is reported on a value that comes from a missing module, or from an object that makes its attributes up.",
    remedy:
      "Correct the name. If it is right, annotate the value, or write the name anywhere in the project, even in a comment.",
    example: `
      def add(basket, item):
          basket.apend(item)  # error
    `,
  },
  "possibly-missing-attribute": {
    level: "ignore",
    summary: "An attribute is used that its class or module defines only on some paths.",
    details: "On the other paths, using it raises `AttributeError`.",
    remedy: "Give the attribute a value on every path, or test for it with `hasattr`.",
    example: `
      import os

      class Config:
          if os.getenv("DEBUG"):
              log_level = 10

      Config.log_level  # error
    `,
  },
  "missing-slot": {
    level: "error",
    summary: "An attribute is assigned that the class declares but leaves out of `__slots__`.",
    details: "Such instances have no `__dict__`, so the value has nowhere to go and Python raises `AttributeError`.",
    remedy: "Add the name to `__slots__`.",
    example: `
      class Pixel:
          __slots__ = ("x",)
          x: int
          y: int

      def move(pixel: Pixel) -> None:
          pixel.y = 0  # error
    `,
  },
  "invalid-attribute-access": {
    level: "error",
    summary: "A class variable is assigned through an instance, or an instance attribute through the class.",
    details:
      "The first hides the shared value instead of changing it. The second sets a value that instances will hide.",
    remedy: "Assign a class variable through the class, and an instance attribute through an instance.",
    example: `
      from typing import ClassVar

      class Job:
          started: ClassVar[int] = 0

      Job().started = 1  # error
    `,
  },
  "final-without-value": {
    level: "error",
    summary: "A name is declared `Final` and never given a value.",
    details: "No other code is allowed to assign it, so it can never be read.",
    remedy: "Give the value in the declaration or, for an instance attribute, in `__init__`.",
    example: `
      from typing import Final

      MAX_DEPTH: Final[int]  # error
    `,
  },
  "redundant-final-classvar": {
    level: "warn",
    summary: "An attribute is declared both `ClassVar` and `Final`.",
    details: "Outside dataclasses, a `Final` attribute with a value in the class body is a class variable already.",
    remedy: "Keep only `Final`.",
    example: `
      from typing import ClassVar, Final

      class Protocol:
          VERSION: ClassVar[Final[int]] = 2  # error
    `,
  },
} satisfies RuleFamily;
