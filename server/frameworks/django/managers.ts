// Managers and query sets as a model has them. A custom one is seldom generic, so a value pairs it with its model.

import { type Definition, DefinitionKind } from "../../binder/model.js";
import { sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import {
  assignedExpression,
  bindSelf,
  bodyNames,
  bodyScopeOf,
  classHit,
  hasUnpackedArguments,
  isLibraryClass,
  keywordValue,
  LookupPolicy,
  lineageOf,
  lookupMember,
  publicSymbol,
  signaturesOfCallable,
} from "../../infer/index.js";
import { type Call, NodeKind } from "../../syntax/ast.js";
import { intersect } from "../../types/algebra/intersection.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { callableOf, signatureWith } from "../../types/kinds/callables.js";
import { ClassFlags, type Instance, type PyClass } from "../../types/kinds/classes.js";
import { synthesizedProtocol } from "../../types/kinds/structures.js";
import { type KnownValue, knownValue, type ValueBehaviour } from "../../types/kinds/values.js";
import { isInstanceOf, KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { classNamed, instanceNamed, instanceWith, isDefinedIn, lastName, writtenString } from "../library.js";
import { isAbstractModel, metaOption } from "./apps.js";
import { isDjangoClass, ownModelFields } from "./fields.js";
import { isManager, isQuerySet, querySetMadeBy } from "./query-sets.js";
import { modelInstance } from "./values.js";

const QUERY_SET = "django.db.models.query.QuerySet";
const MANAGER = "django.db.models.manager.Manager";

/** Its types are the custom class's instance, and the instance of Django's generic class that it acts as. */
const BOUND: ValueBehaviour = {
  name: "django-query",
  fallback: ({ types: [custom] }) => custom,
  display: ({ types: [custom, generic] }) => [
    custom.kind === TypeKind.Instance ? custom.cls.name : custom,
    "[",
    rowsOf(generic)[0] ?? UNKNOWN,
    "]",
  ],
  member: boundMember,
};

/** The model, and for a query set also its rows. */
function rowsOf(generic: Type): readonly Type[] {
  return generic.kind === TypeKind.Instance ? generic.args : NO_TYPES;
}

function bound(custom: Type | null, generic: Type): Type {
  if (custom?.kind !== TypeKind.Instance || generic.kind !== TypeKind.Instance) return custom ?? generic;
  return isDefinedIn(custom.cls.identity, "django.db") ? generic : knownValue(BOUND, [custom, generic]);
}

function boundMember({ types: [custom, generic] }: KnownValue, name: string): Type | null {
  if (custom.kind !== TypeKind.Instance) return null;
  const isOfManager = isManager(custom.cls);
  const querySet = isOfManager ? querySetMadeBy(custom.cls) : custom;
  const [model = UNKNOWN, row = model] = rowsOf(generic);
  const owner = classHit(custom, name)?.owner;
  const isCustom = !!owner && !isLibraryClass(owner) && !isDefinedIn(owner.identity, "django.db");
  const member = (isCustom ? null : lookupMember(generic, name, LookupPolicy.NoGetattr))?.type;
  const isInherited = member !== undefined && member !== UNKNOWN;
  const type = isInherited ? member : lookupMember(custom, name)?.type;
  if (type?.kind !== TypeKind.BoundMethod) return type ?? null;
  const keepingModel = (returns: Type): Type => {
    if (returns.kind !== TypeKind.Instance) return returns;
    if (returns === custom) return bound(custom, generic);
    if (!isQuerySet(returns.cls)) return returns;
    if (isInherited) return bound(querySet, returns);
    const rows = instanceNamed(QUERY_SET, [model, row]);
    return querySet?.kind === TypeKind.Instance && querySet.cls === returns.cls ? bound(querySet, rows) : returns;
  };
  const signatures = signaturesOfCallable(type);
  const mapped = signatures.map((each) => signatureWith(each, { returns: keepingModel(each.returns) }));
  return sameItems(mapped, signatures) ? type : callableOf(mapped);
}

/** As the body itself has it: django-stubs declares a plain `objects`, which would govern the assignments below it. */
function writtenMember(cls: PyClass, name: string): Type | null {
  return bodyNames(cls).has(name) ? (publicSymbol(cls.identity, name)?.type ?? null) : null;
}

function declaredManager(cls: PyClass, name: string): Instance | null {
  const type = writtenMember(cls, name);
  if (type?.kind !== TypeKind.Instance || !isManager(type.cls)) return null;
  return isDefinedIn(cls.identity, "django.db") ? null : type;
}

const managerNames = new Query(
  "djangoManagerNames",
  (cls: PyClass): readonly string[] => {
    const fields = ownModelFields(cls);
    const mayBeManager = (each: Definition) =>
      (each.kind === DefinitionKind.Annotated || assignedExpression(each)?.kind === NodeKind.Call) &&
      !fields.some((field) => field.name === each.place?.name && field.fieldClass !== null);
    const names = (bodyScopeOf(cls)?.definitions ?? []).flatMap(
      (each) => (mayBeManager(each) && each.place?.name) || [],
    );
    return names.filter((name) => declaredManager(cls, name) !== null);
  },
  { initial: () => [], equals: sameItems },
);

function managerClassNamed(model: PyClass, name: string): Type {
  const owner = lineageOf(model).find(({ cls }) => bodyNames(cls).has(name));
  return (owner && writtenMember(owner.cls, name)) ?? UNKNOWN;
}

/** The first manager that the model declares or inherits; null if it has only the one that Django adds. */
function defaultManager(model: PyClass): Type | null {
  for (const { cls } of lineageOf(model)) {
    const name = writtenString(metaOption(cls, "default_manager_name")) ?? managerNames.get(cls).at(0);
    if (name !== undefined) return managerClassNamed(model, name);
    // A manager that cannot be followed may have any method.
    if (ownModelFields(cls).some((field) => field.name === "objects")) return UNKNOWN;
  }
  return null;
}

/** `Model.name`, if that is a manager. */
export function managerNamed(cls: PyClass, self: Type, name: string): Type | null {
  const owner = lineageOf(cls).find(
    (base) => bodyNames(base.cls).has(name) && !isDefinedIn(base.cls.identity, "django.db"),
  );
  if (owner !== undefined) {
    const declared = declaredManager(owner.cls, name);
    if (declared === null) return name === "objects" ? writtenMember(owner.cls, name) : null;
    const custom = bindSelf(declared, self);
    return bound(custom, instanceNamed(MANAGER, [self]));
  }
  if (name === "_base_manager") return instanceNamed(MANAGER, [self]);
  if (name === "_default_manager") return bound(defaultManager(cls), instanceNamed(MANAGER, [self]));
  if (name !== "objects" || hasClassFlag(cls, ClassFlags.DynamicBase)) return null;
  // An abstract model stands for its subclasses, whose managers may be of any class.
  if (isAbstractModel(cls))
    return self.kind === TypeKind.TypeVar && isDjangoClass(cls) ? instanceNamed(MANAGER, [self]) : UNKNOWN;
  return defaultManager(cls) === null ? instanceNamed(MANAGER, [self]) : null;
}

/** The manager of a relation to many rows, which derives from their model's default manager. */
export function relatedManager(model: PyClass | null, isManyToMany: boolean): Type {
  const name = isManyToMany ? "ManyRelatedManager" : "RelatedManager";
  const cls =
    classNamed(`django.db.models.manager.${name}`) ?? classNamed(`django.db.models.fields.related_descriptors.${name}`);
  if (cls === null) return UNKNOWN;
  return bound(model && defaultManager(model), instanceWith(cls, [modelInstance(model)]));
}

/** A manager's or a query set's custom class, if it has one, and the generic class of Django's that it acts as. */
export function partsOfQuery(type: Type): readonly [Type | null, Type] {
  return type.kind === TypeKind.KnownValue && type.behaviour === BOUND ? [type.types[0], type.types[1]] : [null, type];
}

/** The result of `raw`, whose rows have whatever columns the SQL selects. */
export function withAnyColumns(result: Type): Type | null {
  const isRaw = result.kind === TypeKind.Instance && result.cls.name === "RawQuerySet" && isDjangoClass(result.cls);
  return isRaw && result.args.length > 0 ? instanceWith(result.cls, [intersect(result.args[0], UNKNOWN)]) : null;
}

/** The attributes that a call adds to each row; null if it may add any. */
function addedColumns(node: Call): readonly string[] | null {
  const method = lastName(node.callee);
  if (method === "extra") return keywordValue(node, "select") === null ? [] : null;
  if (method === "prefetch_related")
    return node.args.flatMap(
      (each) => (each.kind === NodeKind.Call && writtenString(keywordValue(each, "to_attr"))) || [],
    );
  return node.args.length > 0 || hasUnpackedArguments(node)
    ? null
    : node.keywords.flatMap((each) => each.name?.name ?? []);
}

/** The result of `annotate(total=...)` and the like, whose rows have more than their model declares. */
export function withAddedColumns(node: Call, result: Type): Type | null {
  const [custom, generic] = partsOfQuery(result);
  if (generic.kind !== TypeKind.Instance || !isQuerySet(generic.cls) || !isDjangoClass(generic.cls)) return null;
  const [model, row] = generic.args;
  const instance = row?.kind === TypeKind.Intersection ? row.positive[0] : row;
  if (instance === undefined || instance.kind === TypeKind.Dynamic || isInstanceOf(instance, KnownClass.Dict))
    return null;
  const names = addedColumns(node);
  if (names?.length === 0) return null;
  const items = names?.map((name) => ({ name, type: UNKNOWN, isRequired: true, isReadOnly: false, origin: null }));
  const widened = items === undefined ? UNKNOWN : intersect(row, synthesizedProtocol(items));
  return bound(custom, instanceWith(generic.cls, [model, widened]));
}
