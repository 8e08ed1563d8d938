// `text.format(...)`, and the format specifications that it shares with f-strings.

import { nearestName } from "../../../project/config/suggest.js";
import { type Call, type Expression, type FString, NodeKind, type Span } from "../../../syntax/ast.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags, type Instance } from "../../../types/kinds/classes.js";
import { strValueOf } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { mroClasses } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { classHit } from "../members/inherited.js";
import { isLibraryClass } from "../special/class-body.js";
import { isCertainly, isPlainlyBuilt } from "./certainty.js";

/** A replacement field. */
interface Field {
  /** A position, a keyword, or empty for the next position. */
  readonly name: string;
  /** Whether an attribute or an item of the argument is what is formatted. */
  readonly isPart: boolean;
  readonly conversion: string | null;
  /** Null if it has fields of its own. */
  readonly specification: string | null;
}

/** What follows a `{` up to the specification: the name, attributes and items, and the conversion. */
const FIELD_HEAD = /([^.[!:{}]*)((?:\.[^.[!:{}]+|\[[^\]]+\])*)(?:!([rsa]))?(?=[:}])/y;

/** -1 if the field is not closed. */
function endOfField(text: string, start: number): number {
  for (let at = start, depth = 1; at < text.length; at++) {
    if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return -1;
}

/** The fields in the order in which they take their arguments, or what is wrong with the text. */
function parseFields(text: string, isNested = false): readonly Field[] | string {
  const fields: Field[] = [];
  for (let at = 0; at < text.length; at++) {
    const brace = text[at];
    if (brace !== "{" && brace !== "}") continue;
    if (text[++at] === brace) continue;
    if (brace === "}") return "A `}` in the format closes nothing. A brace is written `}}`";
    FIELD_HEAD.lastIndex = at;
    const head = FIELD_HEAD.exec(text);
    const end = head === null ? -1 : endOfField(text, at + head[0].length);
    if (head === null || end < 0) return "A `{` in the format starts no valid field. A brace is written `{{`";
    const specification = text.slice(at + head[0].length + 1, end);
    const hasFields = specification.includes("{");
    if (hasFields && isNested) return "The fields of the format are nested too deeply";
    const inner = hasFields ? parseFields(specification, true) : [];
    if (typeof inner === "string") return inner;
    fields.push(
      {
        name: head[1],
        isPart: head[2] !== "",
        conversion: head[3] ?? null,
        specification: hasFields ? null : specification,
      },
      ...inner,
    );
    at = end;
  }
  return fields;
}

/** The specifications that the `__format__` of each builtin class accepts. */
const SPECIFICATIONS = new Map([
  [KnownClass.Str, /^(?:.?[<>^])?\d*(?:\.\d+)?s?$/su],
  [KnownClass.Int, /^(?:.?[<>^=])?[-+ ]?z?#?\d*[,_]?(?:[bcdnoxX]?|(?:\.(?=[\d,_])\d*[,_]?)?[eEfFgG%])$/su],
  [KnownClass.Float, /^(?:.?[<>^=])?[-+ ]?z?#?\d*[,_]?(?:\.(?=[\d,_])\d*[,_]?)?[eEfFgGn%]?$/su],
]);

/** Other classes of the library may have a `__format__` that their stubs leave out. */
const WITHOUT_SPECIFICATIONS = new Set([
  KnownClass.NoneType,
  KnownClass.Bytes,
  KnownClass.Tuple,
  KnownClass.List,
  KnownClass.Set,
  KnownClass.FrozenSet,
  KnownClass.Dict,
]);

function rejectsSpecification(instance: Instance, specification: string): boolean {
  const { cls } = instance;
  const owner = classHit(instance, "__format__")?.owner?.known ?? KnownClass.None;
  if (owner !== KnownClass.Object)
    return !hasClassFlag(cls, ClassFlags.Enum) && SPECIFICATIONS.get(owner)?.test(specification) === false;
  if (WITHOUT_SPECIFICATIONS.has(cls.known)) return true;
  return (
    isPlainlyBuilt(cls) && mroClasses(cls).every((each) => each.known === KnownClass.Object || !isLibraryClass(each))
  );
}

function checkSpecification(cx: Inference, value: Expression, conversion: string | null, specification: string): void {
  if (specification === "") return;
  const type = conversion === null ? cx.typeOfPart(value) : knownInstance(KnownClass.Str);
  if (isCertainly(type, (instance) => rejectsSpecification(instance, specification)))
    cx.report(
      "invalid-string-format",
      value,
      () => `A value of type ${quoted(type)} cannot be formatted with \`:${specification}\``,
    );
}

export function checkFormattedString(cx: Inference, { parts }: FString): void {
  for (const part of parts) {
    if (typeof part !== "string" && part.format?.every((each) => typeof each === "string"))
      checkSpecification(cx, part.value, part.conversion, part.format.join(""));
  }
}

export function reportMissingName(cx: Inference, span: Span, name: string, given: readonly string[]): void {
  cx.report("invalid-string-format", span, `The format needs a value named \`${name}\`, which is not given`).help(
    () => {
      const near = nearestName(name, given);
      return near === null ? [] : `It is given \`${near}\``;
    },
  );
}

/** Null where a field is named and takes no position. */
function positionsOf(fields: readonly Field[]): readonly (number | null)[] {
  let next = 0;
  return fields.map(({ name }) => (name === "" ? next++ : /^\d+$/.test(name) ? Number(name) : null));
}

/** Arguments that no field uses are harmless. */
function checkArguments(cx: Inference, node: Call, fields: readonly Field[]): void {
  const { args, keywords } = node;
  const star = args.findIndex((each) => each.kind === NodeKind.Starred);
  const positions = positionsOf(fields);
  const needed = Math.max(0, ...positions.map((position) => (position ?? -1) + 1));
  if (star < 0 && needed > args.length) {
    const noun = needed === 1 ? "argument" : "arguments";
    cx.report(
      "invalid-string-format",
      node,
      `The format needs ${needed} positional ${noun}, but is given ${args.length}`,
    );
    return;
  }
  const names = keywords.flatMap(({ name }) => name?.name ?? []);
  for (const [index, { name, isPart, conversion, specification }] of fields.entries()) {
    const position = positions[index];
    if (position === null && names.length === keywords.length && !names.includes(name)) {
      reportMissingName(cx, node, name, names);
      return;
    }
    if (position !== null && star >= 0 && position >= star) continue;
    const value = position === null ? keywords.find((each) => each.name?.name === name)?.value : args[position];
    if (value !== undefined && !isPart && specification !== null)
      checkSpecification(cx, value, conversion, specification);
  }
}

export function checkFormatCall(cx: Inference, node: Call, receiver: Type): void {
  const text = strValueOf(receiver);
  if (text === null) return;
  const fields = parseFields(text);
  if (typeof fields === "string") cx.report("invalid-string-format", node.callee, fields);
  else if (fields.some(({ name }) => name === "") && fields.some(({ name }) => /^\d+$/.test(name)))
    cx.report(
      "invalid-string-format",
      node.callee,
      "The format numbers some of its fields, so it has to number them all",
    );
  else checkArguments(cx, node, fields);
}
