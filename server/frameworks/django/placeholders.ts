// Django's source starts many attributes as `None`, such as a view's `object`, and fills them before an app's code runs.

import { assigningMethods, bodyNames, type ClassRules, mroClasses } from "../../infer/index.js";
import { Origin } from "../../project/model.js";
import { filterUnion } from "../../types/algebra/union.js";
import { TypeKind } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { isNone } from "../../types/known-classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { isDjangoClass } from "./fields.js";

function isInstalledDjangoClass(cls: PyClass): boolean {
  return cls.identity.file.origin === Origin.SitePackages && isDjangoClass(cls);
}

function filledValue(cls: PyClass, name: string, ordinary: Lookup | null): Type | null {
  // django-stubs is taken at its word, except for the `object` that every hook after `form_valid` can count on.
  if (ordinary?.type.kind !== TypeKind.Union || (ordinary.isDeclared && name !== "object")) return null;
  const { type } = ordinary;
  if (!type.members.some(isNone)) return null;
  const owners = mroClasses(cls).filter((each) => bodyNames(each).has(name) || assigningMethods(each).has(name));
  return owners.some(isInstalledDjangoClass) ? filterUnion(type, (member) => !isNone(member)) : null;
}

const NO_RULES: ClassRules = {};
const extended = new Map<ClassRules, ClassRules>();

/** Adds this to the rules of a class that derives from one in an installed Django. */
export function withFilledPlaceholders(cls: PyClass, own: ClassRules | null): ClassRules | null {
  if (!mroClasses(cls).some(isInstalledDjangoClass)) return own;
  const base = own ?? NO_RULES;
  const rules: ClassRules = extended.get(base) ?? {
    ...base,
    instanceMember: (instance, name, ordinary) =>
      base.instanceMember?.(instance, name, ordinary) ?? filledValue(instance.cls, name, ordinary),
  };
  extended.set(base, rules);
  return rules;
}
