// A function as a stub has it.

import type { FunctionDefinition } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import { functionFlags } from "../../infer/index.js";
import type { Decorator, Expression, Identifier, TypeParameter } from "../../syntax/ast.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";
import { finalName } from "../cursor/site.js";
import type { StubText } from "./text.js";

/** The decorators that checkers understand, or that change how the function is called. */
const KEPT =
  /^(?:property|cached_property|[gs]etter|deleter|(?:abstract)?(?:static|class)method|abstract(?:method|property)|overload|final|deprecated|(?:async)?contextmanager|cache|lru_cache|singledispatch(?:method)?)$/;

export function decoratorName({ value }: Decorator): string {
  return finalName(value.kind === NodeKind.Call ? value.callee : value) ?? "";
}

export function keepsDecorator(decorator: Decorator): boolean {
  return KEPT.test(decoratorName(decorator));
}

export function typeParameterList(text: StubText, parameters: readonly TypeParameter[]): string {
  return parameters.length === 0 ? "" : `[${parameters.map((each) => text.copy(each)).join(", ")}]`;
}

/** `inferred` has the types for the gaps, by where their names end. */
export function functionLines(
  text: StubText,
  definition: FunctionDefinition,
  inferred: ReadonlyMap<number, Type | null>,
): string[] {
  const { node, scope, detail } = definition;
  const header = scope.unit.typeParameterScopeOf(node) ?? scope;
  const annotationOf = (written: Expression | null, name: Identifier) =>
    written === null
      ? text.spell(inferred.get(name.end) ?? null, header, scopeWithIdentity(detail) ?? header)
      : text.copy(written);
  const parameters = node.parameters.flatMap(({ name, annotation, defaultValue, parameterKind: kind }, index) => {
    const [before, after] = [node.parameters[index - 1]?.parameterKind, node.parameters[index + 1]?.parameterKind];
    const stars = kind === ParameterKind.Variadic ? "*" : kind === ParameterKind.KeywordVariadic ? "**" : "";
    const type = annotationOf(annotation, name);
    const value = defaultValue === null ? "" : (type === null ? "=" : " = ") + text.value(defaultValue);
    return [
      ...(kind === ParameterKind.KeywordOnly && before !== kind && before !== ParameterKind.Variadic ? ["*"] : []),
      stars + name.name + (type === null ? "" : `: ${type}`) + value,
      ...(kind === ParameterKind.PositionalOnly && after !== kind ? ["/"] : []),
    ];
  });
  const returns = annotationOf(node.returns, node.name);
  // With no `yield` in sight, `async def` would promise a coroutine.
  const keyword = node.isAsync && (functionFlags(detail) & FunctionFlags.Generator) === 0 ? "async def" : "def";
  const signature = `${typeParameterList(text, node.typeParameters)}(${parameters.join(", ")})${returns === null ? "" : ` -> ${returns}`}`;
  const comment = text.ignoreComment({ start: node.start, end: node.body.start });
  return [
    ...node.decorators.filter(keepsDecorator).map((each) => `@${text.copy(each.value)}`),
    `${keyword} ${node.name.name}${signature}: ...${comment}`,
  ];
}
