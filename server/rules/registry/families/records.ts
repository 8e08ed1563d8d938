// Rules about dataclasses, named tuples and enums.

import type { RuleFamily } from "../declaration.js";

export const RECORD_RULES = {
  "invalid-dataclass": {
    level: "error",
    summary: "`@dataclass` is applied to a class that cannot be one, or with options that contradict each other.",
    details:
      "Enums, protocols, named tuples and typed dictionaries treat their fields in their own ways. Contradictory options make the decorator raise an exception.",
    remedy: "Remove the decorator from such a class, or drop one of the options that conflict.",
    example: `
      from dataclasses import dataclass
      from typing import NamedTuple

      @dataclass
      class Pair(NamedTuple):  # error
          left: int
    `,
  },
  "invalid-dataclass-field-order": {
    level: "error",
    summary: "A dataclass field without a default comes after one that has a default.",
    details: "No `__init__` can have such parameters, so the decorator raises `TypeError`.",
    remedy: "Reorder the fields, or make the later one keyword-only.",
    example: `
      from dataclasses import dataclass

      @dataclass
      class Server:
          port: int = 80
          host: str  # error
    `,
  },
  "duplicate-kw-only": {
    level: "error",
    summary: "A dataclass has more than one `KW_ONLY` marker.",
    details: "The first already covers every field after it, and the decorator raises `TypeError` for a second.",
    remedy: "Keep only the first marker.",
    example: `
      from dataclasses import KW_ONLY, dataclass

      @dataclass
      class Query:  # error
          _: KW_ONLY
          limit: int
          _again: KW_ONLY
          offset: int
    `,
  },
  "invalid-dataclass-override": {
    level: "error",
    summary: "A frozen dataclass defines `__setattr__` or `__delattr__`.",
    details: "Freezing works by generating those methods, so the decorator raises `TypeError`.",
    remedy: "Remove the method, or the option that generates it.",
    example: `
      from dataclasses import dataclass

      @dataclass(frozen=True)
      class Money:
          def __delattr__(self, name: str) -> None: ...  # error
    `,
  },
  "invalid-dataclass-post-init": {
    level: "error",
    summary: "`__post_init__` does not accept the dataclass's `InitVar` fields.",
    details: "The generated `__init__` passes each of them, in order.",
    remedy: "Give `__post_init__` one parameter for each `InitVar` field, inherited ones first.",
    example: `
      from dataclasses import InitVar, dataclass

      @dataclass
      class Account:
          password: InitVar[str]

          def __post_init__(self) -> None: ...  # error
    `,
  },
  "invalid-frozen-dataclass-subclass": {
    level: "error",
    summary: "A frozen dataclass inherits from one that is not frozen, or the other way round.",
    details: "The decorator raises `TypeError`.",
    remedy: "Give both classes the same `frozen` option.",
    example: `
      from dataclasses import dataclass

      @dataclass(frozen=True)
      class Point: ...

      @dataclass
      class Cursor(Point): ...  # error
    `,
  },
  "subclass-of-dataclass-with-order": {
    level: "warn",
    summary: "A class inherits from a dataclass with `order=True`.",
    details:
      "The generated comparisons accept only the very same class, so comparing a base with a subclass raises `TypeError` although the types allow it.",
    remedy: "Drop `order=True`, and write `__lt__` with `functools.total_ordering`.",
    example: `
      from dataclasses import dataclass

      @dataclass(order=True)
      class Task:
          priority: int

      class Chore(Task): ...  # error
    `,
  },
  "invalid-named-tuple": {
    level: "error",
    summary: "A named tuple is defined in a way that Python rejects.",
    details:
      "Its fields cannot start with an underscore, those with defaults must come last, and its only other base can be `Generic`.",
    remedy: "Rename or reorder the fields, and move other bases to a subclass. A dataclass has fewer such limits.",
    example: `
      from typing import NamedTuple

      class Row(NamedTuple):
          _id: int  # error
    `,
  },
  "invalid-named-tuple-override": {
    level: "warn",
    summary: "A subclass of a named tuple defines a member with the name of a field.",
    details: "The attribute then gives the new value, while indexing and unpacking still give the old one.",
    remedy: "Give the member another name. To change a default, define a new named tuple.",
    example: `
      from typing import NamedTuple

      class Size(NamedTuple):
          width: int

      class Icon(Size):
          width = 16  # error
    `,
  },
  "super-call-in-named-tuple-method": {
    level: "error",
    summary: "A method of a `NamedTuple` class calls `super()`.",
    details:
      "The class is built anew from its body, which leaves `super()` without its class. Python raises an exception.",
    remedy: "Call the method through `tuple`, or move it to a subclass of the named tuple.",
    example: `
      from typing import NamedTuple

      class Span(NamedTuple):
          start: int

          def describe(self) -> str:
              return super().__repr__()  # error
    `,
  },
  "mismatched-namedtuple-name": {
    level: "ignore",
    summary: "The name given to `namedtuple` or `NamedTuple` is not that of the variable.",
    details: "`repr` shows the given name, and `pickle` looks the class up by it.",
    remedy: "Pass the variable's name.",
    example: `
      from collections import namedtuple

      Point = namedtuple("Coordinates", ["x", "y"])  # error
    `,
  },
  "invalid-enum-member-annotation": {
    level: "warn",
    summary: "An enum member has a type annotation.",
    details: "The type of a member is the enum itself, so the annotation misleads.",
    remedy: "Remove the annotation. To declare the type of the values, annotate `_value_`.",
    example: `
      from enum import Enum

      class Suit(Enum):
          HEARTS: int = 1  # error
    `,
  },
  "invalid-generic-enum": {
    level: "error",
    summary: "An enum has type parameters.",
    details:
      "Its members are made once, with the class, and indexing the class looks up a member. Nothing could give the parameters a value.",
    remedy: "Remove the type parameters.",
    example: `
      from enum import Enum

      class Unit[T](Enum):  # error
          METRE = 1
    `,
  },
  "mismatched-enum-name": {
    level: "ignore",
    summary: "The name given in a call that makes an enum is not that of the variable.",
    details: "`repr` shows the given name, and `pickle` looks the class up by it.",
    remedy: "Pass the variable's name.",
    example: `
      from enum import Enum

      Suit = Enum("Card", ["HEARTS", "SPADES"])  # error
    `,
  },
} satisfies RuleFamily;
