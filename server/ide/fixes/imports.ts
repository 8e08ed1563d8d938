// Adding the imports that are missing, and removing those that nothing uses.

import type { Definition, ImportDefinition, ImportFromDefinition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { lookupMember } from "../../infer/index.js";
import { MAX_IMPORT_FIXES } from "../../limits.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import { insertion } from "../../rules/fixes/edits.js";
import type { Name, Node, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { blockOf } from "../actions/selection.js";
import { removalOfStatement } from "../actions/writing.js";
import { variableUses } from "../behaviour/uses.js";
import { placeOwning } from "../cursor/mentions.js";
import { rootSite, type Site, siteAt, siteOfDefinition } from "../cursor/site.js";
import { hasOwnLines, spanOf, touches } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { unusedImports } from "../faded.js";
import { ImportChoices, Standing } from "../imports/choices.js";
import { publicNames } from "../imports/exports.js";
import { habitsOf } from "../imports/habits.js";
import { ImportBlock, importedModulesIn, importLines, sortedEdits } from "../imports/insertion.js";
import { actsAtLoad, filesLoadedBy } from "../imports/loading.js";
import { textOfAlias } from "../imports/organize.js";
import { removalOfAliases } from "../imports/statements.js";
import { buildSymbolIndex } from "../imports/symbol-index.js";
import type { CodeAction, Problem, TextEdit, Workspace } from "../model.js";
import { fix } from "./fix.js";

function undefinedNameOf(file: SourceFile, { code, end }: Problem): Site<Name> | null {
  const { node, parent } = siteAt(file, end);
  const isUndefined = code === "unresolved-reference" || code === "undefined-reveal";
  return isUndefined && node.kind === NodeKind.Name && parent !== null ? parent.child(node) : null;
}

/** The fixes that come before a near miss of the name, and those that come after. */
export function importFixes(workspace: Workspace, file: SourceFile, problem: Problem): [CodeAction[], CodeAction[]] {
  const site = undefinedNameOf(file, problem);
  if (site === null) return [[], []];
  const { node, scope } = site;
  const { name } = node;
  const block = new ImportBlock(file, node.start);
  buildSymbolIndex(file.program, workspace);
  const choices = new ImportChoices(workspace, file).forName(name, node.end).slice(0, MAX_IMPORT_FIXES);
  const imports = choices.map(({ choice: { request }, suits }) =>
    fix(`Add \`${importLines([request])[0].text}\``, block.edits([request]), problem, suits !== false),
  );
  const qualified = [...importedModulesIn(scope)].flatMap(([module, { spelling }]) => {
    const source = file.program.resolveModule(module, file)?.file;
    return source && publicNames(source).has(name)
      ? [fix(`Write \`${spelling}.${name}\``, [insertion(node.start, `${spelling}.`)], problem)]
      : [];
  });
  const [best] = choices;
  const isLikely =
    best !== undefined && best.suits !== false && (best.suits || best.choice.standing < Standing.Installed);
  return isLikely ? [[...imports, ...qualified], []] : [[], [...imports, ...qualified]];
}

/** `datetime.now()` after `import datetime`, where the class inside the module is meant. */
export function namesakeFixes(file: SourceFile, problem: Problem): CodeAction[] {
  if (problem.code !== "missing-attribute" && problem.code !== "not-callable") return [];
  const site = siteAt(file, problem.start);
  const { node } = site;
  const module = node.kind === NodeKind.Name ? typeAt(site) : null;
  const inner =
    module?.kind === TypeKind.Module && node.kind === NodeKind.Name ? lookupMember(module, node.name)?.type : undefined;
  if (inner === undefined || module?.kind !== TypeKind.Module || node.kind !== NodeKind.Name) return [];
  const suits = ({ parent }: Site) =>
    parent?.node.kind === NodeKind.Attribute
      ? lookupMember(inner, parent.node.attribute.name) !== null
      : parent?.node.kind === NodeKind.Call;
  if (!suits(site)) return [];
  const { name } = node;
  const qualified = fix(`Write \`${name}.${name}\``, [insertion(node.start, `${name}.`)], problem, true);
  const place = placeOwning(site.scope, name);
  const [definition, other] = place?.definitions ?? [];
  const reads = variableUses([rootSite(file)]).filter((use) => use.place === place && use.reads);
  if (
    definition?.kind !== DefinitionKind.Import ||
    other !== undefined ||
    definition.node.names.length > 1 ||
    !reads.every((use) => suits(use.site))
  )
    return [qualified];
  const text = `from ${module.module.name} import ${name}`;
  return [fix(`Change the import to \`${text}\``, [{ ...spanOf(definition.node), text }], problem, true), qualified];
}

/** The best import for each undefined name that has a likely one. */
export function missingImports(workspace: Workspace, file: SourceFile, problems: readonly Problem[]): TextEdit[] {
  const sites = problems
    .flatMap((each) => undefinedNameOf(file, each) ?? [])
    .sort((a, b) => a.node.start - b.node.start);
  if (sites.length === 0) return [];
  buildSymbolIndex(file.program, workspace);
  const choices = new ImportChoices(workspace, file);
  const requests = [...groupBy(sites, ({ node }) => node.name)].flatMap(([name, [{ node }]]) => {
    const [best] = choices.forName(name, node.end);
    return best === undefined || best.suits === false ? [] : [best.choice.request];
  });
  return new ImportBlock(file, sites[0].node.start).edits(requests);
}

/** Those that can go without harm: no other file imports them from here, and they are not there for what they run. */
function removableImports(
  workspace: Workspace,
  file: SourceFile,
  within: Span,
): (ImportDefinition | ImportFromDefinition)[] {
  const unused = unusedImports(file).filter(({ node }) => touches(node, within));
  const passedOn =
    unused.length === 0
      ? []
      : [...habitsOf(workspace, file.program).all()].filter(({ module }) => module === file.moduleName());
  const isRunOnly = (each: Definition) =>
    each.kind === DefinitionKind.Import && filesLoadedBy(each.node, file).some(actsAtLoad);
  return unused.filter((each) => !passedOn.some(({ name }) => name === nameOfDefinition(each)) && !isRunOnly(each));
}

function removalOfImports(
  file: SourceFile,
  definitions: readonly (ImportDefinition | ImportFromDefinition)[],
): TextEdit[] {
  const statements = [...groupBy(definitions, ({ node }) => node)];
  const gone = statements.filter(([node, own]) => own.length === node.names.length).map(([node]): Node => node);
  const edits = statements.flatMap(([node, own]) => {
    const site = siteOfDefinition(own[0]);
    if (!gone.includes(node))
      return removalOfAliases(
        file.parsed(),
        node,
        own.map(({ detail }) => detail),
      ).edits;
    if (site === null || !hasOwnLines(file.text(), node)) return [];
    const block = blockOf(site).map((each) => each.node);
    const emptiesBlock =
      site.parent?.node.kind !== NodeKind.Module && block[0] === node && block.every((each) => gone.includes(each));
    return [emptiesBlock ? { ...spanOf(node), text: "pass" } : removalOfStatement(site)];
  });
  return sortedEdits(edits);
}

export function unusedImportFixes(workspace: Workspace, file: SourceFile, selection: Span): CodeAction[] {
  const onStatement = removableImports(workspace, file, selection);
  const selected = onStatement.filter(({ detail }) => touches(detail, selection));
  return (selected.length > 0 ? selected : onStatement)
    .map((each) =>
      fix(`Remove the unused import \`${textOfAlias(each.detail)}\``, removalOfImports(file, [each]), null, true),
    )
    .filter(({ edits }) => edits.length > 0);
}

export function withoutUnusedImports(workspace: Workspace, file: SourceFile): TextEdit[] {
  return removalOfImports(file, removableImports(workspace, file, { start: 0, end: file.text().length }));
}
