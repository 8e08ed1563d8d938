// Completing the name of a parameter, where a framework passes arguments by name.

import { DefinitionKind } from "../../binder/model.js";
import { injectableNames } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { siteAt } from "../cursor/site.js";
import { type Candidates, Tier } from "./candidates.js";

/** `start` is where the word being typed begins. */
export function addInjectedParameters(candidates: Candidates, file: SourceFile, start: number): void {
  const before = file.text().slice(0, start).trimEnd();
  if (!before.endsWith("(") && !before.endsWith(",")) return;
  const site = siteAt(file, before.length - 1).closest(({ node }) => node.kind === NodeKind.FunctionDef);
  if (site?.node.kind !== NodeKind.FunctionDef) return;
  const { name, parameters, parameterList } = site.node;
  const definition = site.scope.unit.definitionAt(name);
  const isInside = parameterList.start < before.length && before.length <= parameterList.end;
  if (definition?.kind !== DefinitionKind.Function || !isInside) return;
  if (parameters.some((each) => each.start < start && start <= each.end)) return;
  for (const each of parameters) if (each.start !== start) candidates.exclude(each.name.name);
  for (const label of injectableNames(definition.detail))
    candidates.add({ label, tier: Tier.Tailored, kind: "variable" });
}
