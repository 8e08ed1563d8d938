// Manager and query set classes: which query set a manager makes, and the classes that `from_queryset` builds.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import type { Scope } from "../../binder/model.js";
import { identityOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import { Query } from "../../db/query.js";
import {
  bodyMember,
  type ClassRules,
  calleeAt,
  classHit,
  classMadeAt,
  classOfObject,
  classOrBaseOf,
  declaredReturnType,
  Inference,
  inferExpression,
  lineageOf,
  lookupMember,
  memberDefinitions,
  mroClasses,
  ownMemberNames,
  returnedTypes,
  siteOf,
} from "../../infer/index.js";
import { type Call, DETACHED } from "../../syntax/ast.js";
import { unionOf } from "../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { hasClassFlag, instancesOf, nominalFallback, unknownInstance } from "../../types/hierarchy.js";
import { ClassFlags, classLiteral, type Instance, instanceOf, type PyClass } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed, classNamed, isDefinedIn, isNearMiss, lastName } from "../library.js";

export function isManager(cls: PyClass): boolean {
  return ancestorNamed(cls, "django.db.models.manager", "BaseManager") !== null;
}

export function isQuerySet(cls: PyClass): boolean {
  return ancestorNamed(cls, "django.db.models.query", "QuerySet") !== null;
}

interface ManagerRecipe {
  readonly base: PyClass;
  readonly querySet: PyClass;
}

function recipeOf(scope: Scope, node: Call, callee: Type): ManagerRecipe | null {
  if (callee.kind !== TypeKind.BoundMethod || !isDefinedIn(callee.method.identity, "django.db.models")) return null;
  const receiver = classOrBaseOf(callee.receiver);
  const isOfQuerySet = callee.method.identity.name === "as_manager";
  const argument = isOfQuerySet ? undefined : node.args.at(0);
  const base = isOfQuerySet ? classNamed("django.db.models.manager.Manager") : receiver;
  const querySet = argument ? classOfObject(inferExpression(Inference.silent(scope), argument)) : receiver;
  return base && querySet && isQuerySet(querySet) ? { base, querySet } : null;
}

const recipes = new Query(
  "djangoManagerRecipe",
  (cls: PyClass): ManagerRecipe | null => {
    const site = siteOf(cls);
    return site && recipeOf(site.scope, site.node, calleeAt(site));
  },
  { initial: () => null, equals: (a, b) => a?.base === b?.base && a?.querySet === b?.querySet },
);

function recipeOfClass(cls: PyClass): ManagerRecipe | null {
  return cls.identity.kind === IdentityKind.Call ? recipes.get(cls) : null;
}

export function madeManagerBases(cls: PyClass): readonly Type[] | null {
  const recipe = recipeOfClass(cls);
  return recipe && [classLiteral(recipe.base)];
}

/** The class that `Manager.from_queryset(...)` makes, or the instance that `QuerySet.as_manager()` does. */
export function madeManager(cx: Inference, node: Call, callee: Type): Type | null {
  const recipe = node.id === DETACHED ? null : recipeOf(cx.scope, node, callee);
  if (recipe === null) return null;
  const cls = classMadeAt(cx.scope, node, `${recipe.base.name}From${recipe.querySet.name}`);
  return lastName(node.callee) === "as_manager" ? instanceOf(cls) : classLiteral(cls);
}

/** The query set whose methods were copied to the manager. */
function copiedQuerySet(manager: PyClass): PyClass | null {
  return (
    lineageOf(manager)
      .flatMap(({ cls }) => recipeOfClass(cls)?.querySet ?? [])
      .at(0) ?? null
  );
}

function querySetOfOverride(method: Identity): Type {
  const scope = method.file.isStub ? null : scopeWithIdentity(method);
  const type = declaredReturnType(method) ?? (scope === null ? UNKNOWN : unionOf(returnedTypes(scope).returns));
  return nominalFallback(type) ?? UNKNOWN;
}

const madeQuerySets = new Query(
  "djangoQuerySetOfManager",
  (manager: PyClass): Type | null => {
    let isOverridden = false;
    for (const { cls } of lineageOf(manager)) {
      const recipe = recipeOfClass(cls);
      if (recipe !== null) return unknownInstance(recipe.querySet);
      if (isDefinedIn(cls.identity, "django.db")) break;
      const named = bodyMember(cls, "_queryset_class")?.lookup.type;
      if (named !== undefined) return instancesOf(named) ?? UNKNOWN;
      const method = bodyMember(cls, "get_queryset")?.lookup.type;
      if (method === undefined) continue;
      const made = method.kind === TypeKind.Function ? querySetOfOverride(method.identity) : UNKNOWN;
      if (made.kind !== TypeKind.Instance) isOverridden = true;
      else if (!isDefinedIn(made.cls.identity, "django.db")) return made;
    }
    return isOverridden || hasClassFlag(manager, ClassFlags.DynamicBase) ? UNKNOWN : null;
  },
  { initial: () => UNKNOWN },
);

/** The custom query set that a manager's methods give; `Unknown` if it cannot be told, and null for Django's own. */
export function querySetMadeBy(manager: PyClass): Type | null {
  return madeQuerySets.get(manager);
}

function isInternal(name: string): boolean {
  return name.startsWith("_") && !name.startsWith("__");
}

function isStubbed(cls: PyClass): boolean {
  return mroClasses(cls).some(({ identity }) => identity.file.isStub && isDefinedIn(identity, "django"));
}

function missingQueryMember(instance: Instance, name: string): Type | null {
  const { cls } = instance;
  if (name.startsWith("__")) return null;
  // The stubs leave Django's internals out.
  if (isInternal(name))
    return isNearMiss(name, mroClasses(cls).flatMap(ownMemberNames)) && !isStubbed(cls) ? null : UNKNOWN;
  const copied = copiedQuerySet(cls);
  if (copied !== null) return lookupMember(unknownInstance(copied), name)?.type ?? null;
  // With no model to tell, this may well be any of the project's subclasses.
  return isDefinedIn(cls.identity, "django.db") && instance.args[0]?.kind === TypeKind.Dynamic ? UNKNOWN : null;
}

export const QUERY_RULES: ClassRules = {
  instanceMember(instance, name, ordinary) {
    if (ordinary === null) return missingQueryMember(instance, name);
    // In Django's source it starts as `None`, and is set before any query can run.
    return name === "model" && !ordinary.isDeclared ? UNKNOWN : null;
  },
  write: (instance, name) => (isInternal(name) && classHit(instance, name) === null ? { accepts: UNKNOWN } : null),
  memberNames(cls) {
    const copied = copiedQuerySet(cls);
    return copied === null ? [] : mroClasses(copied).flatMap(ownMemberNames);
  },
  memberOrigin(cls, name) {
    const copied = copiedQuerySet(cls);
    const [definition] = copied === null ? [] : memberDefinitions(unknownInstance(copied), name);
    return definition === undefined ? null : identityOfDefinition(definition);
  },
};
