// Literal values and formatted strings.

import { Origin } from "../../../project/model.js";
import type { FString, Interpolation, TString } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { isSameLiteral, LiteralKind, literalString } from "../../../types/kinds/literals.js";
import { findKnownClass, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isSubtype } from "../../../types/relations/relate.js";
import { mroOf } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { expectedMembers } from "../../values/expected/alternatives.js";
import { ownClassMember } from "../../values/members/own.js";
import { boundedStr } from "../../values/operators/bounded-literals.js";
import { inferExpression } from "./expression.js";

/** A literal that an annotation asks for is meant as it is, so it is not promoted later. */
export function writtenLiteral(type: Type, expected: Type | null): Type {
  if (expected === null || expected.kind === TypeKind.Instance || type.kind !== TypeKind.Literal) return type;
  for (const member of expectedMembers(expected)) {
    if (member.kind === TypeKind.Literal && isSameLiteral(member, type)) return member;
  }
  return type;
}

function inferInterpolation(cx: Inference, node: Interpolation): Type {
  const type = inferExpression(cx, node.value);
  for (const part of node.format ?? []) if (typeof part !== "string") inferInterpolation(cx, part);
  return resolveAlias(type);
}

/** What `str()` gives for a literal, where that is certain. */
function textOfLiteral(type: Type): string | null {
  if (type.kind !== TypeKind.Literal) return null;
  switch (type.literalKind) {
    case LiteralKind.Str:
      return type.value;
    case LiteralKind.Int:
      return String(type.value);
    case LiteralKind.Bool:
      return type.value ? "True" : "False";
    case LiteralKind.Enum:
      return formatsAsPlainEnum(type.enumClass) ? `${type.enumClass.name}.${type.value}` : null;
    default:
      return null;
  }
}

function formatsAsPlainEnum(cls: PyClass): boolean {
  return mroOf(cls).every((base) => {
    if (base.kind !== TypeKind.Instance) return false;
    if (base.cls.known === KnownClass.Enum || base.cls.known === KnownClass.Object) return true;
    return (
      base.cls.identity.file.origin !== Origin.StandardLibrary &&
      !ownClassMember(base.cls, "__str__") &&
      !ownClassMember(base.cls, "__format__")
    );
  });
}

export function inferFString(cx: Inference, node: FString): Type {
  let text: string | null = "";
  let isLiteral = true;
  for (const part of node.parts) {
    let piece: string | null;
    if (typeof part === "string") piece = part;
    else {
      const type = inferInterpolation(cx, part);
      const isPlain = !part.isDebug && part.conversion === null && part.format === null;
      piece = isPlain ? textOfLiteral(type) : null;
      if (piece === null && isLiteral)
        isLiteral = isPlain && type.kind !== TypeKind.Instance && isSubtype(type, literalString());
    }
    text = text === null || piece === null ? null : text + piece;
  }
  if (text !== null) return boundedStr(text);
  return isLiteral ? literalString() : knownInstance(KnownClass.Str);
}

export function inferTString(cx: Inference, node: TString): Type {
  for (const part of node.parts) if (typeof part !== "string") inferInterpolation(cx, part);
  return findKnownClass(KnownClass.Template) === null ? UNKNOWN : knownInstance(KnownClass.Template);
}
