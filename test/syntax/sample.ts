// A module that uses most of the grammar, and random edits to it.

import fc from "fast-check";

export const SAMPLE = `"""A sample."""
import os.path as p, sys
from . import (first,
    second as other)

def plain(a, /, b=1, *rest, c: int = 2, **more) -> int:
    total = a + b  # running sum
    for index, (x, *y) in enumerate(rest):
        total += x[index:2, ...] if x else -1
    return call(total,
        key=lambda item: item.size)

    # a trailing comment
class Shelf[T: int = bool](Base, flag=True):
    size: int = 0

    @property
    def label(self):
        def inner(): return f"{self.size!r:>{width}} left" 'x'
        return inner

    async def stream(self):
        async with (lock as held, other):
            yield {key: value async for key, value in pairs if (n := key)}

    def label(self): pass

try:
    def guarded():
        match command.split():
            case [verb, *_] | {"go": verb} if verb: pass
            case Point(0, y=-1 + 2j) as point: del point
except* (A, B) as error:
    raise Failure from error
type Pair[K] = tuple[K, K]
def last():
    while True:
        print(b"\\x00", """two
lines""")
`;

const PIECES = [
  ...["", "", "x", " ", "\n", "\n    ", "\n        ", "\r\n", "\t", "\\\n", "#", "$", "1", "é", ";", "@", "*", "="],
  ...["(", ")", "[", "]", "{", "}", ",", ":", ".", '"', "'", '"""', 'f"{', "f'''", "!", ":="],
  ...[
    "def ",
    "class ",
    "if ",
    "else",
    " yield ",
    "async ",
    "lambda ",
    " for ",
    "return ",
    "match ",
    "case ",
    "import ",
  ],
];

export const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(SAMPLE.length)),
    removed: fc.constantFrom(0, 0, 0, 1, 1, 2, 5, 30),
    inserted: fc.constantFrom(...PIECES),
  }),
  { minLength: 1, maxLength: 5 },
);

export function applyEdit(text, { at, removed, inserted }) {
  return text.slice(0, at) + inserted + text.slice(at + removed);
}
