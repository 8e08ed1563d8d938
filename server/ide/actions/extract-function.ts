// Moving statements or an expression into a function of their own.

import { type Definition, DefinitionKind, type Place, PlaceFlags, type Scope, ScopeKind } from "../../binder/model.js";
import { placeOfExpression } from "../../binder/place-of.js";
import { nameOfDefinition } from "../../binder/units.js";
import { valueAt } from "../../binder/values.js";
import {
  AssignedOn,
  definitionsReaching,
  definitionType,
  isBinding,
  isDunder,
  isPrivateName,
  mayBeUnset,
  methodReceiving,
  receiverOfMethod,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { Access, type Expression, type Name, type Node, NodeKind, type Span } from "../../syntax/ast.js";
import { TokenKind, tokenize } from "../../syntax/tokens.js";
import { forEachChild, isExpression } from "../../syntax/visit.js";
import { NEVER } from "../../types/base.js";
import { placeOwning } from "../cursor/mentions.js";
import { isCompound, isStatement, type Site, siteAt, someNode, walk } from "../cursor/site.js";
import {
  covers,
  endOfCodeBefore,
  endOfLine,
  hasOwnLines,
  indentationAt,
  indentUnitOf,
  isFirstOnLine,
  isWordAt,
  lineBreakOf,
  sourceOf,
  spanOf,
  startOfCodeAfter,
} from "../cursor/text.js";
import { inferenceAt, typeAt } from "../cursor/types.js";
import type { TextEdit } from "../model.js";
import { freshName, selectedExpression, standaloneText } from "./evaluation.js";
import { isBoundToItsPlace, isTypeValue } from "./variables.js";

interface Selected {
  readonly sites: readonly Site[];
  readonly span: Span;
  readonly scope: Scope;
  readonly expression: Expression | null;
}

function selectedStatements(file: SourceFile, selection: Span): Selected | null {
  const parsed = file.parsed();
  const span = { start: startOfCodeAfter(parsed, selection.start), end: endOfCodeBefore(parsed, selection.end) };
  const first = span.start < span.end ? siteAt(file, span.start).closest(({ node }) => isStatement(node)) : null;
  const block = first?.parent;
  if (!first || !block || first.node.start !== span.start || !hasOwnLines(parsed.text, span)) return null;
  const sites: Site[] = [];
  forEachChild(block.node, (child) => {
    if (covers(span, child)) sites.push(block.child(child));
  });
  const isOneBlock = sites.every(
    ({ node }, index) =>
      isStatement(node) && (index === 0 || startOfCodeAfter(parsed, sites[index - 1].node.end) === node.start),
  );
  return isOneBlock && sites.at(-1)?.node.end === span.end
    ? { sites, span, scope: first.scope, expression: null }
    : null;
}

function selectedCode(file: SourceFile, selection: Span): Selected | null {
  const statements = selectedStatements(file, selection);
  const site = statements === null ? selectedExpression(file, selection) : null;
  if (site === null) return statements;
  const { node, scope } = site;
  const isWorthIt =
    node.kind === NodeKind.Call ||
    (node.kind >= NodeKind.Tuple && node.kind <= NodeKind.Conditional && node.kind !== NodeKind.Generator);
  const isMovable = isWorthIt && !someNode(node, ({ kind }) => kind === NodeKind.Named) && !isBoundToItsPlace(site);
  return isMovable ? { sites: [site], span: spanOf(node), scope, expression: node } : null;
}

const FRAME_FUNCTIONS = new Set(["locals", "vars", "eval", "exec", "super", "__class__"]);

/** Whether the node would mean something else in another function. */
function isTiedToFrame(site: Site, span: Span): boolean {
  const { node } = site;
  switch (node.kind) {
    case NodeKind.Return:
    case NodeKind.Yield:
    case NodeKind.YieldFrom:
    case NodeKind.Global:
    case NodeKind.Nonlocal:
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.TypeAlias:
    case NodeKind.Import:
    case NodeKind.ImportFrom:
      return true;
    case NodeKind.Break:
    case NodeKind.Continue: {
      const loop = site.closest(
        (each) =>
          (each.node.kind === NodeKind.For || each.node.kind === NodeKind.While) &&
          each.node.body.some((part) => covers(part, node)),
      );
      return loop === null || !covers(span, loop.node);
    }
    case NodeKind.Name:
      return node.access === Access.Delete || FRAME_FUNCTIONS.has(node.name);
    default:
      return false;
  }
}

interface DataFlow {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** The sites in a scope and in all that it nests. */
function sitesIn(scope: Scope): Site[] {
  const sites: Site[] = [];
  const root = siteAt(scope.unit.file, scope.node.end).closest(({ node }) => node === scope.node);
  if (root !== null) walk(root, (site) => sites.push(site));
  return sites;
}

function readsIn(scope: Scope): Site<Name>[] {
  return sitesIn(scope).flatMap(({ node, parent }) => {
    if (node.kind !== NodeKind.Name || parent === null) return [];
    return node.access !== Access.Store || parent.node.kind === NodeKind.AugmentedAssign ? [parent.child(node)] : [];
  });
}

/** Whether the selection's last statement is always reached with the name bound by the selection itself. */
function isAlwaysBound(name: string, { sites, scope }: Selected): boolean {
  const binds = (statement: Node): boolean => {
    if (statement.kind === NodeKind.If)
      return statement.clauses.at(-1)?.test === null && statement.clauses.every(({ body }) => body.some(binds));
    return (
      !isCompound(statement) &&
      (scope.symbols.get(name)?.definitions.some((each) => each.node === statement && isBinding(each)) ?? false)
    );
  };
  return sites.some(({ node }) => binds(node));
}

/** Null if some variable cannot be handed in or out. */
function dataFlowOf(selected: Selected): DataFlow | null {
  const { span, scope } = selected;
  const isInside = ({ target }: Definition) => covers(span, target);
  const written = new Set(scope.definitions.filter(isInside).flatMap(({ place }) => place ?? []));
  const [inputs, outputs] = [new Set<string>(), new Set<string>()];
  if ([...written].some(({ flags }) => flags & (PlaceFlags.Global | PlaceFlags.Nonlocal | PlaceFlags.Shared)))
    return null;
  const declaresModuleName = (each: Definition) =>
    each.kind === DefinitionKind.Annotated || isDunder(nameOfDefinition(each)) || isTypeValue(definitionType(each));
  if (scope.kind === ScopeKind.Module && scope.definitions.filter(isInside).some(declaresModuleName)) return null;
  const isInLoop = Boolean(
    selected.sites[0].parent?.closest(({ node }) => node.kind === NodeKind.For || node.kind === NodeKind.While),
  );
  for (const read of readsIn(scope)) {
    const { name } = read.node;
    const place = placeOwning(read.scope, name);
    const isSelected = covers(span, read.node);
    if (place === null || (isSelected && covers(span, place.scope.node))) continue;
    if (place.scope.kind === ScopeKind.TypeParameters && isSelected) return null;
    const reaching = definitionsReaching(inferenceAt(read), read.node);
    const isCaptured =
      read.closest(
        ({ node }) => (node.kind === NodeKind.Lambda || node.kind === NodeKind.Generator) && covers(span, node),
      ) !== null;
    if (isSelected && isCaptured && place.scope.kind !== ScopeKind.Module && place.writes.length > 1) return null;
    const comesFromOutside = isSelected && !reaching.every(isInside);
    if (comesFromOutside && (place.scope.kind !== ScopeKind.Module || written.has(place))) inputs.add(name);
    const isCarried = comesFromOutside && isInLoop;
    if (written.has(place) && (isCarried || (!isSelected && (read.scope !== scope || reaching.some(isInside)))))
      outputs.add(name);
  }
  // Other files may import what a module defines.
  if (scope.kind === ScopeKind.Module) for (const { name, parent } of written) if (parent === null) outputs.add(name);
  for (const name of outputs) if (!isAlwaysBound(name, selected)) inputs.add(name);
  const entry = scope.unit.flowAt(selected.sites[0].node);
  const isUnset = (name: string) => {
    const place = placeOwning(scope, name);
    return place?.scope === scope && (entry === null || mayBeUnset(valueAt(place, entry)));
  };
  return [...inputs].some(isUnset) ? null : { inputs: [...inputs], outputs: [...outputs] };
}

/** What the selection finds out about a variable, or stores in a member, is not known after a call. */
function losesNarrowing({ sites, span, scope }: Selected): boolean {
  const isNarrowed = (place: Place): boolean =>
    place.events.some(({ predicate, definition }) => {
      const node = predicate?.node ?? (place.parent === null ? undefined : definition?.target);
      return node !== undefined && covers(span, node);
    });
  const isExit = ({ kind }: Node) => kind === NodeKind.Raise || kind === NodeKind.Assert || kind === NodeKind.While;
  const hasExit = sites.some(({ node }) => someNode(node, isExit));
  return sitesIn(scope).some((site) => {
    const { node } = site;
    const place =
      isExpression(node) && site.scope === scope && node.start >= span.end ? placeOfExpression(scope, node) : null;
    return place !== null && (hasExit || place.parent !== null) && isNarrowed(place);
  });
}

/** The new function would not know what earlier code has found out about a member that it reads. */
function readsNarrowedMember({ span, scope }: Selected): boolean {
  return sitesIn(scope).some((site) => {
    const { node } = site;
    if ((node.kind !== NodeKind.Attribute && node.kind !== NodeKind.Subscript) || !covers(span, node)) return false;
    const events = placeOfExpression(scope, node)?.events ?? [];
    return events.some(
      ({ predicate, definition }) => ((predicate?.node ?? definition?.target)?.start ?? span.start) < span.start,
    );
  });
}

/** Lines inside a string keep their indentation, which is part of the value. */
function reindented(file: SourceFile, span: Span, margin: string): string {
  const text = file.text();
  const old = indentationAt(text, span.start);
  const strings = tokenize(text, span.start, span.end).filter(
    ({ kind }) => kind === TokenKind.String || kind === TokenKind.FStringText,
  );
  return (
    margin +
    sourceOf(text, span).replace(
      /(\r\n|\r|\n)([ \t]*)(?=[^\r\n])/g,
      (whole, lineBreak: string, blank: string, at: number) => {
        const isInString = strings.some(({ start, end }) => start <= span.start + at && span.start + at < end);
        return isInString ? whole : lineBreak + margin + blank.slice(old.length);
      },
    )
  );
}

export function extractFunction(file: SourceFile, selection: Span): TextEdit[] {
  const selected = selectedCode(file, selection);
  if (selected === null) return [];
  const { sites, scope, expression } = selected;
  if (scope.kind !== ScopeKind.Function && scope.kind !== ScopeKind.Module) return [];
  const text = file.text();
  const span =
    expression === null ? { start: selected.span.start, end: endOfLine(text, selected.span.end) } : selected.span;
  let [isTied, isAsync, usesPrivateName] = [false, false, false];
  for (const site of sites)
    walk(site, (each) => {
      const { node } = each;
      isTied ||= isTiedToFrame(each, span);
      isAsync ||= node.kind === NodeKind.Await || ("isAsync" in node && node.isAsync);
      usesPrivateName ||=
        (node.kind === NodeKind.Name || node.kind === NodeKind.Identifier) && isPrivateName(node.name);
    });
  const last = sites[sites.length - 1].node;
  const leavesForGood =
    last.kind === NodeKind.Raise ||
    (last.kind === NodeKind.ExpressionStatement && typeAt(sites[sites.length - 1].child(last.value)) === NEVER);
  // A suppression would lose its use, since the new parameters have no types.
  const flow =
    isTied || leavesForGood || /#.*ignore/.test(text.slice(span.start, endOfLine(text, span.end)))
      ? null
      : dataFlowOf(selected);
  if (flow === null || losesNarrowing(selected) || readsNarrowedMember(selected)) return [];
  const receiver = scope.node.kind === NodeKind.FunctionBody ? scope.node.parameterNames[0]?.name : undefined;
  const isMethod =
    receiver !== undefined &&
    flow.inputs.includes(receiver) &&
    !flow.outputs.includes(receiver) &&
    methodReceiving(scope, receiver) === scope.identity &&
    receiverOfMethod(scope.identity) === AssignedOn.Instance;
  const anchor = sites[0].closest(({ node, parent }) =>
    isMethod ? node.kind === NodeKind.FunctionDef : parent?.node.kind === NodeKind.Module,
  )?.node;
  if (anchor === undefined || (usesPrivateName && !isMethod) || !isFirstOnLine(text, anchor.start)) return [];
  const [lineBreak, margin] = [lineBreakOf(text), indentationAt(text, anchor.start)];
  const inner = margin + indentUnitOf(text);
  const name = freshName(text, isMethod ? "_extracted" : "extracted");
  const args = flow.inputs.filter((each) => !isMethod || each !== receiver);
  const results = flow.outputs.join(", ");
  const lines = [
    `${isAsync ? "async " : ""}def ${name}(${(isMethod ? [receiver, ...args] : args).join(", ")}):`,
    expression === null ? reindented(file, span, inner) : `${inner}return ${standaloneText(text, expression)}`,
    ...(results === "" ? [] : [`${inner}return ${results}`]),
  ].join(lineBreak);
  const call = `${isAsync ? "await " : ""}${isMethod ? `${receiver}.` : ""}${name}(${args.join(", ")})`;
  const use = {
    ...span,
    text:
      results !== ""
        ? `${results} = ${call}`
        : isAsync && expression !== null
          ? `(${call})`
          : (isWordAt(text, span.start - 1) ? " " : "") + call,
  };
  if (!isMethod) return [{ start: anchor.start, end: anchor.start, text: lines + lineBreak.repeat(3) }, use];
  const end = endOfLine(text, anchor.end);
  return [use, { start: end, end, text: lineBreak + lineBreak + margin + lines }];
}
