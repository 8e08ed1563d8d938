import fc from "fast-check";
import { expect, test } from "vitest";
import { moduleIdentity } from "../../server/binder/identity.js";
import { publicSymbol } from "../../server/infer/index.js";
import { withProgram } from "../../server/project/current.js";
import { intersect, negate } from "../../server/types/algebra/intersection.js";
import { unionOf } from "../../server/types/algebra/union.js";
import { ANY, NEVER } from "../../server/types/base.js";
import { showType } from "../../server/types/display/display.js";
import { tupleOf } from "../../server/types/kinds/classes.js";
import { KnownClass, knownInstance } from "../../server/types/known-classes.js";
import { isAssignable, isDisjoint, isEquivalent, isSubtype } from "../../server/types/relations/relate.js";
import { bottomMaterialization, topMaterialization } from "../../server/types/transform/materialize.js";
import { memoryProject } from "../support/project.js";

const ANNOTATIONS = [
  ...["object", "int", "str", "bytes", "None", "Animal", "Dog", "Robot", "Sealed", "type[Animal]", "type[Dog]"],
  ...["Literal[1]", "Literal[2]", 'Literal["a"]', "LiteralString", "list[int]", "tuple[int, ...]"],
  ...["Callable[[Animal], Dog]", "Callable[[Dog], Animal]", "Named", "Pet", "Point", "Point3", "UserId"],
];
const SOURCE = `
from typing import Callable, Literal, NewType, Protocol, TypedDict, final
from typing_extensions import LiteralString
class Animal: ...
class Dog(Animal): ...
class Robot: ...
@final
class Sealed(Animal): ...
class Named(Protocol):
    name: str
class Pet(Dog):
    name: str
class Point(TypedDict):
    x: int
class Point3(Point):
    z: int
UserId = NewType("UserId", int)
${ANNOTATIONS.map((annotation, index) => `v${index}: ${annotation}`).join("\n")}
`;
const file = memoryProject({ "atoms.pyi": SOURCE }).file("atoms.pyi");

function law(name, count, holds, extraAtoms = []) {
  test(name, () =>
    withProgram(file.program, () => {
      const atoms = [
        NEVER,
        ...extraAtoms,
        ...ANNOTATIONS.map((_each, index) => publicSymbol(moduleIdentity(file), `v${index}`).type),
      ];
      const { type } = fc.letrec((tie) => {
        const pair = fc.tuple(tie("type"), tie("type"));
        return {
          type: fc.oneof(
            { maxDepth: 2 },
            fc.constantFrom(...atoms),
            pair.map(unionOf),
            pair.map(([a, b]) => intersect(a, b)),
            fc.constantFrom(...atoms).map(negate),
            pair.map((elements) => tupleOf(elements)),
            tie("type").map((element) => knownInstance(KnownClass.Sequence, [element])),
          ),
        };
      });
      const shown = type.map((value) => ({ value, [fc.toStringMethod]: () => showType(value) }));
      const property = fc.property(fc.array(shown, { minLength: count, maxLength: count }), (types) => {
        expect(holds(...types.map(({ value }) => value))).toBe(true);
      });
      fc.assert(property, { seed: 20, numRuns: 2000 });
    }),
  );
}

law("subtyping is reflexive", 1, (a) => isSubtype(a, a));
law("subtyping is transitive", 3, (a, b, c) => !(isSubtype(a, b) && isSubtype(b, c)) || isSubtype(a, c));
law("a subtype is assignable", 2, (a, b) => !isSubtype(a, b) || isAssignable(a, b), [ANY]);
law("a union is above its members", 2, (a, b) => isSubtype(a, unionOf([a, b])) && isSubtype(b, unionOf([a, b])));
law(
  "a union is the least such type",
  3,
  (a, b, c) => !(isSubtype(a, c) && isSubtype(b, c)) || isSubtype(unionOf([a, b]), c),
);
law("an intersection is below its parts", 2, (a, b) => isSubtype(intersect(a, b), a) && isSubtype(intersect(a, b), b));
law("the order of a union's members does not matter", 3, (a, b, c) =>
  isEquivalent(unionOf([a, b, c]), unionOf([c, a, b])),
);
law("the order of an intersection's parts does not matter", 2, (a, b) =>
  isEquivalent(intersect(a, b), intersect(b, a)),
);
law("disjointness is symmetric", 2, (a, b) => isDisjoint(a, b) === isDisjoint(b, a), [ANY]);
law("disjoint types have an empty intersection", 2, (a, b) => !isDisjoint(a, b) || intersect(a, b) === NEVER);
law("an inhabited subtype is not disjoint", 2, (a, b) => a === NEVER || !isSubtype(a, b) || !isDisjoint(a, b));
law(
  "a gradual type lies between its materializations",
  1,
  (a) => isSubtype(bottomMaterialization(a), topMaterialization(a)) && isAssignable(a, topMaterialization(a)),
  [ANY],
);
