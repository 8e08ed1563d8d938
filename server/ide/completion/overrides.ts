// Writing a method that overrides an inherited one.

import { DefinitionKind, type FunctionDefinition, ScopeKind } from "../../binder/model.js";
import {
  abstractMethodsOf,
  bodyNames,
  builtinProvider,
  functionFlags,
  isPrivateName,
  mroClasses,
  ownMemberDefinitions,
  variableOfObject,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind, type Parameter, ParameterKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { decoratorNames, kindOfDefinition } from "../cursor/kinds.js";
import { placeOwning } from "../cursor/mentions.js";
import { type Site, siteAt, siteOfDefinition, walk } from "../cursor/site.js";
import { indentationAt, indentUnitOf, lineBreakOf, spanOf, startOfLine } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { spellForm } from "../imports/annotations.js";
import { Speller } from "../imports/speller.js";
import type { TextEdit } from "../model.js";
import { type Candidates, Tier } from "./candidates.js";

const KEPT_DECORATORS = new Set(["property", "classmethod", "staticmethod"]);

/** The expression as the overriding class has to write it; null if some name in it cannot be written there. */
function transplanted(site: Site, speller: Speller): string | null {
  const text = site.file.text();
  const replacements: TextEdit[] = [];
  let isWritable = true;
  walk(site, (each) => {
    const { node } = each;
    if (node.kind !== NodeKind.Name) return;
    const value = typeAt(each);
    const owner = placeOwning(each.scope, node.name)?.scope ?? null;
    const provider =
      owner === null ? builtinProvider(each.file, node.name) : owner.kind === ScopeKind.Module ? each.file : null;
    const module = provider?.module() ?? null;
    const isVariable = value.kind === TypeKind.KnownValue && variableOfObject(value) !== null;
    let spelled: string | null = null;
    if (value.kind === TypeKind.Module) spelled = speller.module(value.module.name);
    else if (value.kind === TypeKind.ClassLiteral && value.cls.name === node.name)
      spelled = speller.identity(value.cls.identity);
    else if (value.kind === TypeKind.SpecialForm) spelled = spellForm(speller, value.form);
    else if (module !== null && !isVariable) spelled = speller.member(module, node.name);
    isWritable &&= spelled !== null;
    replacements.push({ ...spanOf(node), text: spelled ?? "" });
  });
  let result = "";
  let at = site.node.start;
  for (const edit of replacements) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  const whole = result + text.slice(at, site.node.end);
  return isWritable && !whole.includes("#") ? whole.replace(/\s*\n\s*/g, " ") : null;
}

function parameterText(site: Site<Parameter>, speller: Speller): string {
  const { name, parameterKind, annotation, defaultValue } = site.node;
  const stars =
    parameterKind === ParameterKind.Variadic ? "*" : parameterKind === ParameterKind.KeywordVariadic ? "**" : "";
  const type = annotation && transplanted(site.child(annotation), speller);
  const isPlaceholder = defaultValue?.kind === NodeKind.Ellipsis;
  const value = defaultValue && !isPlaceholder ? transplanted(site.child(defaultValue), speller) : null;
  // No real value is known, and a placeholder would not fit the annotation.
  if (defaultValue !== null && value === null) return `${name.name}=...`;
  return `${stars}${name.name}${type === null ? "" : `: ${type}`}${value === null ? "" : type === null ? `=${value}` : ` = ${value}`}`;
}

function forwardedArgument({ name: { name }, parameterKind }: Parameter): string {
  if (parameterKind === ParameterKind.KeywordOnly) return `${name}=${name}`;
  return parameterKind === ParameterKind.Variadic
    ? `*${name}`
    : parameterKind === ParameterKind.KeywordVariadic
      ? `**${name}`
      : name;
}

export interface MethodStub {
  readonly decorators: readonly string[];
  readonly isAsync: boolean;
  /** From the name to the colon. */
  readonly header: string;
  readonly body: string;
}

export function methodStub(definition: FunctionDefinition, isAbstract: boolean, speller: Speller): MethodStub | null {
  const site = siteOfDefinition(definition);
  if (site === null) return null;
  const {
    name: { name },
    parameters,
    returns,
    isAsync,
  } = definition.node;
  const list = parameters.flatMap((parameter, index) => {
    const [kind, before, after] = [0, -1, 1].map((step) => parameters[index + step]?.parameterKind);
    const opensKeywords = kind === ParameterKind.KeywordOnly && before !== kind && before !== ParameterKind.Variadic;
    const closesPositionals = kind === ParameterKind.PositionalOnly && after !== kind;
    return [
      ...(opensKeywords ? ["*"] : []),
      parameterText(site.child(parameter), speller),
      ...(closesPositionals ? ["/"] : []),
    ];
  });
  const result = returns && transplanted(site.child(returns), speller);
  const decorators = decoratorNames(definition.node)
    .map((each) => each.replace(/^abstract/, ""))
    .filter((each) => KEPT_DECORATORS.has(each));
  const passed = parameters
    .slice(name === "__new__" ? 0 : 1)
    .map(forwardedArgument)
    .join(", ");
  const call = `${isAsync ? "await " : ""}super().${name}${decorators.includes("property") ? "" : `(${passed})`}`;
  const returnsNothing = name === "__init__" || returns?.kind === NodeKind.None;
  return {
    decorators,
    isAsync,
    header: `${name}(${list.join(", ")})${result === null ? "" : ` -> ${result}`}:`,
    body:
      isAbstract || decorators.includes("staticmethod")
        ? "raise NotImplementedError"
        : returnsNothing
          ? call
          : `return ${call}`,
  };
}

/** The `def` that an override of an inherited method copies: for a property, the getter. */
export function overriddenMethod(cls: PyClass, name: string): FunctionDefinition | null {
  const [inherited] = mroClasses(cls)
    .slice(1)
    .flatMap((each) => ownMemberDefinitions(each, name));
  if (inherited?.kind !== DefinitionKind.Function || functionFlags(inherited.detail) & FunctionFlags.Final) return null;
  const isProperty = kindOfDefinition(inherited) === "property";
  return isProperty
    ? (inherited.place?.definitions.find((each) => each.kind === DefinitionKind.Function) ?? null)
    : inherited;
}

/** After `def` in a class body. `keyword` is the offset of that `def`. */
export function addOverrides(candidates: Candidates, file: SourceFile, keyword: number): void {
  const { node, scope } = siteAt(file, keyword + 1);
  if (scope.kind !== ScopeKind.Class || node.kind !== NodeKind.FunctionDef) return;
  const cls = classWithIdentity(scope.identity);
  const text = file.text();
  const indentation = indentationAt(text, keyword);
  const lineBreak = lineBreakOf(text);
  const lineStart = startOfLine(text, keyword) + indentation.length;
  const hasParameters = node.parameterList.end > node.parameterList.start;
  const abstract = abstractMethodsOf(cls);
  for (const name of mroClasses(cls)
    .slice(1)
    .flatMap((each) => [...bodyNames(each)])) {
    const isOwn = scope.symbols.get(name)?.definitions.some((each) => each.node !== node);
    const inherited = candidates.wants(name) && !isOwn && !isPrivateName(name) ? overriddenMethod(cls, name) : null;
    if (inherited === null) continue;
    const write = () => {
      const speller = new Speller(scope, keyword);
      const stub = hasParameters ? null : methodStub(inherited, abstract.has(name), speller);
      if (stub === null) return { insert: name, edits: [] };
      const missing = stub.decorators.filter((each) => !decoratorNames(node).includes(each));
      const lead =
        missing.map((each) => `@${each}${lineBreak}${indentation}`).join("") +
        (stub.isAsync && !node.isAsync ? "async " : "");
      return {
        insert: `${stub.header}${lineBreak}${indentation}${indentUnitOf(text)}${stub.body}`,
        edits: [...speller.edits(), ...(lead === "" ? [] : [{ start: lineStart, end: lineStart, text: lead }])],
      };
    };
    candidates.add({ label: name, tier: Tier.Scope, kind: "method", fits: abstract.has(name), write });
  }
}
