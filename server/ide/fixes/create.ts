// Making the function, class, method or parameter that some code uses and nothing defines.

import { IdentityKind } from "../../binder/identity.js";
import type { FunctionDefinition, Scope } from "../../binder/model.js";
import { ScopeKind } from "../../binder/model.js";
import { moduleUnit } from "../../binder/units.js";
import { classDefinitionOf, functionDefinitionOf } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Call } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { KEYWORDS } from "../../syntax/scanner/token.js";
import { TypeKind } from "../../types/base.js";
import { instancesOf, nominalFallback, resolveAlias, upperBoundOf } from "../../types/hierarchy.js";
import { isNone } from "../../types/known-classes.js";
import { promote } from "../../types/transform/promote.js";
import { definitionAfter, definitionBefore, FreshNames } from "../actions/writing.js";
import { inspectorOf } from "../behaviour/decorators.js";
import { statementAround } from "../behaviour/uses.js";
import { callOfCallee, signaturesOfCall } from "../cursor/calls.js";
import { finalName, type Site, siteAt, siteOfDefinition } from "../cursor/site.js";
import { indentationAt, indentUnitOf, isFirstOnLine, lineBreakOf, spanOf } from "../cursor/text.js";
import { bestTypeAt, receiverTypeAt } from "../cursor/types.js";
import { writeAnnotation } from "../imports/annotations.js";
import type { FileEdits, TextEdit } from "../model.js";
import { editsOfDestination, placeIn } from "../moves/destination.js";

function parametersFor(call: Site<Call>, receiver: string | null, scope: Scope | null): string {
  const names = new FreshNames(
    call.node.keywords
      .map(({ name }) => name?.name)
      .concat(receiver ?? [])
      .join(" "),
  );
  const declared = (name: string, value: Site) => {
    const type = promote(bestTypeAt(value));
    const written =
      scope === null || type.kind === TypeKind.Dynamic || isNone(type) ? null : writeAnnotation(type, scope, 0);
    return written === null || written.imports.length > 0 ? name : `${name}: ${written.text}`;
  };
  const starred = call.node.args.findIndex(({ kind }) => kind === NodeKind.Starred);
  const positional = call.node.args.slice(0, starred < 0 ? undefined : starred).map((each) =>
    declared(
      names.take(
        finalName(each)
          ?.toLowerCase()
          .replace(/^_+(?=[a-z])/, "") ?? "value",
        (name) => KEYWORDS.has(name),
      ),
      call.child(each),
    ),
  );
  const keywords = call.node.keywords.flatMap((each) =>
    each.name === null ? [] : declared(each.name.name, call.child(each).child(each.value)),
  );
  const hasRest = call.node.keywords.some(({ name }) => name === null);
  return [
    ...(receiver === null ? [] : [receiver]),
    ...positional,
    ...(starred < 0 ? [] : [`*${names.take("args")}`]),
    ...keywords,
    ...(hasRest ? [`**${names.take("kwargs")}`] : []),
  ].join(", ");
}

/** The lines of a definition that fits a call. Its parameters have the types of the arguments where `file` can name them. */
function definitionFor(call: Site<Call>, name: string, file: SourceFile, receiver: string | null): string[] {
  const unit = indentUnitOf(file.text());
  const scope = moduleUnit(file).root;
  if (receiver === null && /^_*[A-Z]/.test(name)) {
    const takesNothing = call.node.args.length + call.node.keywords.length === 0;
    const base = call.parent?.node.kind === NodeKind.Raise ? "(Exception)" : "";
    const body =
      takesNothing || base !== ""
        ? ["pass"]
        : [`def __init__(${parametersFor(call, "self", scope)}):`, `${unit}raise NotImplementedError`];
    return [`class ${name}${base}:`, ...body.map((line) => unit + line)];
  }
  const keyword = call.parent?.node.kind === NodeKind.Await ? "async def" : "def";
  return [
    ...(receiver === "cls" ? ["@classmethod"] : []),
    `${keyword} ${name}(${parametersFor(call, receiver, scope)}):`,
    `${unit}raise NotImplementedError`,
  ];
}

export interface Creation extends FileEdits {
  readonly title: string;
}

function creation(file: SourceFile, lines: readonly string[], what: string, edit: TextEdit): Creation {
  return { title: `Create the ${lines[0].startsWith("class") ? "class" : what}`, file, edits: [edit] };
}

/** For the name of a callee that is not found. */
export function definitionFromUse(file: SourceFile, offset: number): Creation | null {
  const site = siteAt(file, offset);
  const call = callOfCallee(site);
  if (call === null) return null;
  const { callee } = call.node;
  const name = finalName(callee) ?? "";
  const named = (made: Creation) => ({ ...made, title: `${made.title} \`${name}\`` });
  if (callee.kind !== NodeKind.Attribute) {
    const statement = site.closest(({ parent }) => parent?.node.kind === NodeKind.Module);
    const lines = definitionFor(call, name, file, null);
    if (statement === null || !isFirstOnLine(file.text(), statement.node.start)) return null;
    return named(creation(file, lines, "function", definitionBefore(statement, lines.join(lineBreakOf(file.text())))));
  }
  const receiver = resolveAlias(receiverTypeAt(call.child(callee).child(callee.value)));
  if (receiver.kind === TypeKind.Module) {
    const home = receiver.module.file;
    if (home === null || isLibrary(home.origin) || home.isStub) return null;
    const lines = definitionFor(call, name, home, null);
    return named(
      creation(home, lines, "function", editsOfDestination(home, placeIn(home, name), [], lines.join("\n"))[0]),
    );
  }
  const made = instancesOf(receiver);
  const instance = made ?? receiver;
  const cls = nominalFallback(instance.kind === TypeKind.TypeVar ? upperBoundOf(instance) : instance)?.cls;
  const definition = cls === undefined || isLibrary(cls.identity.file.origin) ? null : classDefinitionOf(cls);
  const last = definition?.node.body.at(-1);
  const statement = definition && last && siteOfDefinition(definition)?.child(last);
  if (!statement || !isFirstOnLine(statement.file.text(), statement.node.start)) return null;
  const text = statement.file.text();
  const lines = definitionFor(call, name, statement.file, made === null ? "self" : "cls");
  const source = lines.join(lineBreakOf(text) + indentationAt(text, statement.node.start));
  const edit =
    statement.node.kind === NodeKind.Pass
      ? { ...spanOf(statement.node), text: source }
      : definitionAfter(statement, source);
  return named(creation(statement.file, lines, "method", edit));
}

/** The function that lacks a parameter: the callee of an unknown keyword, or the one around an undefined name. */
export function parameterFromUse(
  file: SourceFile,
  offset: number,
): { readonly fn: FunctionDefinition; readonly name: string } | null {
  const site = siteAt(file, offset);
  const { node } = site;
  const call =
    site.parent?.node.kind === NodeKind.Keyword && node.kind === NodeKind.Identifier ? site.parent.parent : null;
  const { scope } = statementAround(site);
  const around = node.kind === NodeKind.Name && scope.kind === ScopeKind.Function ? scope.identity : null;
  const origin =
    call?.node.kind === NodeKind.Call ? signaturesOfCall(call, call.node).signatures.at(0)?.origin : around;
  const fn =
    origin?.kind === IdentityKind.Function && !isLibrary(origin.file.origin) ? functionDefinitionOf(origin) : null;
  return fn !== null && inspectorOf(fn) === null && "name" in node && typeof node.name === "string"
    ? { fn, name: node.name }
    : null;
}
