// Django: models, their managers and their choices. It works with django-stubs, and with the few stubs that Tyto ships.

import { ScopeKind } from "../../../binder/model.js";
import { NodeKind } from "../../../syntax/ast.js";
import { UNKNOWN } from "../../../types/base.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import type { ClassRules, Framework } from "../framework.js";
import { ancestorNamed } from "../library.js";
import { isModel } from "./apps.js";
import { isAnnotatedField } from "./fields.js";
import { withAddedColumns } from "./managers.js";
import { MODEL_RULES } from "./models.js";
import { isManager, isQuerySet, madeManager, madeManagerBases, QUERY_RULES } from "./query-sets.js";

/** Middleware and the test client set attributes on these that no class declares. */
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
  instanceMember: (_instance, name, ordinary) =>
    ordinary === null && MIDDLEWARE_ATTRIBUTES.includes(name) ? UNKNOWN : null,
  write: (_instance, name) => (MIDDLEWARE_ATTRIBUTES.includes(name) ? { accepts: UNKNOWN } : null),
};

function rulesForDjangoClass(cls: PyClass): ClassRules | null {
  if (isModel(cls)) return MODEL_RULES;
  if (isManager(cls) || isQuerySet(cls)) return QUERY_RULES;
  return ancestorNamed(cls, "django.http.request", "HttpRequest") && REQUEST_RULES;
}

export const DJANGO: Framework = {
  rulesFor: rulesForDjangoClass,
  basesOf: (cls) => madeManagerBases(cls),
  callResult(cx, node, callee, ordinary) {
    if (cx.scope.kind === ScopeKind.Class && isAnnotatedField(cx, node, ordinary)) return UNKNOWN;
    if (node.callee.kind !== NodeKind.Attribute) return null;
    const { name } = node.callee.attribute;
    if (name === "from_queryset" || name === "as_manager") return madeManager(cx, node, callee);
    return name === "annotate" || name === "prefetch_related" || name === "extra"
      ? withAddedColumns(node, ordinary)
      : null;
  },
};
