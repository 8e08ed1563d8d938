// Rules about the definitions of classes: bases, metaclasses, abstract methods and `super`.

import type { RuleFamily } from "../declaration.js";

export const CLASS_RULES = {
  "invalid-base": {
    level: "error",
    summary: "A class inherits from something that cannot be a base.",
    details: "A base must be a class or have `__mro_entries__`. Otherwise the `class` statement raises `TypeError`.",
    remedy: "Inherit from a class. If the base is an instance, its class was probably meant.",
    example: `
      class Celsius(273.15): ...  # error
    `,
  },
  "unsupported-base": {
    level: "warn",
    summary: "A base may be valid, but is not one class that the checker can identify.",
    details:
      "With a union of classes, for one, there is no single order of inheritance, so inherited members are unknown.",
    remedy:
      "Inherit from one class, and hold the part that varies in an attribute. Or name one base under `if TYPE_CHECKING`.",
    example: `
      import os

      class Local: ...
      class Remote: ...

      Backend = Remote if os.getenv("HOST") else Local

      class Storage(Backend): ...  # error
    `,
  },
  "unsupported-dynamic-base": {
    level: "ignore",
    summary: "A class made by calling `type` has a base that is not one class that the checker can identify.",
    details:
      "Its inherited members are then unknown. The rule is off by default, since varying bases are the usual reason for such a call.",
    remedy: "Name the base directly where it is fixed, or annotate the result with the type that callers may rely on.",
    example: `
      class Plugin: ...

      def extend(base: type[Plugin]) -> type:
          return type("Extended", (base,), {})  # error
    `,
  },
  "duplicate-base": {
    level: "error",
    summary: "A class lists the same base twice.",
    details: "The `class` statement raises `TypeError`.",
    remedy: "Remove the repeated base.",
    example: `
      class Named: ...

      class User(Named, Named): ...  # error
    `,
  },
  "inconsistent-mro": {
    level: "error",
    summary: "The bases of a class cannot be put into one order of inheritance.",
    details: "The `class` statement raises `TypeError`.",
    remedy: "List each class before its own bases.",
    example: `
      class Animal: ...
      class Bird(Animal): ...

      class Owl(Animal, Bird): ...  # error
    `,
  },
  "cyclic-class-definition": {
    level: "error",
    summary: "A class is among its own ancestors.",
    details: "Forward references make this possible to write in a stub, but no such class can exist.",
    remedy:
      "Remove one of the bases that form the cycle. If a class takes the name of its base, import the base under another name.",
    example: {
      "main.pyi": `
        class Egg(Hen): ...  # error
        class Hen(Egg): ...  # error
      `,
    },
  },
  "instance-layout-conflict": {
    level: "error",
    summary: "A class has bases whose instances are laid out differently in memory.",
    details:
      "Two built-in types, or two classes with their own `__slots__`, cannot be combined. The `class` statement raises `TypeError`.",
    remedy: "Inherit from one of them and hold the other in an attribute, or give a mixin empty `__slots__`.",
    example: `
      class Reading(int, str): ...  # error
    `,
  },
  "subclass-of-final-class": {
    level: "error",
    summary: "A class inherits from a final class.",
    details:
      "Checkers narrow types on the promise that it has no subclasses. For built-in ones such as `bool`, Python raises `TypeError`.",
    remedy: "Hold an instance in an attribute instead, or remove `@final` if the class is yours.",
    example: `
      class Switch(bool): ...  # error
    `,
  },
  "invalid-metaclass": {
    level: "error",
    summary: "The `metaclass` of a class cannot be called to make a class.",
    details:
      "Python calls it with the name, the bases and the namespace, and the `class` statement fails with that call.",
    remedy: "Name a subclass of `type`, or a function that takes those three arguments.",
    example: `
      class Model(metaclass="ModelMeta"): ...  # error
    `,
  },
  "conflicting-metaclass": {
    level: "error",
    summary: "None of the metaclasses of a class and its bases inherits from all the others.",
    details: "The `class` statement raises `TypeError`.",
    remedy: "Define a metaclass that inherits from each of them, and name it in the class.",
    example: `
      class Registering(type): ...
      class Caching(type): ...
      class Plugin(metaclass=Registering): ...

      class Exporter(Plugin, metaclass=Caching): ...  # error
    `,
  },
  "non-callable-init-subclass": {
    level: "error",
    summary: "A class inherits an `__init_subclass__` that cannot be called.",
    details: "Python calls it for each new subclass, so the `class` statement raises `TypeError`.",
    remedy: "Make `__init_subclass__` a method, or do not inherit from the class.",
    example: `
      class Sealed:
          __init_subclass__ = None

      class Opened(Sealed): ...  # error
    `,
  },
  "invalid-total-ordering": {
    level: "error",
    summary: "A class has `@total_ordering` but no ordering method to derive the others from.",
    details: "The decorator raises `ValueError` without one of `__lt__`, `__le__`, `__gt__` and `__ge__`.",
    remedy: "Define one of those methods, usually `__lt__`.",
    example: `
      from functools import total_ordering

      @total_ordering  # error
      class Version:
          number: int
    `,
  },
  "abstract-class-instantiation": {
    level: "error",
    summary: "A protocol, or a class with abstract methods left, is instantiated.",
    details:
      "Under `ABCMeta` Python raises `TypeError`. Without it, the object lacks behaviour that its type promises.",
    remedy: "Implement the methods that are left, or instantiate a subclass that does.",
    example: `
      from abc import ABC, abstractmethod

      class Shape(ABC):
          @abstractmethod
          def area(self) -> float: ...

      Shape()  # error
    `,
  },
  "abstract-method-call": {
    level: "error",
    summary: "An abstract class method or static method with an empty body is called on its class.",
    details: "Python allows the call, which returns `None` whatever the annotation says.",
    remedy: "Call it on a subclass that implements it.",
    example: `
      from abc import ABC, abstractmethod

      class Codec(ABC):
          @staticmethod
          @abstractmethod
          def suffix() -> str: ...

      Codec.suffix()  # error
    `,
  },
  "abstract-and-final-method": {
    level: "error",
    summary: "A method is both abstract and final.",
    details: "Subclasses then have to override it and must not.",
    remedy: "Remove one of the two decorators.",
    example: `
      from abc import ABC, abstractmethod
      from typing import final

      class Task(ABC):
          @abstractmethod
          @final
          def run(self) -> None: ...  # error
    `,
  },
  "abstract-method-in-final-class": {
    level: "error",
    summary: "A final class has abstract methods left.",
    details: "It cannot be instantiated, and no subclass can complete it.",
    remedy: "Implement the methods, or remove `@final`.",
    example: `
      from collections.abc import Sized
      from typing import final

      @final
      class Basket(Sized): ...  # error
    `,
  },
  "invalid-super-argument": {
    level: "error",
    summary: "The arguments of `super` do not belong together.",
    details:
      "The first must be a class, and the second an instance or a subclass of it. Otherwise Python raises `TypeError`.",
    remedy: "In a method, write `super()` without arguments. Elsewhere, pass the class first and its instance second.",
    example: `
      class Reader: ...

      def parent(text: str) -> None:
          super(Reader, text)  # error
    `,
  },
  "unavailable-implicit-super-arguments": {
    level: "error",
    summary: "`super()` has no arguments, in a place where Python cannot supply them.",
    details:
      "It takes them from the enclosing class and the method's first parameter, and raises `RuntimeError` without either.",
    remedy: "Move the call into a method, or write `super(Class, instance)`.",
    example: `
      def setup(self: object) -> None:
          super().__init__()  # error
    `,
  },
  "invalid-protocol": {
    level: "error",
    summary: "A protocol breaks the rules for protocols, for example by inheriting from an ordinary class.",
    details:
      "A protocol describes structure alone, so all its bases must be protocols. For such a base Python raises `TypeError`.",
    remedy: "Make the base a protocol too, or declare the members that are needed in the protocol itself.",
    example: `
      from typing import Protocol

      class Stream: ...

      class Readable(Stream, Protocol): ...  # error
    `,
  },
  "ambiguous-protocol-member": {
    level: "warn",
    summary: "A protocol assigns an attribute without declaring it.",
    details: "It is then unclear whether the attribute is part of the interface, and with which type.",
    remedy: "Annotate the attribute in the body of the protocol.",
    example: `
      from typing import Protocol

      class Paged(Protocol):
          page_size = 20  # error
    `,
  },
} satisfies RuleFamily;
