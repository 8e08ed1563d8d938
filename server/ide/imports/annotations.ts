// Writing a type as an annotation.

import type { Identity } from "../../binder/identity.js";
import { IdentityKind } from "../../binder/identity.js";
import type { Scope } from "../../binder/model.js";
import { ScopeKind } from "../../binder/model.js";
import { mroClasses, ownMemberDefinitions } from "../../infer/index.js";
import { currentProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind, type Statement } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { type DisplaySpan, displayType } from "../../types/display/display.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { type TypeVarType, VariableKind } from "../../types/kinds/variables.js";
import { isNone, KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { SpecialForm } from "../../types/special-forms.js";
import type { TextEdit } from "../model.js";
import { identityOfType, splitForm } from "../navigation/targets.js";
import { Speller } from "./speller.js";

export function spellForm(speller: Speller, form: SpecialForm): string | null {
  const [moduleName, name] = splitForm(form);
  const module = currentProgram().standardModule(moduleName);
  return module && speller.member(module, name);
}

function spellVariable(speller: Speller, scope: Scope, variable: TypeVarType): string | null {
  let owner: Identity | null = scope.identity;
  while (owner !== null && owner !== variable.owner) owner = owner.parent;
  if (owner === null) return null;
  if (variable.variableKind === VariableKind.Self) return spellForm(speller, SpecialForm.Self);
  return speller.identity(variable.declaration);
}

function spellName(speller: Speller, scope: Scope, type: Type): string | null {
  if (type.kind === TypeKind.SpecialForm) return spellForm(speller, type.form);
  if (type.kind === TypeKind.TypeVar) return spellVariable(speller, scope, type);
  if (isNone(type)) return "None";
  const identity = identityOfType(type);
  return identity && speller.identity(identity);
}

/** The printer marks an exact `float` with a star, and a type variable with its owner. */
function isRemark(span: DisplaySpan, before: DisplaySpan | undefined): boolean {
  return span.type === null && Boolean(before?.type) && (span.text === "*" || span.text.startsWith("@"));
}

export function isEvaluatedLate(file: SourceFile): boolean {
  const { statements } = file.parsed().module;
  const isDirective = (node: Statement) =>
    node.kind === NodeKind.ImportFrom &&
    node.module?.name === "__future__" &&
    node.names.some(({ name }) => name.name === "annotations");
  return file.isStub || file.program.pythonVersion >= 14 || statements.slice(0, 4).some(isDirective);
}

/** Many classes are generic in their stubs only, and raise when they are subscripted. */
function isGenericOnlyInStub(type: Type | null): boolean {
  const identity = type && identityOfType(type);
  if (identity?.kind !== IdentityKind.Class || !identity.file.isStub) return false;
  const cls = classWithIdentity(identity);
  const isOfTyping = (each: PyClass) => /^typing(?:_extensions)?$/.test(each.identity.file.moduleName());
  if (isOfTyping(cls) || cls.known === KnownClass.Type) return false;
  return !mroClasses(cls).some(
    (each) => !isOfTyping(each) && ownMemberDefinitions(each, "__class_getitem__").length > 0,
  );
}

/** Null if Python cannot say the type. `owner` is the scope whose type variables may be named. */
export function spellType(speller: Speller, type: Type, owner: Scope): string | null {
  const { spans, isWritable } = displayType(type, { isComplete: true });
  if (!isWritable) return null;
  const pieces = spans.map((span, index) => {
    if (span.type !== null) return spellName(speller, owner, span.type);
    return isRemark(span, spans[index - 1]) ? "" : span.text;
  });
  return pieces.includes(null) ? null : pieces.join("");
}

/** The text for an annotation in a scope, in quotes where it could not be evaluated. The speller gathers the imports. */
export function spellAnnotation(speller: Speller, type: Type, scope: Scope, owner: Scope): string | null {
  const text = spellType(speller, type, owner);
  if (text === null) return null;
  const { spans } = displayType(type, { isComplete: true });
  const { file } = scope.unit;
  const version = file.program.pythonVersion;
  const isTooNew = (version < 10 && text.includes(" | ")) || (version < 9 && text.includes("["));
  const cannotRun = spans.some(
    (span, index) => spans[index + 1]?.text.startsWith("[") && isGenericOnlyInStub(span.type),
  );
  // The annotation of a variable in a function is never evaluated.
  const isEvaluated = !isEvaluatedLate(file) && (owner !== scope || scope.kind !== ScopeKind.Function);
  if (!(speller.hasForwardReference || isTooNew || cannotRun) || !isEvaluated) return text;
  const quote = text.includes('"') ? "'" : '"';
  return text.includes(quote) || text.includes("\\") ? null : quote + text + quote;
}

/** The text for an annotation at an offset, and the imports that it needs; null if Python cannot say it. */
export function writeAnnotation(
  type: Type,
  scope: Scope,
  offset: number,
  owner = scope,
): { readonly text: string; readonly imports: readonly TextEdit[] } | null {
  const speller = new Speller(scope, offset, true);
  const text = spellAnnotation(speller, type, scope, owner);
  return text === null ? null : { text, imports: speller.edits() };
}
