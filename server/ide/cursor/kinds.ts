// What sort of thing a definition makes, told from its syntax.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { type ClassDef, type FunctionDef, NodeKind } from "../../syntax/ast.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity } from "../../types/kinds/classes.js";
import type { SymbolKind } from "../model.js";
import type { Origins } from "./origins.js";
import { finalName } from "./site.js";

export function decoratorNames({ decorators }: FunctionDef | ClassDef): string[] {
  return decorators.flatMap(({ value }) => finalName(value.kind === NodeKind.Call ? value.callee : value) ?? []);
}

export function kindOfFunction(node: FunctionDef, isInClass: boolean): SymbolKind {
  if (!isInClass) return "function";
  if (node.name.name === "__init__") return "constructor";
  return decoratorNames(node).some((name) => /(?:property|^setter|^getter|^deleter)$/.test(name))
    ? "property"
    : "method";
}

export function kindOfVariable(name: string, isInClass: boolean): SymbolKind {
  if (/^_*[A-Z][A-Z\d_]+$/.test(name)) return "constant";
  return isInClass ? "field" : "variable";
}

function isEnum(cls: Identity): boolean {
  return hasClassFlag(classWithIdentity(cls), ClassFlags.Enum);
}

export function kindOfDefinition(definition: Definition): SymbolKind {
  const { scope, target } = definition;
  const isInClass = scope.kind === ScopeKind.Class;
  switch (definition.kind) {
    case DefinitionKind.Function:
      return kindOfFunction(definition.node, isInClass);
    case DefinitionKind.Class:
      return definition.node.bases.some((base) => /(?:Enum|Flag)$/.test(finalName(base) ?? "")) ? "enum" : "class";
    case DefinitionKind.TypeAlias:
      return "typeAlias";
    case DefinitionKind.TypeParameter:
      return "typeParameter";
    case DefinitionKind.Parameter:
    case DefinitionKind.LambdaParameter:
      return "parameter";
    case DefinitionKind.Import:
    case DefinitionKind.Submodule:
      return "module";
    default: {
      const name = nameOfDefinition(definition);
      const isAssigned = definition.kind === DefinitionKind.Assignment && !name.startsWith("_");
      if (isInClass && isAssigned && isEnum(scope.identity)) return "enumMember";
      return kindOfVariable(name, isInClass || target.kind === NodeKind.Attribute);
    }
  }
}

export function kindOfOrigins({ definitions, modules }: Origins): SymbolKind {
  if (modules.length > 0) return "module";
  return definitions.length === 0 ? "variable" : kindOfDefinition(definitions[0]);
}

export function isMarkedDeprecated({ node }: Definition): boolean {
  if (node.kind !== NodeKind.FunctionDef && node.kind !== NodeKind.ClassDef) return false;
  const names = decoratorNames(node);
  return names.includes("deprecated") && !names.includes("overload");
}
