// The type that the context asks of an expression.

import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import {
  declarationFor,
  declaredBy,
  declaredReturnType,
  Inference,
  lookupMember,
  typedDictShape,
} from "../../infer/index.js";
import { type Call, type Expression, NodeKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { unionOf } from "../../types/algebra/union.js";
import { TypeKind } from "../../types/base.js";
import { asBase, resolveAlias, tupleShapeOf } from "../../types/hierarchy.js";
import { membersOf } from "../../types/kinds/sets.js";
import { KnownClass, knownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { gradualValue, substitute } from "../../types/transform/substitute.js";
import { parameterIndexFor, signaturesOfValue } from "./calls.js";
import { definitionAtSite, type Site } from "./site.js";
import { bestTypeAt, typeAt } from "./types.js";

/** The types that an argument may have, over all the signatures that have a place for it. */
export function expectedArgumentType(call: Site<Call>, argument: number | string): Type | null {
  const types = signaturesOfValue(bestTypeAt(call.child(call.node.callee))).flatMap((signature) => {
    const parameter = signature.parameters[parameterIndexFor(signature, argument)];
    if (parameter === undefined || !parameter.isAnnotated) return [];
    return [
      substitute(
        parameter.type,
        signature.typeParameters,
        signature.typeParameters.map((each) => gradualValue(each)),
      ),
    ];
  });
  return types.length === 0 ? null : unionOf(types);
}

function partsOf(type: Type | null, part: (member: Type) => Type | undefined): Type | null {
  const parts = type === null ? [] : membersOf(resolveAlias(type)).flatMap((member) => part(member) ?? []);
  return parts.length === 0 ? null : unionOf(parts);
}

function argumentAs(type: Type, base: KnownClass, index: number): Type | undefined {
  return type.kind === TypeKind.Instance ? asBase(type, knownClass(base))?.args[index] : undefined;
}

function itemType(keyed: Type | null, key: Expression | null): Type | null {
  return partsOf(keyed, (member) => {
    const shape = typedDictShape(member);
    if (shape === null) return argumentAs(member, KnownClass.Mapping, 1);
    return key?.kind === NodeKind.Str ? shape.items.get(key.value)?.type : undefined;
  });
}

function declaredTypeOfTarget(site: Site<Expression>): Type | null {
  const { node, scope } = site;
  if (node.kind === NodeKind.Subscript) return itemType(typeAt(site.child(node.value)), node.index);
  if (node.kind === NodeKind.Attribute) {
    const member = lookupMember(typeAt(site.child(node.value)), node.attribute.name);
    return member?.isDeclared ? member.type : null;
  }
  const definition = definitionAtSite(site);
  return definition && (declarationFor(Inference.silent(scope), definition)?.type ?? null);
}

export function expectedTypeAt(site: Site): Type | null {
  const { node, parent, scope } = site;
  const outer = parent?.node;
  const above = parent?.parent ?? null;
  if (parent === null || outer === undefined || site.isInAnnotation || !isExpression(node)) return null;
  switch (outer.kind) {
    case NodeKind.Call:
      return above && node !== outer.callee ? expectedArgumentType(above.child(outer), outer.args.indexOf(node)) : null;
    case NodeKind.Keyword:
      if (outer.name === null || above?.node.kind !== NodeKind.Call || above.parent === null) return null;
      return expectedArgumentType(above.parent.child(above.node), outer.name.name);
    case NodeKind.AnnotatedAssign: {
      const definition = node === outer.value ? scope.unit.definitionAt(outer.target) : null;
      return definition?.kind === DefinitionKind.Annotated ? declaredBy(definition).type : null;
    }
    case NodeKind.Assign:
      return node === outer.value ? declaredTypeOfTarget(parent.child(outer.targets[0])) : null;
    case NodeKind.Parameter:
      return outer.annotation && above?.node.kind === NodeKind.FunctionDef ? typeAt(parent.child(outer.name)) : null;
    case NodeKind.Return:
      return scope.kind === ScopeKind.Function ? declaredReturnType(scope.identity) : null;
    case NodeKind.Compare:
      return node === outer.comparators[0] && /^(?:[=!]=|is)/.test(outer.operators[0])
        ? typeAt(parent.child(outer.left))
        : null;
    case NodeKind.ValuePattern: {
      const owner = parent.closest(
        (each) => each.node.kind !== NodeKind.ValuePattern && each.node.kind !== NodeKind.OrPattern,
      )?.parent;
      return owner?.node.kind === NodeKind.Match ? typeAt(owner.child(owner.node.subject)) : null;
    }
    case NodeKind.Conditional:
      return node === outer.test ? null : expectedTypeAt(parent);
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.Tuple:
      if (above?.node.kind === NodeKind.Compare && above.node.operators[0].endsWith("in"))
        return typeAt(above.child(above.node.left));
      return partsOf(
        expectedTypeAt(parent),
        (member) =>
          tupleShapeOf(member)?.prefix[outer.elements.indexOf(node)] ?? argumentAs(member, KnownClass.Iterable, 0),
      );
    case NodeKind.DictItem: {
      const whole = above && expectedTypeAt(above);
      return node === outer.value
        ? itemType(whole, outer.key)
        : partsOf(whole, (member) => argumentAs(member, KnownClass.Mapping, 0));
    }
    case NodeKind.Subscript:
      return node === outer.index
        ? partsOf(typeAt(parent.child(outer.value)), (member) => argumentAs(member, KnownClass.Mapping, 0))
        : null;
    default:
      return null;
  }
}
