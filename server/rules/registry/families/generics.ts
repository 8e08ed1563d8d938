// Rules about type variables and generic classes.

import type { RuleFamily } from "../declaration.js";

export const GENERIC_RULES = {
  "invalid-type-arguments": {
    level: "error",
    summary:
      "A generic type is given the wrong number of type arguments, or one outside a parameter's bound or constraints.",
    details: "The code of the generic type was checked only for the arguments that it declares.",
    remedy:
      "Give one argument for each type parameter without a default, within that parameter's bound or constraints.",
    example: `
      class Counter[T: int]: ...

      words: Counter[str]  # error
    `,
  },
  "missing-type-argument": {
    level: "ignore",
    summary: "A generic type is used in an annotation without type arguments.",
    details: "They are taken to be unknown, so whatever comes out of the value is not checked.",
    remedy: "Give the arguments, as in `list[float]`. Write `Any` for one that really can be anything.",
    example: `
      def total(prices: list) -> None: ...  # error
    `,
  },
  "invalid-generic-class": {
    level: "error",
    summary: "A generic class is declared in a contradictory way.",
    details:
      "It may mix the two syntaxes for type parameters, leave a variable out of `Generic[...]`, or inherit from one class with two sets of arguments.",
    remedy:
      "Declare all type parameters in one place, and give each base one set of arguments. If a use breaks a declared variance, make the variable invariant.",
    example: `
      from typing import Generic, TypeVar

      V = TypeVar("V")

      class Registry[K](Generic[V]): ...  # error
    `,
  },
  "unbound-type-variable": {
    level: "error",
    summary: "A type variable is used outside any function, class or alias that it belongs to.",
    details: "Nothing could ever give it a value there.",
    remedy: "Use a concrete type, or add the variable to the enclosing function's signature or class's parameters.",
    example: `
      from typing import TypeVar

      T = TypeVar("T")

      pending: list[T] = []  # error
    `,
  },
  "shadowed-type-variable": {
    level: "error",
    summary: "A nested function or class declares a type variable that an enclosing one has already.",
    details: "The two look the same and are unrelated.",
    remedy: "Use the outer one, or another name.",
    example: `
      class Stack[T]:
          def push[T](self, item: T) -> list[T]:  # error
              return [item]
    `,
  },
  "invalid-init-type-variable": {
    level: "error",
    summary: "The annotation of `self` in `__init__` uses a type variable of the class.",
    details: "That annotation decides the class's type arguments, so it cannot depend on them.",
    remedy: "Give the method its own type variables.",
    example: `
      class Box[T]:
          def __init__(self: "Box[list[T]]") -> None: ...  # error
    `,
  },
  "invalid-legacy-type-variable": {
    level: "error",
    summary:
      "`TypeVar` or `TypeVarTuple` is called in a way that checkers cannot follow, or with options that conflict.",
    details: "Checkers read the call without running it.",
    remedy:
      "Assign the call straight to a plain name, and give it literal options that agree. From Python 3.12, write `[T]` on the definition instead.",
    example: `
      from typing import TypeVar

      T = TypeVar("T", covariant=True, contravariant=True)  # error
    `,
  },
  "invalid-paramspec": {
    level: "error",
    summary: "A `ParamSpec` is defined or used in a way that is not allowed.",
    details:
      "It stands for a whole list of parameters. Its `args` and `kwargs` can be used only together, on `*args` and `**kwargs`.",
    remedy: "Write `*args: P.args, **kwargs: P.kwargs`, and use `P` itself only where a list of parameters can stand.",
    example: `
      from collections.abc import Callable

      def call[**P](function: Callable[P, None], *args: P.args) -> None: ...  # error
    `,
  },
  "invalid-type-variable-bound": {
    level: "error",
    summary: "The bound of a type variable contains another type variable.",
    details: "A bound has to be a concrete type.",
    remedy: "Put `Any` or a concrete type in the bound, or use the inner variable directly, as in `items: list[T]`.",
    example: `
      def extend[T, L: list[T]](items: L, item: T) -> None: ...  # error
    `,
  },
  "invalid-type-variable-constraints": {
    level: "error",
    summary: "A type variable has fewer than two constraints, or one that contains another type variable.",
    details: "Constraints are concrete alternatives.",
    remedy: "List two or more concrete types. For a single upper limit, use a bound.",
    example: `
      def join[S: (str,)](left: S, right: S) -> None: ...  # error
    `,
  },
  "invalid-type-variable-default": {
    level: "error",
    summary: "The default of a type variable lies outside its bound or constraints.",
    details: "Leaving the argument out would then give a type that could not be written.",
    remedy: "Choose a default that fits the bound, or that is one of the constraints.",
    example: `
      class Gauge[N: float = str]: ...  # error
    `,
  },
  "mismatched-typevar-name": {
    level: "warn",
    summary: "The name given to `TypeVar` is not that of the variable.",
    details: "The typing specification requires the two to agree. It is usually left over from a copied line.",
    remedy: "Pass the variable's name.",
    example: `
      from typing import TypeVar

      Value = TypeVar("Key")  # error
    `,
  },
  "mismatched-paramspec-name": {
    level: "warn",
    summary: "The name given to `ParamSpec` is not that of the variable.",
    details: "The typing specification requires the two to agree.",
    remedy: "Pass the variable's name.",
    example: `
      from typing import ParamSpec

      Params = ParamSpec("P")  # error
    `,
  },
  "mismatched-typevartuple-name": {
    level: "warn",
    summary: "The name given to `TypeVarTuple` is not that of the variable.",
    details: "The typing specification requires the two to agree.",
    remedy: "Pass the variable's name.",
    example: `
      from typing import TypeVarTuple

      Shape = TypeVarTuple("Ts")  # error
    `,
  },
} satisfies RuleFamily;
