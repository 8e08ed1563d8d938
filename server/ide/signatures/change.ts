// Changing a function's parameters, with its overrides and every call.
//
// This folder adds, removes and reorders parameters. A plan lists them as they are to be, and all else follows from it.

import type { PlannedParameter } from "../../../protocol/extensions.js";
import type { Definition, FunctionDefinition } from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { builtinProvider, definitionType, functionFlags, injectableNames, isDunder } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { parseAnnotation } from "../../syntax/parse.js";
import { KEYWORDS } from "../../syntax/scanner/token.js";
import { TypeKind } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { FreshNames } from "../actions/writing.js";
import { inspectorOf } from "../behaviour/decorators.js";
import { needsItsMethod, readsVariablesByName } from "../behaviour/frames.js";
import type { Use } from "../behaviour/uses.js";
import { variableUses } from "../behaviour/uses.js";
import { isStatement, siteAt, siteOfDefinition, someNode } from "../cursor/site.js";
import { covers, occurrencesOf } from "../cursor/text.js";
import type { Change, Refusal, TextEdit, Workspace } from "../model.js";
import { dottedName } from "../navigation/targets.js";
import { EditSet } from "../rename/edit-set.js";
import { placeOfMention } from "../rename/family.js";
import type { Target } from "./arguments.js";
import { refittedCall } from "./arguments.js";
import { callersOf } from "./callers.js";
import { headerEdit, layoutOf, namedParameters, planOf } from "./layout.js";

function functionAt(file: SourceFile, offset: number): FunctionDefinition | null {
  const site = siteAt(file, offset).closest(({ node }) => isStatement(node));
  const definition = site?.node.kind === NodeKind.FunctionDef ? site.scope.unit.definitionAt(site.node.name) : null;
  return definition?.kind === DefinitionKind.Function ? definition : null;
}

function usesOfName(definition: FunctionDefinition, name: string): Use[] {
  const body = siteOfDefinition(definition)?.child(definition.node.body);
  return body === undefined
    ? []
    : variableUses([body]).filter(
        (use) =>
          use.name === name &&
          !(
            use.place &&
            use.place.scope !== body.scope &&
            covers(body.node, use.place.scope.node) &&
            use.place.scope.kind !== ScopeKind.Module
          ),
      );
}

/** The plan with one more parameter, which no call has to pass. */
export function withOptional(definition: FunctionDefinition, name: string): PlannedParameter[] {
  const isKeywordOnly = definition.node.parameters.some(
    ({ parameterKind: kind }) => kind === ParameterKind.Variadic || kind === ParameterKind.KeywordOnly,
  );
  return [...planOf(definition), { name, isKeywordOnly, default: "None" }];
}

/** The changes to offer on a function's name or on one of its parameters. */
export function plansAt(
  file: SourceFile,
  offset: number,
): { readonly title: string; readonly parameters: readonly PlannedParameter[] }[] {
  const { node } = siteAt(file, offset);
  const definition = node.kind === NodeKind.Identifier ? functionAt(file, offset) : null;
  if (definition === null || (isDunder(definition.detail.name) && definition.detail.name !== "__init__")) return [];
  if (inspectorOf(definition) !== null || definitionType(definition).kind === TypeKind.Property) return [];
  if (node === definition.node.name)
    return [
      { title: "Add a parameter", parameters: withOptional(definition, new FreshNames(file.text()).take("parameter")) },
    ];
  const plan = planOf(definition);
  const index = namedParameters(definition).findIndex(({ name }) => name === node);
  if (index < 0) return [];
  const own = plan[index];
  const others = plan.toSpliced(index, 1);
  const moved = (to: number) => (plan[to]?.isKeywordOnly === own.isKeywordOnly ? others.toSpliced(to, 0, own) : null);
  const candidates = [
    [`Move the parameter \`${own.name}\` left`, moved(index - 1)],
    [`Move the parameter \`${own.name}\` right`, moved(index + 1)],
    [
      `Make the parameter \`${own.name}\` keyword-only`,
      own.isKeywordOnly ? null : plan.with(index, { ...own, isKeywordOnly: true }),
    ],
    [`Remove the parameter \`${own.name}\``, usesOfName(definition, own.name).length === 0 ? others : null],
  ] as const;
  return candidates.flatMap(([title, parameters]) =>
    parameters !== null && layoutOf(definition, definition, parameters) !== null ? [{ title, parameters }] : [],
  );
}

function faultOfPlan(model: FunctionDefinition, plan: readonly PlannedParameter[]): string | null {
  const names = [
    ...model.node.parameters.filter((each) => !namedParameters(model).includes(each)).map(({ name }) => name.name),
  ];
  for (const each of plan) {
    if (!isIdentifier(each.name) || KEYWORDS.has(each.name)) return `\`${each.name}\` is not a valid name`;
    if (names.includes(each.name)) return `There would be two parameters named \`${each.name}\``;
    names.push(each.name);
    if (planOf(model).some(({ name }) => name === each.name)) continue;
    const source = each.default ?? each.value;
    if (source === undefined) return `The new parameter \`${each.name}\` needs a default, or a value for the calls`;
    if (parseAnnotation(source, 0, false).errors.length > 0) return `\`${source}\` is not an expression`;
  }
  return null;
}

