// Binding `def`, `class`, `type` and import statements.

import {
  type ClassDef,
  type Decorator,
  type Expression,
  type FunctionBody,
  type FunctionDef,
  type Import,
  type ImportFrom,
  NodeKind,
  type TypeAlias,
} from "../../syntax/ast.js";
import { DeferredClass } from "../../syntax/parser/deferred.js";
import { FlowKind } from "../flow.js";
import { type Identity, IdentityKind } from "../identity.js";
import { appended, putAt } from "../lists.js";
import type { Scope } from "../model.js";
import { DefinitionKind, type Place, ScopeKind } from "../model.js";
import { trackName } from "../place-of.js";
import type { Binder } from "./binder.js";
import { bindAll, bindExpression, bindOptional } from "./expressions.js";
import { bindBlock, bindTopLevel } from "./statements.js";

/** Names in the annotations and defaults of a stub are looked up without regard to the flow. */
export function bindUnlessStub(binder: Binder, node: Expression | null): void {
  if (node !== null && !binder.unit.file.isStub) bindExpression(binder, node);
}

function nextIdentity(place: Place, kind: IdentityKind, definitionKind: DefinitionKind): Identity {
  let ordinal = 0;
  for (let index = 0; index < place.definitions.length; index++)
    if (place.definitions[index].kind === definitionKind) ordinal++;
  return place.scope.identity.child(kind, place.name, ordinal);
}

/** The binder for the rest of the header: that of a new scope if there are type parameters. */
function bindTypeParameters(binder: Binder, node: FunctionDef | ClassDef | TypeAlias, owner: Identity): Binder {
  if (node.typeParameters.length === 0) return binder;
  const header = binder.nested(ScopeKind.TypeParameters, node, owner);
  for (const parameter of node.typeParameters) {
    const place = trackName(header.scope, parameter.name.name);
    const identity = nextIdentity(place, IdentityKind.TypeParameter, DefinitionKind.TypeParameter);
    const definition = header.describe(DefinitionKind.TypeParameter, place, parameter, parameter.name, identity);
    header.define(definition, FlowKind.BindAndDeclare);
  }
  for (const parameter of node.typeParameters) {
    bindOptional(header, parameter.bound);
    bindOptional(header, parameter.defaultValue);
  }
  return header;
}

function bindDecorators(binder: Binder, decorators: readonly Decorator[]): void {
  for (let index = 0; index < decorators.length; index++) bindExpression(binder, decorators[index].value);
}

export function bindFunctionBody(binder: Binder, body: FunctionBody): void {
  body.parameterNames.forEach((name, index) => {
    const definition = binder.describe(DefinitionKind.Parameter, trackName(binder.scope, name.name), body, name, index);
    binder.define(definition, FlowKind.BindAndDeclare);
  });
  bindBlock(binder, body.statements);
  binder.finish();
}

export function bindFunction(binder: Binder, node: FunctionDef): void {
  const { unit } = binder;
  const place = trackName(binder.scope, node.name.name);
  const identity = nextIdentity(place, IdentityKind.Function, DefinitionKind.Function);
  bindDecorators(binder, node.decorators);
  if (!unit.file.isStub) for (const parameter of node.parameters) bindOptional(binder, parameter.defaultValue);
  const header = bindTypeParameters(binder, node, identity);
  if (!unit.file.isStub) {
    for (const parameter of node.parameters) bindOptional(header, parameter.annotation);
    bindOptional(header, node.returns);
  }
  if (header !== binder) header.finish();
  if (unit.node.kind === NodeKind.Module) {
    const globals = unit.bodyGlobals?.get(node);
    if (globals !== undefined) for (const name of globals) binder.share(name, identity, true);
  } else {
    const inner = header.nested(ScopeKind.Function, node.body, identity);
    unit.nameScope(node, inner.scope);
    bindFunctionBody(inner, node.body);
    binder.shareFrom(inner.scope);
  }
  if (node.decorators.length > 0) binder.mayRaise();
  binder.define(binder.describe(DefinitionKind.Function, place, node, node.name, identity), FlowKind.BindAndDeclare);
}

