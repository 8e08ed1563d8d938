// Forms and form sets, whose metaclasses and factories add attributes that no class declares.

import type { ClassRules } from "../../infer/index.js";
import { Origin } from "../../project/model.js";
import { UNKNOWN } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { Lookup } from "../../types/lookup.js";
import { ancestorNamed } from "../library.js";

function rulesAdding(names: readonly string[]): ClassRules {
  const added = (name: string, ordinary: Lookup | null) => (ordinary === null && names.includes(name) ? UNKNOWN : null);
  return {
    instanceMember: (_instance, name, ordinary) => added(name, ordinary),
    classMember: (_cls, _self, name, ordinary) => added(name, ordinary),
  };
}

const FORM_RULES = rulesAdding(["base_fields", "declared_fields"]);
const MODEL_FORM_RULES = rulesAdding(["base_fields", "declared_fields", "_meta"]);
const FORM_SET_RULES = rulesAdding([
  "absolute_max",
  "can_delete",
  "can_delete_extra",
  "can_order",
  "edit_only",
  "extra",
  "fk",
  "form",
  "max_num",
  "min_num",
  "renderer",
  "validate_max",
  "validate_min",
]);

/** An app gets its form sets from the factories. Django's own source defines those, and is checked as it is written. */
function isMadeByFactory(cls: PyClass): boolean {
  return ancestorNamed(cls, "django.forms.formsets", "BaseFormSet")?.identity.file.origin === Origin.SitePackages;
}

export function formRules(cls: PyClass): ClassRules | null {
  if (ancestorNamed(cls, "django.forms.forms", "BaseForm") === null)
    return isMadeByFactory(cls) ? FORM_SET_RULES : null;
  return ancestorNamed(cls, "django.forms.models", "BaseModelForm") === null ? FORM_RULES : MODEL_FORM_RULES;
}
