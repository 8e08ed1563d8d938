// The names that Django makes out of those of models and fields, and the labels that stand for models.

import type { Definition, Scope } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import type { DerivedName, NamePlace, Namespace } from "../../infer/index.js";
import { keywordValue } from "../../infer/index.js";
import type { Call } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { NO_TYPES } from "../../types/base.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { definitionsOf, lastName } from "../library.js";
import { isModel, modelLabelled } from "./apps.js";
import { modelFieldsOf, ownModelFields, Relation } from "./fields.js";
import { companionsOf } from "./models.js";

function namesOfField(cls: PyClass, definition: Definition): readonly DerivedName[] {
  const field = ownModelFields(cls).find(({ name }) => name === nameOfDefinition(definition));
  if (field === undefined) return NO_TYPES;
  const { origin } = field;
  return companionsOf(field).map((_, index) => ({ origin, spell: (name) => companionsOf({ ...field, name })[index] }));
}

/** A relation without a `related_name` is known on its other side by the name of its model. */
function namesOfModel(cls: PyClass): readonly DerivedName[] {
  const unnamed = modelFieldsOf(cls).filter((each) => each.relation !== Relation.None && each.relatedName === null);
  return [...unnamed.map(({ origin }) => origin), cls.identity].flatMap((origin) =>
    ["", "_set"].map((suffix) => ({ origin, spell: (name: string) => name.toLowerCase() + suffix })),
  );
}

export function namesDerivedByDjango(definition: Definition): readonly DerivedName[] | null {
  const isClass = definition.kind === DefinitionKind.Class;
  if (!isClass && definition.scope.kind !== ScopeKind.Class) return null;
  const cls = classWithIdentity(isClass ? definition.detail : definition.scope.identity);
  if (!isModel(cls)) return null;
  return isClass ? namesOfModel(cls) : namesOfField(cls, definition);
}

function labels(owner: PyClass, prefix: string): Namespace {
  return {
    lacks: "There is no model",
    list: () => NO_TYPES,
    isMistake: () => false,
    find(name) {
      const inner = () => labels(owner, `${name}.`);
      const definitions = () => {
        const model = modelLabelled(owner, prefix + name);
        return model?.name === name ? definitionsOf(model.identity) : NO_TYPES;
      };
      return { definitions, inner };
    },
  };
}

const RELATION_FIELDS = new Set(["ForeignKey", "OneToOneField", "ManyToManyField"]);

/** The `"shop.Order"` of a relation. */
export function labelsInCall(scope: Scope, node: Call): readonly NamePlace[] | null {
  if (scope.kind !== ScopeKind.Class || !RELATION_FIELDS.has(lastName(node.callee))) return null;
  const owner = classWithIdentity(scope.identity);
  const strings = [node.args.at(0), keywordValue(node, "to"), keywordValue(node, "through")].filter(
    (each) => each?.kind === NodeKind.Str,
  );
  if (strings.length === 0 || !isModel(owner)) return null;
  return strings.map((each) => ({ node: each, names: labels(owner, ""), rule: "unknown-field", separator: "." }));
}
