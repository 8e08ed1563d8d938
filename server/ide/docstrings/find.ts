// Which docstring describes a definition.
//
// This folder finds docstrings and renders them as Markdown.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity, nameOfDefinition } from "../../binder/units.js";
import { firstFound } from "../../db/first-found.js";
import {
  forEachOwnStatement,
  frameworkDocstring,
  mroClasses,
  ownMemberDefinitions,
  statementsOf,
} from "../../infer/index.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { NodeKind, type Statement } from "../../syntax/ast.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { KnownClass } from "../../types/known-classes.js";
import { isImportDefinition, type Origins, sourceDefinitions, sourceFileOf } from "../cursor/origins.js";
import type { Documentation } from "../model.js";
import { docstringToMarkdown } from "./markdown.js";
import { cleanLines, describedNames } from "./sections.js";

function stringOf(statement: Statement | undefined): string | null {
  const value = statement?.kind === NodeKind.ExpressionStatement ? statement.value : null;
  return value?.kind === NodeKind.Str && value.value.trim() !== "" ? value.value : null;
}

/** By convention, the string that follows a variable's assignment. */
function stringAfter(definition: Definition): string | null {
  const statements: Statement[] = [];
  forEachOwnStatement(statementsOf(definition.scope), (each) => statements.push(each));
  const index = statements.findIndex(({ id }) => id === definition.node.id);
  return index < 0 ? null : stringOf(statements[index + 1]);
}

function writtenDocstring(definition: Definition): string | null {
  if (definition.kind === DefinitionKind.Class) return stringOf(definition.node.body[0]);
  if (definition.kind !== DefinitionKind.Function)
    return isImportDefinition(definition) ? null : stringAfter(definition);
  // Overloads and a property's accessors share one.
  const namesakes = definition.place?.definitions.toReversed() ?? [];
  return firstFound([definition, ...namesakes], (each) =>
    each.kind === DefinitionKind.Function ? stringOf(each.node.body.statements[0]) : null,
  );
}

function ownDocstring(definition: Definition): string | null {
  return (
    writtenDocstring(definition) ??
    frameworkDocstring(definition) ??
    firstFound(sourceDefinitions(definition), writtenDocstring)
  );
}

function memberDocstring(classes: readonly PyClass[], name: string): string | null {
  const specific = classes.filter(({ known }) => known !== KnownClass.Object);
  return firstFound(specific, (cls) => firstFound(ownMemberDefinitions(cls, name), ownDocstring));
}

/** A parameter of `__init__`, or an attribute, may be described in the class's docstring. */
function entryIn(owner: Identity | null, name: string): string | null {
  const definition = owner && definitionWithIdentity(owner);
  const text = definition && docstringOf(definition);
  const entry = text === null ? undefined : describedNames(text).get(name);
  return entry ?? (owner?.name === "__init__" || owner?.name === "__new__" ? entryIn(owner.parent, name) : null);
}

export function docstringOf(definition: Definition): string | null {
  const { scope } = definition;
  const name = nameOfDefinition(definition);
  if (definition.kind === DefinitionKind.Parameter) return entryIn(scope.identity, name);
  const own = ownDocstring(definition);
  if (own !== null) return own;
  if (definition.kind === DefinitionKind.Class)
    return memberDocstring([classWithIdentity(definition.detail)], "__init__");
  if (definition.target.kind === NodeKind.Attribute) return entryIn(scope.identity.parent, name);
  if (scope.kind !== ScopeKind.Class) return null;
  if (definition.kind !== DefinitionKind.Function) return entryIn(scope.identity, name);
  return memberDocstring(mroClasses(classWithIdentity(scope.identity)), name);
}

function moduleDocstring({ file }: PythonModule): string | null {
  const docstring = (each: SourceFile | null) => each && stringOf(each.parsed().module.statements[0]);
  return file && (docstring(file) ?? docstring(sourceFileOf(file)));
}

export function documentationOf({ definitions, modules }: Origins): Documentation | null {
  const text = firstFound(definitions, docstringOf) ?? firstFound(modules, moduleDocstring);
  return text === null ? null : { markdown: docstringToMarkdown(text), plain: cleanLines(text).join("\n") };
}
