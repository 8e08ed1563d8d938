// Recognizing Pydantic models, and reading their configuration.

import { DefinitionKind, type Scope } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import { sameFields } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import {
  assignedExpression,
  bodyScopeOf,
  classKeywords,
  Inference,
  inferExpression,
  isLibraryClass,
  lineageOf,
  publicSymbol,
  valuesOfName,
} from "../../infer/index.js";
import { NodeKind } from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { boolValueOf, strValueOf } from "../../types/kinds/literals.js";
import { isNone } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed } from "../library.js";

export interface ModelConfig {
  /** What happens to arguments that are no fields; null if that cannot be told. */
  readonly extra: string | null;
  readonly isStrict: boolean;
  readonly isFrozen: boolean;
  readonly takesNames: boolean;
  readonly takesAliases: boolean;
  readonly generatesAliases: boolean;
  readonly readsAttributes: boolean;
  readonly takesNumbersAsText: boolean;
}

export function derivesFromPydantic(cls: PyClass, module: string, name: string): boolean {
  return ancestorNamed(cls, module, name) !== null;
}

export function isPydanticModel(cls: PyClass): boolean {
  return derivesFromPydantic(cls, "pydantic.main", "BaseModel");
}

/** Stands for settings that cannot be read. */
const UNREADABLE = "*";

function addModelConfig(settings: Map<string, Type>, scope: Scope): void {
  const value = assignedExpression(valuesOfName(scope, "model_config").at(-1));
  if (value === null) return;
  const cx = Inference.silent(scope);
  if (value.kind === NodeKind.Call && value.args.length === 0) {
    for (const each of value.keywords) settings.set(each.name?.name ?? UNREADABLE, inferExpression(cx, each.value));
  } else if (value.kind === NodeKind.Dict) {
    for (const { key, value: item } of value.items)
      settings.set(key?.kind === NodeKind.Str ? key.value : UNREADABLE, inferExpression(cx, item));
  } else {
    settings.set(UNREADABLE, UNKNOWN);
  }
}

/** The nested `class Config` of Pydantic's first version, which is still honoured. */
function addConfigClass(settings: Map<string, Type>, scope: Scope): void {
  const config = valuesOfName(scope, "Config").at(-1);
  if (config?.kind !== DefinitionKind.Class) return;
  for (const name of scopeWithIdentity(config.detail)?.symbols.keys() ?? [])
    settings.set(name, publicSymbol(config.detail, name)?.type ?? UNKNOWN);
}

function readConfig(cls: PyClass): ModelConfig {
  const settings = new Map<string, Type>();
  for (const { cls: base } of lineageOf(cls).toReversed()) {
    const scope = isLibraryClass(base) ? null : bodyScopeOf(base);
    if (scope === null) continue;
    addConfigClass(settings, scope);
    addModelConfig(settings, scope);
    for (const [name, value] of classKeywords(base)) settings.set(name, value);
  }
  const isUnreadable = settings.has(UNREADABLE);
  const flag = (name: string) => boolValueOf(settings.get(name) ?? UNKNOWN);
  const extra = settings.get("extra");
  const generator = settings.get("alias_generator");
  return {
    extra: isUnreadable ? null : extra === undefined ? "ignore" : strValueOf(extra),
    isStrict: flag("strict") ?? false,
    isFrozen: flag("frozen") ?? false,
    takesNames: flag("validate_by_name") ?? flag("populate_by_name") ?? isUnreadable,
    takesAliases: flag("validate_by_alias") ?? true,
    readsAttributes: flag("from_attributes") ?? isUnreadable,
    takesNumbersAsText: flag("coerce_numbers_to_str") ?? isUnreadable,
    generatesAliases: generator !== undefined && !isNone(generator),
  };
}

const configs = new Query("pydanticConfig", readConfig, {
  equals: sameFields,
  initial: () => ({
    extra: null,
    isStrict: false,
    isFrozen: false,
    takesNames: true,
    takesAliases: true,
    generatesAliases: false,
    readsAttributes: true,
    takesNumbersAsText: true,
  }),
});

export function modelConfig(cls: PyClass): ModelConfig {
  return configs.get(cls);
}