/** The new layout of one definition of the family; null if it takes anything and passes it on. */
function targetOf(
  definition: Definition,
  model: FunctionDefinition,
  plan: readonly PlannedParameter[],
): Target | Refusal | null {
  const title = `\`${dottedName(definition.scope.identity)}.${nameOfDefinition(definition)}\``;
  if (definition.kind !== DefinitionKind.Function)
    return { refusal: `${title} has to keep the same signature, and is no function` };
  const inspector = inspectorOf(definition);
  if (inspector !== null) return { refusal: `The decorator \`${inspector}\` of ${title} may depend on its signature` };
  const own = planOf(definition);
  const variadics = definition.node.parameters.filter(
    ({ parameterKind: kind }) => kind === ParameterKind.Variadic || kind === ParameterKind.KeywordVariadic,
  );
  if (definition !== model && own.length === 0 && variadics.length === 2) return null;
  const isOverload = (functionFlags(definition.detail) & FunctionFlags.Overload) !== 0;
  const agrees = planOf(model).every(
    ({ name, isKeywordOnly }, index) =>
      isKeywordOnly || own[index]?.name === name || (isOverload && own[index]?.isKeywordOnly !== false),
  );
  const layout = agrees ? layoutOf(definition, model, plan) : null;
  if (layout === null) return { refusal: `The parameters of ${title} cannot be put in that order` };
  if (someNode(definition.node.body, readsVariablesByName)) return { refusal: `${title} reads its variables by name` };
  const hidden = layout.find(
    ({ old, name }) =>
      old === null &&
      usesOfName(definition, name).some(
        ({ place }) => place !== null || builtinProvider(definition.scope.unit.file, name) !== null,
      ),
  );
  return hidden === undefined
    ? { definition, layout }
    : { refusal: `The name \`${hidden.name}\` is already in use in ${title}` };
}

export function changeSignatureOf(
  workspace: Workspace,
  model: FunctionDefinition,
  plan: readonly PlannedParameter[],
): Change | Refusal {
  const { name } = model.detail;
  const fault = faultOfPlan(model, plan);
  if (fault !== null) return { refusal: fault };
  const callers = callersOf(workspace, model);
  if ("refusal" in callers) return callers;
  const before = planOf(model);
  const isCompatible =
    plan.length >= before.length &&
    plan.every((each, index) =>
      index < before.length
        ? each.name === before[index].name && (each.isKeywordOnly ?? false) === before[index].isKeywordOnly
        : each.default !== undefined,
    );
  if (!isCompatible && callers.escapes.length > 0)
    return {
      refusal: `Not every call of \`${name}\` can be found, because of its use in ${placeOfMention(callers.escapes[0])}`,
    };
  const targets: Target[] = [];
  for (const definition of callers.definitions) {
    const target = withProgram(definition.scope.unit.file.program, () => targetOf(definition, model, plan));
    if (target !== null && "refusal" in target) return target;
    if (target !== null) targets.push(target);
  }

  const byFile = new Map<SourceFile, TextEdit[]>();
  let { warning } = callers;
  // Inner calls first, since the text of an outer one takes theirs in.
  for (const { site, callee, isProven } of callers.calls.toSorted((a, b) => a.site.node.end - b.site.node.end)) {
    const { file, node } = site;
    const holder = callers.definitions.find((each) => each.scope.unit.file === file && covers(each.node, node));
    const isHeldAsIs = holder !== undefined && !targets.some(({ definition }) => definition === holder);
    const isPassingOn = isHeldAsIs && node.args.some(({ kind }) => kind === NodeKind.Starred);
    const target =
      targets.find(({ definition }) => definition === callee) ?? targets.find(({ definition }) => definition === model);
    if (target === undefined || isPassingOn || (isCompatible && !isProven)) continue;
    // An override hands its base what it has been given.
    const handsOn = holder !== undefined && !isHeldAsIs && someNode(node.callee, needsItsMethod);
    const edits = byFile.get(file) ?? [];
    const own = withProgram(file.program, () =>
      refittedCall(site, target, edits, (slot) => (handsOn ? slot.name : slot.planned?.value)),
    );
    const where = () => placeOfMention({ site, span: node });
    if (typeof own === "string" && isProven && !isCompatible)
      return { refusal: `The call in ${where()} cannot be changed: ${own}` };
    if (typeof own === "string") warning ??= `What may be a call in ${where()} cannot be changed: ${own}`;
    else if (own.length > 0)
      byFile.set(file, [
        ...edits.filter((each) => !covers(own[0], each)),
        isProven ? own[0] : { ...own[0], doubt: "A call on a value whose type is not known" },
      ]);
  }

  const edits = new EditSet();
  for (const [file, own] of byFile) edits.addAll(file, own);
  for (const { definition, layout } of targets) {
    const { file } = definition.scope.unit;
    for (const { name: gone } of namedParameters(definition).filter(
      (each) => !layout.some(({ old }) => old === each),
    )) {
      const isDropped = ({ site }: Use) =>
        byFile.get(file)?.some((each) => covers(each, site.node) && occurrencesOf(each.text, gone.name).length === 0);
      const use = withProgram(file.program, () => usesOfName(definition, gone.name).find((each) => !isDropped(each)));
      if (use !== undefined)
        return { refusal: `\`${gone.name}\` is used in ${placeOfMention({ site: use.site, span: use.site.node })}` };
      if (withProgram(file.program, () => injectableNames(definition.detail).includes(gone.name)))
        return { refusal: `\`${gone.name}\` asks for a fixture, which would no longer run` };
    }
    const header = headerEdit(definition, layout);
    if (header === null) return { refusal: `There are comments between the parameters of \`${name}\`` };
    edits.addAll(file, [header]);
  }
  return { files: edits.files(), warning: isCompatible ? undefined : warning };
}

export function changeSignature(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  plan: readonly PlannedParameter[],
): Change | Refusal {
  const model = functionAt(file, offset);
  return model === null
    ? { refusal: "There is no function here whose signature could change" }
    : changeSignatureOf(workspace, model, plan);
}
