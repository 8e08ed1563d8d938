// Every call of a function or a constructor, and the uses through which other calls could be hidden.

import type { Definition, FunctionDefinition } from "../../binder/model.js";
import { ScopeKind } from "../../binder/model.js";
import {
  classDefinitionOf,
  explicitBases,
  isDunder,
  memberDefinitions,
  metaclassInstanceOf,
  mroClasses,
  someDescendant,
} from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { Call } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { nominalFallback, ownInstance, upperBoundOf } from "../../types/hierarchy.js";
import { classLiteral, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { inspectorOf } from "../behaviour/decorators.js";
import { needsItsMethod } from "../behaviour/frames.js";
import { callOfCallee } from "../cursor/calls.js";
import type { Mention } from "../cursor/mentions.js";
import { listNameOf, mentionAt, mentionOf } from "../cursor/mentions.js";
import { originsOfMention } from "../cursor/origins.js";
import { finalName, type Site, siteAt, siteOfDefinition, someNode, walk } from "../cursor/site.js";
import { isTypePosition } from "../cursor/strings.js";
import { typeAt } from "../cursor/types.js";
import type { Refusal, Workspace } from "../model.js";
import { mentionsOfSymbol } from "../navigation/references.js";
import { targetOfDefinition } from "../navigation/targets.js";
import { doubtsAbout, warningAbout } from "../rename/doubts.js";
import { definitionsOfFamily, editableFiles, familyOf, placeOfMention } from "../rename/family.js";

export interface Callers {
  readonly definitions: readonly Definition[];
  readonly calls: readonly {
    readonly site: Site<Call>;
    readonly callee: Definition | undefined;
    readonly isProven: boolean;
  }[];
  /** Where it is passed on as a value. */
  readonly escapes: readonly Pick<Mention, "site" | "span">[];
  readonly warning: string | undefined;
}

function isMerelyNamed({ site }: Mention): boolean {
  const outer = site.parent?.node.kind;
  return (
    outer === NodeKind.FunctionDef ||
    outer === NodeKind.ClassDef ||
    outer === NodeKind.ImportAlias ||
    listNameOf(site) === "__all__"
  );
}

/** Whether a class is used in a way that cannot lead to calling it. */
function isOnlyAType(mention: Mention): boolean {
  const { node, parent } = mention.site;
  let site = node.kind === NodeKind.Identifier && parent?.node.kind === NodeKind.Attribute ? parent : mention.site;
  while (site.parent?.node.kind === NodeKind.Tuple) site = site.parent;
  const outer = site.parent?.node;
  if (site.isInAnnotation || isTypePosition(site) || outer === undefined) return true;
  if (outer.kind === NodeKind.Call)
    return ["isinstance", "issubclass", "super", "raises"].includes(finalName(outer.callee) ?? "");
  const harmless = [
    NodeKind.Attribute,
    NodeKind.ClassDef,
    NodeKind.ExceptHandler,
    NodeKind.ClassPattern,
    NodeKind.Compare,
  ];
  return (
    harmless.includes(outer.kind) ||
    (outer.kind === NodeKind.Subscript && site.parent?.parent?.node.kind === NodeKind.ClassDef)
  );
}

function mentionOfDefinition(definition: Definition): Mention | null {
  const { file, span } = targetOfDefinition(definition);
  return mentionAt(file, span.start);
}

function callersOfConstructor(workspace: Workspace, definition: FunctionDefinition): Callers {
  const owner = classWithIdentity(definition.scope.identity);
  const heirs = [owner];
  someDescendant(owner, (each) => heirs.push(each) < 0);
  const definitions = definition.place?.definitions ?? [definition];
  const inherits = (cls: PyClass) =>
    memberDefinitions(ownInstance(cls), "__init__").some((each) => definitions.includes(each));
  const calls: Site<Call>[] = [];
  const escapes: Pick<Mention, "site" | "span">[] = [];
  const files = workspace.filesToEdit();
  for (const cls of heirs.filter(inherits)) {
    const written = classDefinitionOf(cls);
    const start = written && mentionOfDefinition(written);
    if (written === null || start === null) continue;
    const isCalledByOthers =
      inspectorOf(written) !== null ||
      memberDefinitions(classLiteral(cls), "__new__").some(({ scope }) => scope.identity.name !== "object");
    if (
      isCalledByOthers ||
      memberDefinitions(metaclassInstanceOf(cls), "__call__").some(({ scope }) => scope.identity.name !== "type")
    )
      escapes.push(start);
    for (const mention of mentionsOfSymbol(start, files)) {
      const call = callOfCallee(mention.site);
      if (call !== null) calls.push(call);
      else if (!isMerelyNamed(mention) && !withProgram(mention.site.file.program, () => isOnlyAType(mention)))
        escapes.push(mention);
    }
  }
  // `super().__init__(...)`, and `cls(...)` or `type(self)(...)`, which may make any of the classes around this one.
  for (const cls of new Set(heirs.flatMap(mroClasses))) {
    const written = isLibrary(cls.identity.file.origin) ? null : classDefinitionOf(cls);
    const root = written && siteOfDefinition(written);
    if (root !== null)
      walk(root, ({ node, parent }) => {
        const call = node.kind === NodeKind.Call ? parent?.child(node) : undefined;
        if (call === undefined) return;
        const { callee } = call.node;
        const type = typeAt(call.child(callee));
        if (
          type.kind === TypeKind.SubclassOf &&
          heirs.some((heir) =>
            mroClasses(heir).includes(
              nominalFallback(type.instance.kind === TypeKind.TypeVar ? upperBoundOf(type.instance) : type.instance)
                ?.cls ?? heir,
            ),
          )
        ) {
          if (heirs.includes(cls) && heirs.every(inherits)) calls.push(call);
          else escapes.push({ site: call, span: node });
        } else if (callee.kind === NodeKind.Attribute && callee.attribute.name === "__init__") {
          const found = mentionOf(call.child(callee).child(callee.attribute))?.definitions ?? [];
          const isMixed = heirs.some((heir) => explicitBases(heir).length > 1) && someNode(callee, needsItsMethod);
          if (isMixed) escapes.push({ site: call, span: node });
          else if (found.some((each) => definitions.includes(each))) calls.push(call);
        }
      });
  }
  const distinct = [...new Map(calls.map((site) => [site.node, site])).values()];
  return {
    definitions,
    calls: distinct.map((site) => ({ site, callee: definition, isProven: true })),
    escapes,
    warning: undefined,
  };
}

export function callersOf(workspace: Workspace, definition: FunctionDefinition): Callers | Refusal {
  const { name } = definition.detail;
  if (name === "__init__" && definition.scope.kind === ScopeKind.Class)
    return callersOfConstructor(workspace, definition);
  const start = mentionOfDefinition(definition);
  if (start === null || isDunder(name)) return { refusal: `Python itself calls \`${name}\`` };
  const files = editableFiles(workspace, start);
  const family = familyOf(start, files);
  const foreign = [...family.keys.values()].find(({ file }) => isLibrary(file.origin));
  if (foreign !== undefined)
    return { refusal: `\`${name}\` overrides something in the library module \`${foreign.file.moduleName()}\`` };
  const aliased = mentionsOfSymbol(start, files).filter((each) => each.name !== name);
  const mentions = [...family.mentions, ...aliased].filter((each) => !isMerelyNamed(each));
  const doubts = doubtsAbout(workspace, files, family, name).map(({ file, span }) => ({
    site: withProgram(file.program, () => siteAt(file, span.start)),
    span,
  }));
  const calleeOf = (mention: Mention) =>
    withProgram(mention.site.file.program, () => originsOfMention(mention).definitions.at(-1));
  const calls = [
    ...mentions.map((each) => ({ site: callOfCallee(each.site), callee: calleeOf(each), isProven: true })),
    ...doubts.map(({ site }) => ({ site: callOfCallee(site), callee: definition, isProven: false })),
  ];
  const hidden = doubts.find(({ site }) => callOfCallee(site) === null);
  return {
    definitions: definitionsOfFamily(family),
    calls: calls.flatMap(({ site, ...rest }) => (site === null ? [] : [{ site, ...rest }])),
    escapes: mentions.filter(({ site }) => callOfCallee(site) === null),
    warning:
      warningAbout(files, family, name) ?? (hidden && `\`${name}\` may also be reached from ${placeOfMention(hidden)}`),
  };
}
