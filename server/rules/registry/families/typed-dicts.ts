// Rules about typed dictionaries.

import type { RuleFamily } from "../declaration.js";

export const TYPED_DICT_RULES = {
  "invalid-typed-dict-key": {
    level: "error",
    summary: "A typed dictionary is indexed with a key that it does not declare.",
    details: "Reading it raises `KeyError`, and writing it adds an item that no other code expects.",
    remedy: "Correct the key, or declare it, with `NotRequired` if it may be absent.",
    example: `
      from typing import TypedDict

      class Song(TypedDict):
          title: str

      def show(song: Song) -> None:
          print(song["titel"])  # error
    `,
  },
  "non-literal-typed-dict-key": {
    level: "error",
    summary: "A typed dictionary is indexed with a string whose value is not known.",
    details: "Neither that the key exists nor the type of its value can be told.",
    remedy: "Give the key a `Literal` type, or make it `Final`.",
    example: `
      from typing import TypedDict

      class Song(TypedDict):
          title: str

      def show(song: Song, key: str) -> None:
          print(song[key])  # error
    `,
  },
  "missing-typed-dict-key": {
    level: "error",
    summary: "A typed dictionary is made without one of its required keys.",
    details: "Other code reads that key without asking first.",
    remedy: "Give the key a value, or mark it `NotRequired` if it may be absent.",
    example: `
      from typing import TypedDict

      class Song(TypedDict):
          title: str
          year: int

      song: Song = {"title": "Nocturne"}  # error
    `,
  },
  "unknown-typed-dict-constructor-key": {
    level: "error",
    summary: "A typed dictionary is made with a key that it does not declare.",
    details: "No checked code can read the item, so the key is probably misspelt.",
    remedy: "Correct the key, or declare it.",
    example: `
      from typing import TypedDict

      class Song(TypedDict, total=False):
          title: str

      song: Song = {"name": "Nocturne"}  # error
    `,
  },
  "invalid-typed-dict-field": {
    level: "error",
    summary: "A field of a typed dictionary conflicts with an inherited one.",
    details:
      "A subclass has to be usable as its base, so it cannot change the type of a writable field, or whether it is required.",
    remedy: "Keep the inherited declaration, or mark the base's field `ReadOnly` so that it can be narrowed.",
    example: `
      from typing import TypedDict

      class Event(TypedDict):
          time: int

      class Meeting(Event):
          time: str  # error
    `,
  },
  "invalid-typed-dict-header": {
    level: "error",
    summary: "The `class` line of a typed dictionary has a base or an option that is not allowed.",
    details:
      "Its bases can be only other typed dictionaries and `Generic`, and its options only `total`, `closed` and `extra_items`.",
    remedy: "Remove that base or option.",
    example: `
      from typing import TypedDict

      class Audited: ...

      class Song(TypedDict, Audited):  # error
          title: str
    `,
  },
  "invalid-typed-dict-statement": {
    level: "error",
    summary: "The body of a typed dictionary holds something other than declarations of keys.",
    details: "Its instances are plain dictionaries, which get neither methods nor default values from the class.",
    remedy: "Move defaults and methods into functions, or use a dataclass.",
    example: `
      from typing import TypedDict

      class Song(TypedDict):
          year: int = 1900  # error
    `,
  },
  "mismatched-typeddict-name": {
    level: "warn",
    summary: "The name given in a call to `TypedDict` is not that of the variable.",
    details: "Messages and `repr` would show a name that the code does not have.",
    remedy: "Pass the variable's name.",
    example: `
      from typing import TypedDict

      Song = TypedDict("Track", {"title": str})  # error
    `,
  },
} satisfies RuleFamily;
