// Rules about members that replace inherited ones.

import type { RuleFamily } from "../declaration.js";

export const OVERRIDE_RULES = {
  "incompatible-method-override": {
    level: "error",
    summary: "A method cannot be used everywhere that the method it overrides can.",
    details:
      "Code that holds the base class may call it with any argument that the base accepts, and expects the base's return type.",
    remedy:
      "Accept all that the base accepts, return nothing wider, and give new parameters defaults. If subclasses differ in a type, make the base generic in it.",
    example: `
      class Logger:
          def write(self, entry: object) -> None: ...

      class TextLogger(Logger):
          def write(self, entry: str) -> None: ...  # error
    `,
  },
  "lost-keyword-for-regular-parameter": {
    level: "ignore",
    summary: "An override renames a parameter, or makes it positional-only.",
    details: "A call that passes it by keyword works on the base class and fails on the subclass.",
    remedy: "Use the base's name for the parameter, or make it positional-only in the base with `/`.",
    example: `
      class Cache:
          def drop(self, key: str) -> None: ...

      class DiskCache(Cache):
          def drop(self, name: str) -> None: ...  # error
    `,
  },
  "incompatible-attribute-override": {
    level: "error",
    summary:
      "An attribute is redeclared with a type that does not fit the inherited one, or as another kind of variable.",
    details: "Code that holds the base class still reads and writes it as the base declares.",
    remedy: "Keep the inherited type and kind, or make the base generic in that type.",
    example: `
      class Record:
          id: int

      class Document(Record):
          id: str  # error
    `,
  },
  "incompatible-mutable-override": {
    level: "ignore",
    summary: "A writable attribute is redeclared with a narrower type.",
    details: "Code that holds the base class can still store any value of the wider type in it.",
    remedy: "Keep the inherited type, make the base generic in it, or make the base's attribute a read-only property.",
    example: `
      class Node:
          label: str | None

      class Leaf(Node):
          label: str  # error
    `,
  },
  "incompatible-property-override": {
    level: "error",
    summary: "An override of a property, or by one, gives another type or takes away the ability to write.",
    details: "Code that holds the base class still reads and writes it as the base declares.",
    remedy: "Return the inherited type or a narrower one, and add a setter if the base allows writing.",
    example: `
      class File:
          @property
          def size(self) -> int:
              return 0

      class Archive(File):
          @property
          def size(self) -> str:  # error
              return "large"
    `,
  },
  "override-of-final-method": {
    level: "error",
    summary: "A method marked `@final` is overridden.",
    details: "The base class relies on this very implementation being the one that runs.",
    remedy: "Remove the override, or remove `@final` if the base is yours and allows for it.",
    example: `
      from typing import final

      class Session:
          @final
          def close(self) -> None: ...

      class PooledSession(Session):
          def close(self) -> None: ...  # error
    `,
  },
  "override-of-final-variable": {
    level: "error",
    summary: "A class variable declared `Final` is defined again in a subclass.",
    details: "The base class relies on it having one value everywhere.",
    remedy: "Use another name, or declare the base's variable as a `ClassVar`.",
    example: `
      from typing import Final

      class Packet:
          HEADER_SIZE: Final = 8

      class LargePacket(Packet):
          HEADER_SIZE = 16  # error
    `,
  },
  "invalid-explicit-override": {
    level: "error",
    summary: "A method has `@override`, but no base class has a member of that name.",
    details:
      "The name is misspelt, or the base's method has been renamed. Either way this one is not called in its place.",
    remedy: "Use the name that the base has, or remove `@override`.",
    example: `
      from typing import override

      class Handler:
          def handle(self) -> None: ...

      class Retry(Handler):
          @override
          def handel(self) -> None: ...  # error
    `,
  },
  "missing-override-decorator": {
    level: "ignore",
    summary: "A method overrides another without `@override`.",
    details: "With the decorator, renaming the base's method is reported instead of leaving this one unused.",
    remedy: "Add `@override`, from `typing` or, before Python 3.12, `typing_extensions`.",
    example: `
      class Handler:
          def handle(self) -> None: ...

      class Retry(Handler):
          def handle(self) -> None: ...  # error
    `,
  },
} satisfies RuleFamily;
