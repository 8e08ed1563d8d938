// `text % values`, for `str` and `bytes`.

import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, tupleShapeOf } from "../../../types/hierarchy.js";
import { ClassFlags, type Instance } from "../../../types/kinds/classes.js";
import { LiteralKind } from "../../../types/kinds/literals.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { classHit } from "../members/inherited.js";
import { reportMissingName } from "./brace-format.js";
import { derivesFromOneOf, isCertainly } from "./certainty.js";

/** A conversion such as `%(name)5d`, or the `*` in one, which takes a value of its own. */
interface Placeholder {
  readonly key: string | null;
  readonly conversion: string;
}

interface Operand {
  readonly type: Type;
  readonly node: Expression;
}

const OPTIONS = /[-#0 +]*(\*|\d*)(?:\.(\*|\d*))?[hlL]?/y;

/** Parentheses nest in a key. -1 if it is not closed. */
function endOfKey(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")" && --depth === 0) return at;
  }
  return -1;
}

/** The placeholders, or what is wrong with the text. */
function parsePlaceholders(text: string, isBytes: boolean): readonly Placeholder[] | string {
  const placeholders: Placeholder[] = [];
  for (let at = text.indexOf("%"); at >= 0; at = text.indexOf("%", at + 1)) {
    if (text[++at] === "%") continue;
    let key: string | null = null;
    if (text[at] === "(") {
      const end = endOfKey(text, at);
      if (end < 0) return "A `%(` in the format is never closed";
      key = text.slice(at + 1, end);
      at = end + 1;
    }
    OPTIONS.lastIndex = at;
    const [options = "", ...sizes] = OPTIONS.exec(text) ?? [];
    at += options.length;
    if (at >= text.length) return "The format ends in the middle of a placeholder. A percent sign is written `%%`";
    const conversion = text[at];
    if (!"diouxXeEfFgGcrsa".includes(conversion) && !(isBytes && conversion === "b"))
      return `\`${conversion}\` is not a conversion. A percent sign is written \`%%\``;
    for (const size of sizes) if (size === "*") placeholders.push({ key: null, conversion: size });
    placeholders.push({ key, conversion });
  }
  return placeholders;
}

function lacksAll(type: Type, methods: readonly string[]): boolean {
  return isCertainly(type, (instance) => methods.every((name) => classHit(instance, name) === null));
}

function isOneCharacter(member: Type): boolean {
  if (member.kind !== TypeKind.Literal || typeof member.value !== "string" || member.literalKind === LiteralKind.Enum)
    return true;
  return [...member.value].length === 1;
}

/** What the conversion needs, if the value is certain not to be that. */
function unmetNeed(conversion: string, type: Type, isBytes: boolean): string | null {
  if ("diu".includes(conversion)) return lacksAll(type, ["__int__", "__index__"]) ? "a number" : null;
  if ("oxX*".includes(conversion)) return lacksAll(type, ["__index__"]) ? "an integer" : null;
  if ("eEfFgG".includes(conversion)) return lacksAll(type, ["__float__", "__index__"]) ? "a number" : null;
  if (conversion === "c") {
    const texts = isBytes ? [KnownClass.Bytes, KnownClass.Bytearray] : [KnownClass.Str];
    const isUnfit = isCertainly(type, (instance, member) =>
      derivesFromOneOf(instance.cls, texts) ? !isOneCharacter(member) : classHit(instance, "__index__") === null,
    );
    return isUnfit ? "an integer or one character" : null;
  }
  return isBytes && "sb".includes(conversion) && lacksAll(type, ["__buffer__", "__bytes__"]) ? "bytes" : null;
}

function checkValue(cx: Inference, { conversion }: Placeholder, { type, node }: Operand, isBytes: boolean): void {
  const need = unmetNeed(conversion, type, isBytes);
  if (need !== null)
    cx.report("invalid-string-format", node, () => `\`%${conversion}\` needs ${need}, but is given ${quoted(type)}`);
}

