// The rule `missing-direct-dependency`, which needs no types.

import type { Unit } from "../binder/model.js";
import { Finding, isSpanReachable, isUnderTypeChecking } from "../infer/index.js";
import { type Identifier, type Node, NodeKind } from "../syntax/ast.js";
import { forEachChild } from "../syntax/visit.js";

/** Each module that a statement imports, with the place that names it. */
function importsOf(node: Node): (readonly [string, Identifier])[] {
  if (node.kind === NodeKind.Import) return node.names.map(({ name }) => [name.name, name]);
  if (node.kind !== NodeKind.ImportFrom || node.level > 0 || node.module === null) return [];
  const { module } = node;
  // What comes from a namespace package belongs to the distribution of each submodule.
  return [[module.name, module], ...node.names.map(({ name }) => [`${module.name}.${name.name}`, name] as const)];
}

export function dependencyFindings(unit: Unit): Finding[] {
  const { file } = unit;
  const { program } = file;
  if (file.isStub || !program.declaresDependencies) return [];
  const findings: Finding[] = [];
  const visit = (node: Node): void => {
    const reported = new Set<string>();
    for (const [name, place] of importsOf(node)) {
      const missing = program.undeclaredDistribution(name, file);
      if (missing === null || reported.has(missing)) continue;
      if (!isSpanReachable(unit, place) || isUnderTypeChecking(unit, place)) continue;
      reported.add(missing);
      const message = `\`${name}\` comes from \`${missing}\`, which is not a declared dependency`;
      findings.push(
        new Finding("missing-direct-dependency", place, message).help(`Add \`${missing}\` to \`dependencies\``),
      );
    }
    const isOtherUnit = node.kind === NodeKind.FunctionBody && node.nodeCount > 0 && node !== unit.node;
    if (node.kind > NodeKind.Missing && !isOtherUnit) forEachChild(node, visit);
  };
  visit(unit.node);
  return findings;
}
