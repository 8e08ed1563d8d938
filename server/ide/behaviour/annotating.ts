// Where an annotation can be added without changing what the program does, or what the checker accepts.

import type { AssignmentDefinition, FunctionDefinition, Scope } from "../../binder/model.js";
import { DefinitionKind, isSoleTarget, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import {
  bodyNames,
  classDefinitionOf,
  classFlags,
  declaresInstanceAttribute,
  definitionType,
  functionDefinitionOf,
  Inference,
  inferExpression,
  lookupMember,
  metaclassInstanceOf,
  mroClasses,
  ownMemberDefinitions,
  synthesizedMemberNames,
} from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import { Origin } from "../../project/model.js";
import type { Decorator, Node } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { TypeKind } from "../../types/base.js";
import { ownInstance } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { isInstanceOf, KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isAssignable, isEquivalent } from "../../types/relations/relate.js";
import { finalName, siteAt } from "../cursor/site.js";
import { occurrencesOf } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { identityOfType } from "../navigation/targets.js";
import { inspectorOf } from "./decorators.js";

/** In these classes an annotation makes a field, or unmakes a member. */
function readsAnnotations(cls: PyClass): boolean {
  const special =
    ClassFlags.Enum | ClassFlags.NamedTuple | ClassFlags.Protocol | ClassFlags.TypedDict | ClassFlags.DynamicBase;
  const isInspected = (each: PyClass) => {
    const definition = classDefinitionOf(each);
    const isHooked = each !== cls && each.known !== KnownClass.Object && bodyNames(each).has("__init_subclass__");
    return isHooked || (definition !== null && !each.identity.file.isStub && inspectorOf(definition) !== null);
  };
  const metaclass = metaclassInstanceOf(cls);
  const isPlain = isInstanceOf(metaclass, KnownClass.Type) || isInstanceOf(metaclass, KnownClass.ABCMeta);
  return (
    (classFlags(cls) & special) !== 0 ||
    !isPlain ||
    synthesizedMemberNames(cls).length > 0 ||
    mroClasses(cls).some(isInspected)
  );
}

/** Whether declaring the variable with this type changes what the checker accepts nowhere. */
export function canDeclare(definition: AssignmentDefinition, type: Type): boolean {
  const { scope, place, target } = definition;
  if (!isSoleTarget(definition) || place === null) return false;
  if (target.kind === NodeKind.Name && scope.kind !== ScopeKind.Class) {
    const isPrivate =
      (place.flags & PlaceFlags.Local) !== 0 && (place.flags & (PlaceFlags.Shared | PlaceFlags.Declared)) === 0;
    return (
      isPrivate &&
      place.definitions[0] === definition &&
      place.definitions.every((each) => isAssignable(definitionType(each), type))
    );
  }
  const owner =
    target.kind === NodeKind.Name
      ? scope.identity
      : declaresInstanceAttribute(scope, target)
        ? scope.identity.parent
        : null;
  if (owner === null) return false;
  const cls = classWithIdentity(owner);
  const name = nameOfDefinition(definition);
  const [first, ...others] = mroClasses(cls).flatMap((each) => ownMemberDefinitions(each, name));
  const held = lookupMember(ownInstance(cls), name)?.type;
  const isAlone =
    first === definition &&
    others.every((each) => each.kind !== DefinitionKind.Annotated && each.scope.identity.parent === owner);
  return (
    isAlone &&
    held !== undefined &&
    isEquivalent(held, type) &&
    !(target.kind === NodeKind.Name && readsAnnotations(cls))
  );
}

/** A framework may read the annotations of a function that it is given, as well as of one that it decorates. */
function isHandedToLibrary({ scope, node }: FunctionDefinition): boolean {
  const { file } = scope.unit;
  return occurrencesOf(file.text(), node.name.name).some((offset) => {
    if (offset === node.name.start || file.text()[offset + node.name.name.length] === "(") return false;
    const use = siteAt(file, offset);
    const call = use.parent?.node.kind === NodeKind.Keyword ? use.parent.parent : use.parent;
    if (use.node.kind !== NodeKind.Name || call?.node.kind !== NodeKind.Call) return false;
    return identityOfType(typeAt(call.child(call.node.callee)))?.file.origin === Origin.SitePackages;
  });
}

const COPIES_METADATA = /^(?:wraps|update_wrapper|cast)$/;

/** Whether a decorator of the project does nothing with a function but call it, name it and wrap it. */
function merelyWraps(scope: Scope, { value }: Decorator): boolean {
  const decorator = inferExpression(Inference.silent(scope), value);
  const fn =
    decorator.kind === TypeKind.Function && !isLibrary(decorator.identity.file.origin) ? decorator.identity : null;
  const parameter = fn && functionDefinitionOf(fn)?.node.parameters[0]?.name.name;
  const body = fn && scopeWithIdentity(fn)?.node;
  if (!parameter || !body || fn.file.isStub) return false;
  const wrappers = new Set([parameter]);
  const escapes = (node: Node, parent: Node): boolean => {
    if (node.kind === NodeKind.FunctionDef) wrappers.add(node.name.name);
    if (node.kind === NodeKind.Name && wrappers.has(node.name)) {
      if (parent.kind === NodeKind.Attribute) return !/^__(?:name|qualname|doc|module)__$/.test(parent.attribute.name);
      if (parent.kind === NodeKind.Call)
        return parent.callee !== node && !COPIES_METADATA.test(finalName(parent.callee) ?? "");
      return parent.kind !== NodeKind.Return;
    }
    let isFound = false;
    forEachChild(node, (child) => {
      isFound ||= escapes(child, node);
    });
    return isFound;
  };
  return !escapes(body, body);
}

export function areAnnotationsRead(definition: FunctionDefinition): boolean {
  return (
    inspectorOf(definition, (each) => merelyWraps(definition.scope, each)) !== null || isHandedToLibrary(definition)
  );
}