/** Null if their number is not known. */
function positionalValues(cx: Inference, node: Expression): readonly Operand[] | null {
  if (node.kind === NodeKind.Tuple && !node.elements.some((each) => each.kind === NodeKind.Starred))
    return node.elements.map((each) => ({ type: cx.typeOfPart(each), node: each }));
  const type = cx.typeOfPart(node);
  const shape = tupleShapeOf(type);
  if (shape !== null) return shape.variadic === null ? shape.prefix.map((each) => ({ type: each, node })) : null;
  return isCertainly(type, ({ cls }) => !hasClassFlag(cls, ClassFlags.Tuple) && cls.known !== KnownClass.Tuple)
    ? [{ type, node }]
    : null;
}

function checkByPosition(
  cx: Inference,
  placeholders: readonly Placeholder[],
  node: Expression,
  isBytes: boolean,
): void {
  const values = positionalValues(cx, node);
  if (values === null) return;
  const wanted = placeholders.length;
  if (values.length === wanted) {
    for (const [index, each] of placeholders.entries()) checkValue(cx, each, values[index], isBytes);
    return;
  }
  // A mapping may hold more than the format uses, and anything that has items passes for one.
  if (wanted === 0 && !isCertainly(cx.typeOfPart(node), (instance) => isNoMapping(instance, isBytes))) return;
  cx.report(
    "invalid-string-format",
    node,
    `The format takes ${wanted} ${wanted === 1 ? "value" : "values"}, but is given ${values.length}`,
  );
}

function isNoMapping(instance: Instance, isBytes: boolean): boolean {
  const excluded = [KnownClass.Tuple, KnownClass.Str, ...(isBytes ? [KnownClass.Bytes] : [])];
  return derivesFromOneOf(instance.cls, excluded) || classHit(instance, "__getitem__") === null;
}

/** Null unless all of the keys are written out. */
function namedValues(cx: Inference, node: Expression): ReadonlyMap<string, Expression> | null {
  const values = new Map<string, Expression>();
  if (node.kind === NodeKind.Dict) {
    for (const { key, value } of node.items) {
      if (key?.kind !== NodeKind.Str && key?.kind !== NodeKind.Bytes) return null;
      values.set(key.value, value);
    }
    return values;
  }
  if (node.kind !== NodeKind.Call || node.args.length > 0) return null;
  const callee = cx.typeOfPart(node.callee);
  if (callee.kind !== TypeKind.ClassLiteral || callee.cls.known !== KnownClass.Dict) return null;
  for (const { name, value } of node.keywords) {
    if (name === null) return null;
    values.set(name.name, value);
  }
  return values;
}

function checkByName(cx: Inference, placeholders: readonly Placeholder[], node: Expression, isBytes: boolean): void {
  const type = cx.typeOfPart(node);
  if (isCertainly(type, (instance) => isNoMapping(instance, isBytes) || instance.cls.known === KnownClass.List)) {
    cx.report(
      "invalid-string-format",
      node,
      () => `The format names its values, so it needs a mapping and not ${quoted(type)}`,
    );
    return;
  }
  const values = namedValues(cx, node);
  if (values === null) return;
  for (const placeholder of placeholders) {
    const key = placeholder.key ?? "";
    const value = values.get(key);
    if (value === undefined) {
      reportMissingName(cx, node, key, [...values.keys()]);
      return;
    }
    checkValue(cx, placeholder, { type: cx.typeOfPart(value), node: value }, isBytes);
  }
}

export function checkPercentFormat(cx: Inference, left: Expression, format: Type, right: Expression): void {
  if (format.kind !== TypeKind.Literal) return;
  if (format.literalKind !== LiteralKind.Str && format.literalKind !== LiteralKind.Bytes) return;
  const isBytes = format.literalKind === LiteralKind.Bytes;
  const placeholders = parsePlaceholders(format.value, isBytes);
  if (typeof placeholders === "string") cx.report("invalid-string-format", left, placeholders);
  else if (placeholders.every(({ key }) => key === null)) checkByPosition(cx, placeholders, right, isBytes);
  else if (placeholders.every(({ key }) => key !== null)) checkByName(cx, placeholders, right, isBytes);
}
