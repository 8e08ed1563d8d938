// Arguments that a signature accepts, and that its names or its defaults speak against.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { placeText } from "../../../binder/place-of.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { TableQuery } from "../../../db/query.js";
import { type Call, type Expression, NodeKind, ParameterKind } from "../../../syntax/ast.js";
import { quoted } from "../../../types/display/display.js";
import type { Signature, SignatureParameter } from "../../../types/kinds/callables.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { promote } from "../../../types/transform/promote.js";
import { locateParameter, parameterDefault } from "../../declared/functions/signature.js";
import type { Inference } from "../../machinery/context.js";
import { spanning } from "../../machinery/findings.js";
import { derivesFromOneOf, isCertainly } from "./certainty.js";

/** How many of the arguments fill the parameters in their own places. */
function countPositional({ args }: Call, { parameters }: Signature): number {
  let count = 0;
  while (count < args.length && count < parameters.length) {
    if (args[count].kind === NodeKind.Starred || parameters[count].kind > ParameterKind.PositionalOrKeyword) break;
    count++;
  }
  return count;
}

/** Names such as `a` and `b` say nothing of what a value is for. */
const MIN_TELLING_LENGTH = 3;

function isNamedLike(argument: Expression, { name }: SignatureParameter): boolean {
  const written =
    argument.kind === NodeKind.Name
      ? argument.name
      : argument.kind === NodeKind.Attribute
        ? argument.attribute.name
        : "";
  if (name === null || name.length < MIN_TELLING_LENGTH || !written.endsWith(name)) return false;
  return written.length === name.length || written === `_${name}`;
}

/** A function that turns its own arguments round, or code that calls both ways round, means it. */
function isDeliberate(
  { scope }: Inference,
  node: Call,
  { origin, parameters }: Signature,
  a: number,
  b: number,
): boolean {
  if (origin === scope.identity || parameters[a].name === "self") return true;
  const [callee, first, second] = [node.callee, node.args[a], node.args[b]].map(placeText);
  return scope.calls.some(
    ({ callee: other, args }) =>
      args.length > b && placeText(other) === callee && placeText(args[a]) === second && placeText(args[b]) === first,
  );
}

function checkOrder(cx: Inference, node: Call, signature: Signature, count: number): void {
  const { args } = node;
  const { parameters } = signature;
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) {
      if (!isNamedLike(args[a], parameters[b]) || !isNamedLike(args[b], parameters[a])) continue;
      if (isDeliberate(cx, node, signature, a, b)) continue;
      const [first, second] = [parameters[a].name, parameters[b].name];
      cx.report(
        "swapped-arguments",
        spanning(args[a], args[b]),
        `\`${second}\` is passed as \`${first}\`, and \`${first}\` as \`${second}\``,
      )
        .related(() => locateParameter(parameters[a]), "The first of the two parameters")
        .help("Swap them. If the order is meant, pass them by keyword");
    }
  }
}

const TEXT = [KnownClass.Str];
const NUMBERS = [KnownClass.Int, KnownClass.Float];
const COLLECTIONS = [KnownClass.List, KnownClass.Dict, KnownClass.Set];

function familyOf(type: Type): readonly KnownClass[] | undefined {
  return [TEXT, NUMBERS, COLLECTIONS].find((family) => isCertainly(type, ({ cls }) => derivesFromOneOf(cls, family)));
}

const INSPECTORS = new Set(["isinstance", "type", "hasattr", "callable", "str", "int", "float", "repr"]);

/** A function that tests a parameter's class or converts it is ready for more than one kind of value, as is a `default`. */
const takesAnyKind = new TableQuery("takesAnyKind", (fn: Identity, name: string): boolean => {
  const scope = scopeWithIdentity(fn);
  if (scope === null) return true;
  const isParameter = (node: Expression | null | undefined) => node?.kind === NodeKind.Name && node.name === name;
  const inspects = ({ callee, args }: Call) =>
    callee.kind === NodeKind.Name && INSPECTORS.has(callee.name) && isParameter(args[0]);
  return name === "default" || scope.calls.some(inspects);
});

function checkAgainstDefault(cx: Inference, argument: Expression, parameter: SignatureParameter): void {
  if (parameter.isAnnotated || !parameter.hasDefault) return;
  const { origin, name } = parameter;
  if (origin?.kind !== IdentityKind.Function || origin.file.isStub || name === null) return;
  const given = cx.typeOfPart(argument);
  const family = familyOf(given);
  const fallback = family === undefined ? null : parameterDefault(parameter);
  const usual = fallback === null ? undefined : familyOf(fallback);
  // A flag often has a third state with a name, as in `copy="auto"`.
  if (family === TEXT && fallback !== null && isCertainly(fallback, ({ cls }) => cls.known === KnownClass.Bool)) return;
  if (fallback === null || usual === undefined || usual === family || takesAnyKind.get(origin, name)) return;
  cx.report(
    "argument-unlike-default",
    argument,
    () => `The parameter \`${name}\` has a default of type ${quoted(promote(fallback))}, but is given ${quoted(given)}`,
  ).related(() => locateParameter(parameter), "The parameter");
}

/** For a call that fits its one signature. */
export function checkArguments(cx: Inference, node: Call, signature: Signature): void {
  const count = countPositional(node, signature);
  if (count > 1) checkOrder(cx, node, signature, count);
  // Whoever writes a keyword knows which parameter it is for.
  for (let index = 0; index < count; index++) checkAgainstDefault(cx, node.args[index], signature.parameters[index]);
}