function bindClassBody(binder: Binder, node: ClassDef): Scope {
  bindTopLevel(binder, node.body);
  binder.finish();
  return binder.scope;
}

export function bindClass(binder: Binder, node: ClassDef): void {
  const place = trackName(binder.scope, node.name.name);
  const identity = nextIdentity(place, IdentityKind.Class, DefinitionKind.Class);
  bindDecorators(binder, node.decorators);
  const header = bindTypeParameters(binder, node, identity);
  bindAll(header, node.bases);
  for (const keyword of node.keywords) bindExpression(header, keyword.value);
  if (header !== binder) header.finish();
  if (node instanceof DeferredClass) {
    const { flow, placement } = header;
    binder.unit.defer(node, identity, () =>
      bindClassBody(header.nested(ScopeKind.Class, node, identity, flow, placement), node),
    );
  } else binder.shareFrom(bindClassBody(header.nested(ScopeKind.Class, node, identity), node));
  binder.mayRaise();
  binder.define(binder.describe(DefinitionKind.Class, place, node, node.name, identity), FlowKind.BindAndDeclare);
}

export function bindAlias(binder: Binder, node: TypeAlias): void {
  const place = trackName(binder.scope, node.name.name);
  const identity = nextIdentity(place, IdentityKind.Alias, DefinitionKind.TypeAlias);
  const header = bindTypeParameters(binder, node, identity);
  if (header !== binder) header.finish();
  const inner = header.nested(ScopeKind.AliasValue, node, identity);
  bindExpression(inner, node.value);
  inner.finish();
  binder.define(binder.describe(DefinitionKind.TypeAlias, place, node, node.name, identity), FlowKind.BindAndDeclare);
}

export function firstComponent(dotted: string): string {
  const dot = dotted.indexOf(".");
  return dot < 0 ? dotted : dotted.slice(0, dot);
}

export function bindImport(binder: Binder, node: Import): void {
  for (const alias of node.names) {
    const target = alias.asName ?? alias.name;
    binder.mayRaise();
    const place = trackName(binder.scope, firstComponent(target.name));
    const definition = binder.describe(DefinitionKind.Import, place, node, target, alias);
    putAt(binder.unit.definitions, alias.id, definition);
    binder.define(definition);
  }
}

/** Only the first import of a submodule makes it an attribute of its package. */
function bindSubmodule(binder: Binder, node: ImportFrom): void {
  const { file } = binder.unit;
  if (node.module === null || node.names.length === 0) return;
  const imported =
    node.level === 0 ? node.module.name : file.program.absoluteModuleName(file, node.level, node.module.name);
  const prefix = `${file.moduleName()}.`;
  if (typeof imported !== "string" || !imported.startsWith(prefix)) return;
  const place = trackName(binder.scope, firstComponent(imported.slice(prefix.length)));
  if (place.definitions.some((each) => each.kind === DefinitionKind.Submodule)) return;
  binder.define(binder.describe(DefinitionKind.Submodule, place, node, node.module, node.names[0]));
}

export function bindImportFrom(binder: Binder, node: ImportFrom): void {
  const isAtTop = binder.scope.kind === ScopeKind.Module;
  binder.mayRaise();
  if (isAtTop && binder.unit.file.isPackage) bindSubmodule(binder, node);
  for (const alias of node.names) {
    const target = alias.asName ?? alias.name;
    const isStar = alias.name.name === "*";
    if (isStar && !isAtTop) continue;
    binder.mayRaise();
    const definition = isStar
      ? binder.describe(DefinitionKind.StarImport, null, node, target, alias)
      : binder.describe(DefinitionKind.ImportFrom, trackName(binder.scope, target.name), node, target, alias);
    putAt(binder.unit.definitions, alias.id, definition);
    binder.define(definition);
    if (!isStar) continue;
    binder.advance(FlowKind.Star).definition = definition;
    binder.scope.stars = appended(binder.scope.stars, binder.flow);
  }
}
