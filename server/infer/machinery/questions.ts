// What the lower tiers of inference need from the higher ones. Inference is mutually recursive, and every call that
// goes up a tier goes through `ask`, so that the files need not be.

import type { Identity } from "../../binder/identity.js";
import type { Definition, FunctionDefinition, Scope } from "../../binder/model.js";
import type { Value } from "../../binder/values.js";
import type { SourceFile } from "../../project/model.js";
import type { Attribute, Call, Expression, Name, Subscript } from "../../syntax/ast.js";
import type { Instance, PyClass } from "../../types/kinds/classes.js";
import type { ModuleType } from "../../types/kinds/values.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "./context.js";
import type { LookupPolicy } from "./lookup-policy.js";

export interface Sources {
  /** In source order. */
  readonly definitions: readonly Definition[];
  readonly mayBeUnset: boolean;
  /** Whether a nested scope may have assigned it. */
  readonly isShared: boolean;
}

export interface DefinitionsAtEnd {
  readonly declarations: readonly Definition[];
  readonly bindings: readonly Definition[];
  readonly isDefinitelyBound: boolean;
}

/** Each is answered by the function of the same name, where it is documented. `start.ts` lists them. */
export interface Questions {
  // The type of an expression.
  inferExpression(cx: Inference, node: Expression, expected?: Type | null): Type;
  inferCall(cx: Inference, node: Call, callee: Type, expected: Type | null): Type;
  inferKeywordDict(cx: Inference, node: Call, callee: Type, expected: Type | null): Type | null;

  // The type of a definition.
  definitionType(definition: Definition): Type;
  checkDefinition(cx: Inference, definition: Definition): Type;
  assignedValueType(definition: Definition): Type;
  filledAttribute(definition: Definition, made: Type, fillers: readonly Identity[]): Type;
  decoratedAlone(cx: Inference, definition: FunctionDefinition): Type;
  checkedReturnType(fn: Identity): Type | null;

  // Symbols.
  publicSymbol(scope: Identity, name: string): Lookup | null;
  moduleMember(module: ModuleType, name: string): Lookup | null;
  dunderAll(file: SourceFile): ReadonlySet<string> | null;

  // What control flow lets reach a place.
  isDefinitionReachable(definition: Definition): boolean;
  isDefinitelyAssigned(cx: Inference, node: Attribute | Subscript): boolean;
  sourcesOf(value: Value): Sources;
  definitionsAtEnd(scope: Scope, name: string): DefinitionsAtEnd;
  definitionsReaching(cx: Inference, node: Name): readonly Definition[];

  // What a value does.
  lookupMember(receiver: Type, name: string, policy?: LookupPolicy): Lookup | null;
  resultOfCalling(callee: Type, args: readonly Type[]): Type;

  // What a special kind of class adds to its declaration.
  synthesizedMember(cls: PyClass, name: string): Lookup | null;
  functionalBases(cls: PyClass): readonly Type[] | null;
  namedTupleBase(cls: PyClass): Instance;
  hasEnumMembers(cls: PyClass): boolean;
}

export let ask: Questions;

export function installQuestions(answers: Questions): void {
  ask = answers;
}
