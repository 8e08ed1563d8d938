// Code lenses above definitions, and links on the modules that a file imports.

import { DefinitionKind } from "../../binder/model.js";
import { moduleUnit } from "../../binder/units.js";
import { argumentsToTest, importedModuleName, isDunder, someDescendant } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity } from "../../types/kinds/classes.js";
import { isOverridden } from "../behaviour/decorators.js";
import { spanOf } from "../cursor/text.js";
import { isMainGuard } from "../imports/loading.js";
import { importsIn, moduleSpan } from "../imports/statements.js";
import type { Lens, LensSettings } from "../model.js";

export function lensesIn(file: SourceFile, settings: LensSettings): Lens[] {
  const { root, scopes } = moduleUnit(file);
  const definitions = scopes
    .flatMap((scope) => scope.definitions)
    .filter((each) => each.kind === DefinitionKind.Function || each.kind === DefinitionKind.Class);
  const lenses = definitions.flatMap((definition): Lens[] => {
    const span = spanOf(definition.target);
    const isClass = definition.kind === DefinitionKind.Class;
    const args = settings.run ? argumentsToTest(definition) : null;
    const hasHeirs = () =>
      isClass ? someDescendant(classWithIdentity(definition.detail), () => true) : isOverridden(definition.detail);
    const isProtocol = isClass && hasClassFlag(classWithIdentity(definition.detail), ClassFlags.Protocol);
    return [
      ...(args === null
        ? []
        : [{ kind: "run" as const, span, title: isClass ? "Run the tests" : "Run the test", args }]),
      ...(settings.references && args === null && !isDunder(definition.detail.name)
        ? [{ kind: "references" as const, span }]
        : []),
      ...(settings.implementations && (isProtocol || hasHeirs()) ? [{ kind: "implementations" as const, span }] : []),
    ];
  });
  const guard =
    settings.run && root.node.kind === NodeKind.Module
      ? root.node.statements.find((each) => each.kind === NodeKind.If && isMainGuard(each.clauses[0]))
      : undefined;
  if (guard === undefined) return lenses;
  // Relative imports work only in a module that is run by its name.
  const args = importsIn(file).some(({ node }) => node.kind === NodeKind.ImportFrom && node.level > 0)
    ? ["-m", file.moduleName()]
    : [file.path];
  return [...lenses, { kind: "run", span: { start: guard.start, end: guard.start }, title: "Run the script", args }];
}

export function linksIn(file: SourceFile): { readonly span: Span; readonly target: SourceFile }[] {
  return importsIn(file).flatMap(({ node }) => {
    const from = node.kind === NodeKind.ImportFrom ? importedModuleName(file, node) : null;
    const written =
      node.kind === NodeKind.Import
        ? node.names.map(({ name }) => ({ name: name.name, span: spanOf(name) }))
        : typeof from === "string"
          ? [{ name: from, span: moduleSpan(file.text(), node) }]
          : [];
    return written.flatMap(({ name, span }) => {
      const target = file.program.resolveSourceModule(name, file)?.file ?? file.program.resolveModule(name, file)?.file;
      return target ? [{ span, target }] : [];
    });
  });
}
