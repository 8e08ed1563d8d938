// Rules about code that fits every signature and still cannot work.

import type { RuleFamily } from "../declaration.js";

export const HAZARD_RULES = {
  "invalid-string-format": {
    level: "error",
    summary: "A format string is malformed, or does not fit the values that it is given.",
    details:
      "Python raises an exception. This covers `%` on `str` and `bytes`, `str.format`, and the specifications in f-strings.",
    remedy:
      "Give each placeholder a value of the kind that it converts. Write `%%`, `{{` and `}}` for the characters themselves.",
    example: `
      def label(name: str) -> str:
          return "%s: %d" % (name,)  # error
    `,
  },
  "unhashable-key": {
    level: "error",
    summary: "A value that cannot be hashed is used as a key of a dictionary or a member of a set.",
    details:
      "Python raises `TypeError`. Lists, sets and dictionaries have no hash, nor have dataclasses that are not frozen, or classes that define only `__eq__`.",
    remedy: "Use a tuple or a `frozenset`, freeze the dataclass, or define `__hash__`.",
    example: `
      visited = {[0, 0]}  # error
    `,
  },
  "key-never-matches": {
    level: "warn",
    summary: "A mapping or a set is searched for a key that cannot equal any that it holds.",
    details:
      "`in` is then always false, and `get` always gives its default. `None`, and a union of which some member can match, are not reported.",
    remedy: "Convert the key to the container's type, or correct the container's annotation.",
    example: `
      def price(prices: dict[str, float], item_id: int) -> float | None:
          return prices.get(item_id)  # error
    `,
  },
  "swapped-arguments": {
    level: "warn",
    summary: "Two arguments are each named like the other's parameter.",
    details:
      "They are most likely in the wrong order. Nothing is reported where a function calls itself, or where the same code makes the call both ways round.",
    remedy: "Swap them. If the order is meant, pass them by keyword.",
    example: `
      def resize(width, height): ...

      def fit(width, height):
          resize(height, width)  # error
    `,
  },
  "argument-unlike-default": {
    level: "warn",
    summary: "A parameter without an annotation is given another kind of value than its default.",
    details:
      "The kinds are strings, numbers and collections. Only positional arguments are checked, and nothing is reported if the function tests the parameter's class or converts it.",
    remedy: "Correct the argument. If the function takes both kinds, annotate the parameter.",
    example: `
      def connect(host, port=5432): ...

      connect(5432, "localhost")  # error
    `,
  },
  "uncalled-function": {
    level: "warn",
    summary: "A statement names a function or a method, and does not call it.",
    details:
      "It does nothing. The first statement of a `try` is left alone, since it may test whether the name exists.",
    remedy: "Add the parentheses.",
    example: `
      def finish(lines: list[str]) -> None:
          lines.sort  # error
    `,
  },
  "unknown-enum-member": {
    level: "error",
    summary: "An enum is indexed with a name that none of its members has.",
    details: "Python raises `KeyError`.",
    remedy: "Correct the name. To find a member by its value, call the enum instead.",
    example: `
      from enum import Enum

      class Suit(Enum):
          HEARTS = "hearts"

      Suit["hearts"]  # error
    `,
  },
  "dataclass-field-on-class": {
    level: "error",
    summary: "A dataclass field without a plain default is read from the class.",
    details: "Only instances have it, so Python raises `AttributeError`.",
    remedy: "Read it from an instance. For the field's description, use `dataclasses.fields`.",
    example: `
      from dataclasses import dataclass

      @dataclass
      class Parcel:
          weight: float

      Parcel.weight  # error
    `,
  },
  "mutable-dataclass-default": {
    level: "error",
    summary: "A dataclass field has a list or another unhashable value as its default.",
    details: "All instances would share it, so the decorator raises `ValueError`.",
    remedy: "Make a new value for each instance, as with `field(default_factory=list)`.",
    example: `
      from dataclasses import dataclass

      @dataclass
      class Basket:
          items: list[str] = []  # error
    `,
  },
  "return-value-in-init": {
    level: "error",
    summary: "`__init__` returns something other than `None`.",
    details: "Calling the class raises `TypeError`.",
    remedy: "Return nothing. To choose the object that the call gives, use `__new__` or a class method.",
    example: `
      class Timer:
          def __init__(self):
              return self  # error
    `,
  },
  "attribute-read-before-assignment": {
    level: "error",
    summary: "`__init__` reads an attribute that it assigns only later.",
    details:
      "Python raises `AttributeError`. Nothing is reported once the instance has been handed to other code, which might assign it.",
    remedy: "Move the assignment up. If subclasses supply the value, give it a default in the class body.",
    example: `
      class Square:
          def __init__(self, side: int) -> None:
              self.area = self.side**2  # error
              self.side = side
    `,
  },
} satisfies RuleFamily;
