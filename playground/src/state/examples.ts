// The projects to start from. The first is what a new visitor sees. Each comment names a mistake that is reported.

import type { Project } from "./project.js";

export interface Example {
  readonly title: string;
  readonly project: Project;
}

const SETTINGS = `# The project's settings. The pickers above override them.

[rules]
# possibly-unresolved-reference = "warn"
`;

function example(title: string, texts: Record<string, string>): Example {
  const files = Object.entries({ "tyto.toml": SETTINGS, ...texts }).map(([name, text]) => ({ name, text }));
  const [settings, ...sources] = files;
  return { title, project: { files: [...sources, settings], active: sources[0].name, python: null, preset: null } };
}

export const EXAMPLES: readonly Example[] = [
  example("Bugs without annotations", {
    "main.py": `"""No annotations, and four bugs. Edit anything: it is checked as you type."""


def find_user(users, name):
    for user in users:
        if user == name:
            return f"Dear {name}"
    return None


def resize(width, height):
    return f"{width} by {height}"


def greet(users, log, width, height):
    log.apend("greeting")  # a slip, on a value of unknown type
    banner = resize(height, width)  # the wrong way round
    user = find_user(users, "ada")
    print(user.upper())  # there may be no such user
    print("%s in %s" % (banner,))  # one value short
`,
  }),
  example("Well typed, and still wrong", {
    "main.py": `from dataclasses import dataclass, field
from enum import Enum


class Suit(Enum):
    HEARTS = "hearts"
    SPADES = "spades"


@dataclass
class Hand:
    cards: list[int] = []  # Python refuses this default
    scores: dict[str, int] = field(default_factory=dict)

    def score(self, seat: int) -> int | None:
        self.cards.sort  # never called
        return self.scores.get(seat)  # no key is an int


class Table:
    def __init__(self, side: int) -> None:
        self.area = self.side**2  # not assigned yet
        self.side = side


trump = Suit["hearts"]  # that is its value, not its name
seen = {[0, 0]}  # a list cannot be hashed
`,
  }),
  example("Several files", {
    "main.py": `from shop.orders import Order, total

orders = [Order("tea", 3.5), Order("scone", 2.0, quantity=2)]
cheapest = min(orders, key=lambda order: order.price)

print(total(orders), cheapest.item)
print(total(cheapest))  # one order, not several
`,
    "shop/orders.py": `from collections.abc import Iterable
from dataclasses import dataclass


@dataclass
class Order:
    item: str
    price: float
    quantity: int = 1


def total(orders: Iterable[Order]):
    """What the orders cost together."""
    return sum(order.price * order.quantity for order in orders)
`,
  }),
  example("Narrowing and generics", {
    "main.py": `from collections.abc import Callable
from typing import Literal, assert_never, reveal_type

type Shape = Literal["circle", "square", "star"]


def corners(shape: Shape) -> int:
    match shape:
        case "circle":
            return 0
        case "square":
            return 4
        case _:
            assert_never(shape)  # a star is left over


def twice[T](step: Callable[[T], T], start: T) -> T:
    return step(step(start))


reveal_type(twice(str.upper, input()))
`,
  }),
  example("Empty", { "main.py": "" }),
];
