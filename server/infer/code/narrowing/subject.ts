// Finding the place being narrowed among the operands of a condition.

import type { Place, Scope } from "../../../binder/model.js";
import { placeOfExpression } from "../../../binder/place-of.js";
import type { AnalysisSettings } from "../../../project/model.js";
import { type Attribute, type Expression, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { expandedMembers, filterUnion } from "../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import { resolveAlias, tupleShapeOf } from "../../../types/hierarchy.js";
import { intValueOf, strValueOf } from "../../../types/kinds/literals.js";
import type { Type } from "../../../types/model.js";
import { typeOfPart } from "../../machinery/standalone.js";
import { lookupMember } from "../../values/members/lookup.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { tupleItem } from "../subscripts/sequences.js";

/** One question: what does the condition rooted at `root` say about `place`? */
export class Subject {
  readonly settings: AnalysisSettings;

  constructor(
    readonly scope: Scope,
    readonly root: Expression,
    readonly place: Place,
  ) {
    this.settings = scope.unit.file.settings();
  }

  typeOf(node: Expression): Type {
    return typeOfPart(this.scope, this.root, node);
  }

  /** Whether the value of `node` is the value of the place. */
  is(node: Expression): boolean {
    if (node.kind === NodeKind.Named) return this.is(node.target) || this.is(node.value);
    return placeOfExpression(this.scope, node) === this.place;
  }

  /** Whether `node` is the place, or a tag read from it. */
  owns(node: Expression): boolean {
    return this.is(node) || this.tagIn(node) !== null;
  }

  /** Applies a test of `node` to the place: directly, or by dropping the members whose tag fails it. */
  refine(node: Expression, type: Type, test: (type: Type) => Type): Type {
    if (this.is(node)) return test(type);
    const tag = this.tagIn(node);
    if (tag === null || type.kind === TypeKind.Dynamic) return type;
    const members = expandedMembers(type);
    if (members.length === 1 && members[0].kind === TypeKind.TypeVar) return type;
    const tags = members.map((member) => this.tagType(tag, member));
    // Reading past the end of one of the tuples is an error, after which nothing is certain.
    if (
      tag.kind === NodeKind.Subscript &&
      members.some((member, at) => tags[at] === null && tupleShapeOf(member)?.variadic === null)
    )
      return type;
    let next = 0;
    return filterUnion(type, (member) => {
      const value = tags[members[next] === member ? next++ : members.indexOf(member)] ?? null;
      // A lone class is ruled out only by a literal tag, as the last of a tagged union is.
      if (
        value === null ||
        (members.length === 1 &&
          !expandedMembers(value).every((each) => each.kind === TypeKind.Literal && !each.isPromotable))
      )
        return true;
      return test(value) !== NEVER;
    });
  }

  private tagIn(node: Expression): Attribute | Subscript | null {
    if (node.kind === NodeKind.Named) return this.tagIn(node.value);
    return (node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript) && this.is(node.value) ? node : null;
  }

  private tagType(tag: Attribute | Subscript, member: Type): Type | null {
    if (tag.kind === NodeKind.Attribute) return lookupMember(member, tag.attribute.name)?.type ?? null;
    const index = resolveAlias(this.typeOf(tag.index));
    const [key, position] = [strValueOf(index), intValueOf(index)];
    for (const part of member.kind === TypeKind.Intersection ? member.positive : [member]) {
      const shape = position === null ? null : tupleShapeOf(part);
      const item =
        key !== null ? typedDictShape(part)?.items.get(key)?.type : shape && tupleItem(shape, Number(position));
      if (item) return item;
    }
    return null;
  }
}
