// Whether anything but its callers sees a function's name, parameters and annotations.

import type { Identity } from "../../binder/identity.js";
import type { Definition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import {
  bodyNames,
  isPrivateName,
  memberDefinitions,
  metaclassInstanceOf,
  mroClasses,
  overridableIn,
  someDescendant,
} from "../../infer/index.js";
import { Origin } from "../../project/model.js";
import type { Decorator, Expression } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { ownInstance } from "../../types/hierarchy.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { mentionAt } from "../cursor/mentions.js";
import { originsOfMention } from "../cursor/origins.js";
import { finalName, type Site, siteOfDefinition } from "../cursor/site.js";
import { sourceOf } from "../cursor/text.js";

/** These pass each call on as it is made, and do not look at the function. */
const TRANSPARENT = new Set(
  `abstractmethod asynccontextmanager cache cached_property classmethod contextmanager deprecated final lru_cache
  no_type_check overload override property staticmethod total_ordering wraps`.split(/\s+/),
);
const ACCESSORS = new Set(["getter", "setter", "deleter"]);

function isTransparent(decorator: Site, value: Expression): boolean {
  const callee = value.kind === NodeKind.Call ? value.callee : value;
  const name = finalName(callee) ?? "";
  if (ACCESSORS.has(name)) return true;
  const mention = mentionAt(decorator.file, callee.end);
  const origins = mention === null ? [] : originsOfMention(mention).definitions;
  return TRANSPARENT.has(name) && origins.every(({ scope }) => scope.unit.file.origin !== Origin.FirstParty);
}

/** The name of the first decorator that may register a function or a class, or read its signature. */
export function inspectorOf(definition: Definition, isHarmless?: (decorator: Decorator) => boolean): string | null {
  const { node } = definition;
  const decorators = node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef ? node.decorators : [];
  const site = decorators.length === 0 ? null : siteOfDefinition(definition);
  const value = site && decorators.find((each) => !isTransparent(site, each.value) && !isHarmless?.(each))?.value;
  return site && value ? sourceOf(site.file.text(), value.kind === NodeKind.Call ? value.callee : value) : null;
}

/** Whether a subclass in the project has its own member of a method's name. */
export function isOverridden(method: Identity): boolean {
  const cls = isPrivateName(method.name) ? null : overridableIn(method);
  return (
    cls !== null &&
    someDescendant(cls, (each) => memberDefinitions(ownInstance(each), method.name)[0]?.scope.identity !== cls.identity)
  );
}

/** What runs when a definition is made, and may register it: a decorator, a metaclass, or a base's `__init_subclass__`. */
export function registrarOf(definition: Definition): string | null {
  const inspector = inspectorOf(definition);
  if (inspector !== null || definition.kind !== DefinitionKind.Class) return inspector;
  const cls = classWithIdentity(definition.detail);
  const isOutsideStandard = ({ identity }: PyClass) => identity.file.origin !== Origin.StandardLibrary;
  const metaclass = metaclassInstanceOf(cls);
  if (metaclass.kind === TypeKind.Instance && isOutsideStandard(metaclass.cls)) return metaclass.cls.name;
  return (
    mroClasses(cls).find((each) => each !== cls && isOutsideStandard(each) && bodyNames(each).has("__init_subclass__"))
      ?.name ?? null
  );
}
