// Django: models, their managers and their choices. It works with django-stubs, and with the few stubs that Tyto ships.
//
// This folder models what Django's metaclasses add to models, managers and forms. It reads declarations, never a
// running app.

import type { Identity } from "../../binder/identity.js";
import { ScopeKind } from "../../binder/model.js";
import {
  type ClassRules,
  candidateMemberNames,
  classHit,
  type Framework,
  type Inference,
  isDefinitelyAssigned,
} from "../../infer/index.js";
import { nearestName } from "../../project/config/suggest.js";
import type { SourceFile } from "../../project/model.js";
import { Access, type Attribute, NodeKind, ParameterKind } from "../../syntax/ast.js";
import { inferredUnion } from "../../types/algebra/provenance.js";
import { union2 } from "../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { callableOf, makeParameter, makeSignature } from "../../types/kinds/callables.js";
import { classLiteral, type PyClass } from "../../types/kinds/classes.js";
import { Provenance } from "../../types/kinds/sets.js";
import { KnownClass, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed, isDefinedIn } from "../library.js";
import { isModel, userModel } from "./apps.js";
import { labelsInCall, namesDerivedByDjango } from "./derived.js";
import { isAnnotatedField, isDjangoClass } from "./fields.js";
import { formRules } from "./forms.js";
import { withAddedColumns, withAnyColumns } from "./managers.js";
import { MODEL_RULES } from "./models.js";
import { withFilledPlaceholders } from "./placeholders.js";
import { namesInDjangoCall } from "./queries.js";
import { isManager, isQuerySet, madeManager, madeManagerBases, QUERY_RULES } from "./query-sets.js";
import { SETTINGS_RULES } from "./settings.js";

/** Middleware and the admin set attributes on these that no class declares. */
const MIDDLEWARE_ATTRIBUTES: readonly string[] = [
  "user",
  "auser",
  "session",
  "site",
  "LANGUAGE_CODE",
  "urlconf",
  "current_app",
];

const REQUEST_RULES: ClassRules = {
  instanceMember(instance, name, ordinary) {
    if (!MIDDLEWARE_ATTRIBUTES.includes(name)) return null;
    // django-stubs allows for an anonymous user, whom a view's decorators have usually turned away.
    const owner = name === "user" ? classHit(instance, name)?.owner : null;
    return ordinary === null || (owner && isDjangoClass(owner)) ? UNKNOWN : null;
  },
  write: (_instance, name) => (MIDDLEWARE_ATTRIBUTES.includes(name) ? { accepts: UNKNOWN } : null),
};

/** `request.GET` and `request.POST`, whose source has no annotations. */
const QUERY_DICT_RULES: ClassRules = {
  instanceMember(_instance, name) {
    const text = knownInstance(KnownClass.Str);
    const key = makeParameter(ParameterKind.PositionalOrKeyword, "key", UNKNOWN);
    const fallback = makeParameter(ParameterKind.PositionalOrKeyword, "default", UNKNOWN);
    if (name !== "get" && name !== "getlist") return null;
    const value = name === "get" ? text : knownInstance(KnownClass.List, [text]);
    return callableOf([
      makeSignature([key], name === "get" ? union2(text, noneType()) : value),
      makeSignature([key, fallback], inferredUnion([value, UNKNOWN], Provenance.Possible)),
    ]);
  },
};

/** What templates, managers, middleware and the admin look for on a function. */
const FUNCTION_MARKS: readonly string[] = [
  "admin_order_field",
  "allow_tags",
  "allowed_permissions",
  "alters_data",
  "boolean",
  "csrf_exempt",
  "do_not_call_in_templates",
  "empty_value_display",
  "is_safe",
  "queryset_only",
  "short_description",
];

/** Views hang what they have worked out on the rows that they pass to a template. A near miss is still a mistake. */
function isAttachedToRow(cx: Inference, node: Attribute, receiver: Type): boolean {
  if (receiver.kind !== TypeKind.Instance || !isModel(receiver.cls) || isDjangoClass(receiver.cls)) return false;
  if (node.access !== Access.Store) return isDefinitelyAssigned(cx, node);
  return nearestName(node.attribute.name, candidateMemberNames(receiver)) === null;
}

function conventionalAttribute(cx: Inference, node: Attribute, receiver: Type): Type | null {
  const { name } = node.attribute;
  if (isAttachedToRow(cx, node, receiver)) return UNKNOWN;
  // The test runner adds it.
  if (receiver.kind === TypeKind.Module)
    return name === "outbox" && receiver.module.name === "django.core.mail"
      ? knownInstance(KnownClass.List, [UNKNOWN])
      : null;
  const isFunction =
    receiver.kind === TypeKind.Function ||
    receiver.kind === TypeKind.BoundMethod ||
    receiver.kind === TypeKind.Callable;
  return isFunction && FUNCTION_MARKS.includes(name) && cx.file.program.resolveModule("django", null) !== null
    ? UNKNOWN
    : null;
}

function isUserModelGetter(fn: Identity): boolean {
  return fn.name === "get_user_model" && isDefinedIn(fn, "django");
}

function userModelObject(caller: SourceFile): Type {
  const model = userModel(caller);
  return model === null ? UNKNOWN : classLiteral(model);
}

function rulesForDjangoClass(cls: PyClass): ClassRules | null {
  if (isModel(cls)) return MODEL_RULES;
  if (isManager(cls) || isQuerySet(cls)) return QUERY_RULES;
  if (cls.name === "LazySettings" && isDjangoClass(cls)) return SETTINGS_RULES;
  if (cls.name === "QueryDict" && isDjangoClass(cls) && !cls.identity.file.isStub) return QUERY_DICT_RULES;
  return ancestorNamed(cls, "django.http.request", "HttpRequest") === null ? formRules(cls) : REQUEST_RULES;
}

export const DJANGO: Framework = {
  rulesFor: (cls) => withFilledPlaceholders(cls, rulesForDjangoClass(cls)),
  undeclaredAttribute: conventionalAttribute,
  basesOf: (cls) => madeManagerBases(cls),
  namesIn: (scope, node, typeOf) => labelsInCall(scope, node) ?? namesInDjangoCall(scope, node, typeOf),
  derivedNames: namesDerivedByDjango,
  callResult(cx, node, callee, ordinary) {
    if (cx.scope.kind === ScopeKind.Class && isAnnotatedField(cx, node, ordinary)) return UNKNOWN;
    if (callee.kind === TypeKind.Function) return isUserModelGetter(callee.identity) ? userModelObject(cx.file) : null;
    if (node.callee.kind !== NodeKind.Attribute) return null;
    const { name } = node.callee.attribute;
    if (name === "from_queryset" || name === "as_manager") return madeManager(cx, node, callee);
    if (name === "raw") return withAnyColumns(ordinary);
    return name === "annotate" || name === "prefetch_related" || name === "extra"
      ? withAddedColumns(node, ordinary)
      : null;
  },
};
