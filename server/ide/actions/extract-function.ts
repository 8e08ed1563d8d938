// Moving statements or an expression into a function of their own.

import type { Definition } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import {
  AssignedOn,
  bodyNames,
  definitionType,
  isDunder,
  memberDefinitions,
  methodReceiving,
  mroClasses,
  receiverOfMethod,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import type { ExceptHandler, KeywordStatement, Node, Return, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { hasClassFlag, ownInstance } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity } from "../../types/kinds/classes.js";
import { KnownClass } from "../../types/known-classes.js";
import { needsItsMethod, readsTheStack, readsVariablesByName } from "../behaviour/frames.js";
import type { Handover } from "../behaviour/handover.js";
import { handoverOf, jumpsOutOf } from "../behaviour/handover.js";
import { fallsThrough } from "../behaviour/liveness.js";
import { bodyAround, hasMangledName, manglerAt, statementAround } from "../behaviour/uses.js";
import { finalName, type Site, someNode } from "../cursor/site.js";
import {
  covers,
  endOfLine,
  indentationAt,
  indentUnitOf,
  isFirstOnLine,
  lineBreakOf,
  sourceOf,
  spanOf,
} from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import { blockOf, isDocstring, isTypeValue, selectedExpression, selectedStatements } from "./selection.js";
import {
  definitionAfter,
  definitionBefore,
  editedSource,
  FreshNames,
  reindented,
  replacedByAtom,
  standaloneText,
} from "./writing.js";

type Jump = Return | KeywordStatement;

/** What some code does that ties it to its function. The functions inside it do not count. */
function someOwnNode(sites: readonly Site[], test: (node: Node) => boolean): boolean {
  const visit = (node: Node): boolean => {
    let isFound = test(node);
    forEachChild(node, (child) => {
      const isBody = child.kind === NodeKind.FunctionBody || (node.kind === NodeKind.Lambda && child === node.body);
      isFound ||= !isBody && visit(child);
    });
    return isFound;
  };
  return sites.some(({ node }) => visit(node));
}

function isYield({ kind }: Node): boolean {
  return kind === NodeKind.Yield || kind === NodeKind.YieldFrom;
}

function isAwaiting(node: Node): boolean {
  return node.kind === NodeKind.Await || (node.kind !== NodeKind.FunctionDef && "isAsync" in node && node.isAsync);
}

function cannotMove(node: Node): boolean {
  const isDeclaration = node.kind === NodeKind.Global || node.kind === NodeKind.Nonlocal;
  return isDeclaration || readsTheStack(node) || (node.kind === NodeKind.ImportAlias && node.name.name === "*");
}

/** What a module defines this way has to stay at its top level, for `pickle` and for checkers to find it. */
function definesForModule({ scope }: Site, span: Span): boolean {
  const isPlain = (each: Definition) =>
    each.kind >= DefinitionKind.Assignment &&
    each.kind !== DefinitionKind.Annotated &&
    !isDunder(nameOfDefinition(each)) &&
    !isTypeValue(definitionType(each));
  return (
    scope.kind === ScopeKind.Module && !scope.definitions.every((each) => !covers(span, each.target) || isPlain(each))
  );
}

/** A generator or a coroutine turns a `StopIteration` that passes through it into another error. */
function catchesStopIteration(site: Site): boolean {
  const catches = ({ type }: ExceptHandler) =>
    type !== null && someNode(type, (node) => finalName(node) === "StopIteration");
  return site.closest(({ node }) => node.kind === NodeKind.Try && node.handlers.some(catches)) !== null;
}

/** The body of the new function, and the statements that call it. */
interface Protocol {
  readonly edits: readonly TextEdit[];
  readonly ending: string | null;
  use(call: string): readonly string[];
}

/** How the new function tells its caller which way the code went; null if there are too many ways. */
function protocolOf(sites: readonly Site[], outputs: readonly string[], names: FreshNames): Protocol | null {
  const jumps = jumpsOutOf(sites);
  const results = outputs.join(", ");
  if (jumps.length === 0)
    return {
      edits: [],
      ending: results === "" ? null : `return ${results}`,
      use: (call) => [results === "" ? call : `${results} = ${call}`],
    };
  const [{ kind }] = jumps;
  if (jumps.some((each) => each.kind !== kind)) return null;
  const text = sites[0].file.text();
  const returnedBy = (jump: Jump) => (jump.kind === NodeKind.Return ? jump.value : null);
  const hasValue = jumps.some(returnedBy);
  const last = sites[sites.length - 1];
  const endsFunction = last.parent?.node.kind === NodeKind.FunctionBody && blockOf(last).at(-1)?.node === last.node;
  if (kind === NodeKind.Return && (endsFunction || !fallsThrough(sites)))
    return {
      edits: [],
      ending: null,
      use: (call) => (hasValue ? [`return ${call}`] : endsFunction ? [call] : [call, "return"]),
    };
  const unit = indentUnitOf(text);
  if (!hasValue) {
    const edits = jumps.map((each) => ({ ...spanOf(each), text: "return True" }));
    return {
      edits,
      ending: fallsThrough(sites) ? "return False" : null,
      use: (call) => [`if ${call}:`, unit + sourceOf(text, jumps[0])],
    };
  }
  const [flag, result] = [names.take("is_done"), names.take("outcome")];
  const flagged = (jump: Jump): TextEdit[] => {
    const value = returnedBy(jump);
    const afterKeyword = jump.start + "return".length;
    if (value === null) return [{ ...spanOf(jump), text: "return True, None" }];
    if (value.kind !== NodeKind.Tuple || value.isParenthesized)
      return [{ start: afterKeyword, end: afterKeyword, text: " True," }];
    return [{ ...spanOf(jump), text: `return True, (${sourceOf(text, value)})` }];
  };
  return {
    edits: jumps.flatMap(flagged),
    ending: "return False, None",
    use: (call) => [`${flag}, ${result} = ${call}`, `if ${flag}:`, `${unit}return ${result}`],
  };
}

/** The receiver, if the new function can be a method beside the one that the code is in. */
function receiverFor(site: Site, { inputs, isNested }: Handover, needsMethod: boolean): string | null {
  const { scope } = statementAround(site);
  const name = scope.node.kind === NodeKind.FunctionBody ? scope.node.parameterNames[0]?.name : undefined;
  const owner = scope.identity.parent;
  if (name === undefined || isNested || owner === null || methodReceiving(site.scope, name) !== scope.identity)
    return null;
  const isUsable =
    receiverOfMethod(scope.identity) === AssignedOn.Instance &&
    scope.symbols.get(name)?.definitions.length === 1 &&
    !hasClassFlag(classWithIdentity(owner), ClassFlags.Protocol) &&
    // A class that intercepts its attributes would see the new method being looked up.
    !mroClasses(classWithIdentity(owner)).some(
      (each) =>
        each.known !== KnownClass.Object && !each.identity.file.isStub && bodyNames(each).has("__getattribute__"),
    );
  return isUsable && (needsMethod || inputs.includes(name)) ? name : null;
}

/** The statement before which a function sees the same outer variables as the code at a site. */
function outerStatement(site: Site): Site {
  const body = bodyAround(site);
  let statement = body.node.kind === NodeKind.FunctionBody ? statementAround(body) : statementAround(site);
  while (
    statement.parent !== null &&
    statement.parent.node.kind !== NodeKind.Module &&
    statement.parent.node.kind !== NodeKind.FunctionBody
  )
    statement = statement.parent;
  return statement;
}

export function extractFunction(file: SourceFile, selection: Span): TextEdit[] {
  const statements = selectedStatements(file, selection);
  const expression = statements === null ? selectedExpression(file, selection) : null;
  const sites = statements ?? (expression === null || expression.node.kind === NodeKind.Name ? [] : [expression]);
  if (sites.length === 0) return [];
  const [first] = sites;
  const text = file.text();
  const lastEnd = sites[sites.length - 1].node.end;
  const span = { start: first.node.start, end: statements === null ? lastEnd : endOfLine(text, lastEnd) };
  const body = bodyAround(first);
  if (
    statements !== null &&
    (first.scope.kind === ScopeKind.Class || isDocstring(first) || definesForModule(first, span))
  )
    return [];
  if (expression !== null && someNode(expression.node, ({ kind }) => kind === NodeKind.Named)) return [];
  if (someOwnNode(sites, cannotMove) || someOwnNode([body], readsVariablesByName)) return [];

  const [yields, awaits] = [someOwnNode(sites, isYield), someOwnNode(sites, isAwaiting)];
  const isInCoroutine = body.parent?.node.kind === NodeKind.FunctionDef && body.parent.node.isAsync;
  if ((yields && isInCoroutine) || ((yields || awaits) && catchesStopIteration(first))) return [];
  const handover = handoverOf(sites);
  if (handover === null) return [];
  const usesSuper = someOwnNode(sites, needsItsMethod);
  const isMangled = sites.some(({ node }) => hasMangledName(node)) && manglerAt(first) !== null;
  const receiver = receiverFor(first, handover, usesSuper || isMangled);
  const isNested = handover.isNested || (isMangled && receiver === null);
  if ((usesSuper && receiver === null) || (isNested && body.node.kind !== NodeKind.FunctionBody)) return [];
  const anchor = isNested ? statementAround(first) : receiver === null ? outerStatement(first) : statementAround(body);
  if (!isFirstOnLine(text, anchor.node.start)) return [];

  const names = new FreshNames(text);
  const protocol = protocolOf(statements ?? [], handover.outputs, names);
  if (protocol === null) return [];
  // A private name cannot clash with a member of a subclass.
  const isMember = (name: string) =>
    memberDefinitions(ownInstance(classWithIdentity(anchor.scope.identity)), name).length > 0;
  const name = receiver === null ? names.take("extracted") : names.take("__extracted", isMember);
  const args = handover.inputs.filter((each) => each !== receiver);
  const [lineBreak, margin] = [lineBreakOf(text), indentationAt(text, span.start)];
  const inner = indentationAt(text, anchor.node.start) + indentUnitOf(text);
  const code = expression === null ? editedSource(text, span, protocol.edits) : `return ${standaloneText(expression)}`;
  const definition = [
    `${awaits ? "async " : ""}def ${name}(${(receiver === null ? args : [receiver, ...args]).join(", ")}):`,
    ...(handover.globals.length > 0 ? [`global ${handover.globals.join(", ")}`] : []),
    ...(handover.nonlocals.length > 0 ? [`nonlocal ${handover.nonlocals.join(", ")}`] : []),
    reindented(code, margin, inner),
    ...(protocol.ending === null ? [] : [protocol.ending]),
  ].join(lineBreak + inner);

  const plain = `${receiver === null ? "" : `${receiver}.`}${name}(${args.join(", ")})`;
  const isBare = expression === null && !(yields && jumpsOutOf(sites).length > 0);
  const prefixed = `${awaits ? "await" : "yield from"} ${plain}`;
  const call = !awaits && !yields ? plain : isBare ? prefixed : `(${prefixed})`;
  const use =
    expression === null
      ? { ...span, text: protocol.use(call).join(lineBreak + margin) }
      : replacedByAtom(expression, call);
  return receiver === null ? [definitionBefore(anchor, definition), use] : [use, definitionAfter(anchor, definition)];
}
