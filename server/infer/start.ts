// Connects the parts that depend on each other in a circle: the type algebra, the tiers of inference and the frameworks.

import { installSemantics, type Semantics } from "../types/semantics.js";
import { inferKeywordDict } from "./code/collections/displays.js";
import { filledAttribute } from "./code/collections/filling.js";
import { inferExpression } from "./code/expressions/expression.js";
import { isDefinitionReachable } from "./code/flow/reachability.js";
import { sourcesOf } from "./code/flow/sources.js";
import { dunderAll } from "./code/names/dunder-all.js";
import { definitionsReaching } from "./code/names/load.js";
import { isDefinitelyAssigned } from "./code/names/members.js";
import { moduleMember } from "./code/names/modules.js";
import { definitionsAtEnd, publicSymbol } from "./code/names/symbols.js";
import { checkedReturnType } from "./code/statements/checked-return.js";
import { assignedValueType, checkDefinition, definitionType } from "./code/statements/definitions.js";
import { aliasTypeParameters, aliasValue } from "./declared/annotations/aliases.js";
import { denotedType } from "./declared/annotations/denotation.js";
import { newTypeBase } from "./declared/annotations/new-types.js";
import { boundsOf, defaultOf } from "./declared/annotations/variables/limits.js";
import { classFlags, classTypeParameters } from "./declared/classes/hierarchy.js";
import { metaclassOf } from "./declared/classes/metaclass.js";
import { mroOf } from "./declared/classes/mro.js";
import { functionFlags } from "./declared/functions/definition.js";
import { parameterDefault, signaturesAnswer } from "./declared/functions/signature.js";
import { findLibraryClass } from "./declared/standard-library.js";
import type { Framework } from "./machinery/framework.js";
import { installFrameworks, providesByFramework } from "./machinery/framework-hooks.js";
import { installQuestions, type Questions } from "./machinery/questions.js";
import { callWithTypes, inferCall } from "./values/calls/call.js";
import { asCallable } from "./values/calls/callables.js";
import { decoratedAlone } from "./values/calls/decorators.js";
import { bindSignature, boundSignatures } from "./values/calls/receivers.js";
import { disjointBaseOf } from "./values/classes/layout.js";
import { lookupMember } from "./values/members/lookup.js";
import { truthinessOf } from "./values/protocols/truthiness.js";
import { enumMembers } from "./values/special/enums/members.js";
import { functionalBases, namedTupleBase, synthesizedMember } from "./values/special/hooks.js";
import { typedDictShape } from "./values/special/typed-dicts/shape.js";
import { isGradualProtocol } from "./values/structural/materialized.js";
import { acceptedByMember, isHeldByClass, offeredMember } from "./values/structural/offered-members.js";
import { hasUnusedParameter, protocolMembers } from "./values/structural/protocol-members.js";
import { classVariance } from "./values/structural/variance.js";

const SEMANTICS: Semantics = {
  libraryClass: findLibraryClass,
  classTypeParameters,
  mro: mroOf,
  classFlags,
  metaclassOf,
  disjointBaseOf,
  classVariance,
  enumNames(cls) {
    const members = enumMembers(cls);
    return members?.isExhaustive ? [...members.values.keys()] : null;
  },
  typedDictShape,
  protocolMembers,
  member: offeredMember,
  isHeldByClass,
  isGradualProtocol,
  hasUnusedParameter,
  acceptedByMember,
  signaturesAnswer,
  functionFlags,
  providesByFramework,
  boundSignatures,
  bindSignature,
  parameterDefault,
  asCallable,
  truthiness: truthinessOf,
  boundsOf,
  defaultOf,
  aliasTypeParameters,
  aliasValue,
  newTypeBase,
  denotedType,
};

const ANSWERS: Questions = {
  inferExpression,
  inferCall,
  inferKeywordDict,
  definitionType,
  checkDefinition,
  assignedValueType,
  filledAttribute,
  decoratedAlone,
  checkedReturnType,
  publicSymbol,
  moduleMember,
  dunderAll,
  isDefinitionReachable,
  isDefinitelyAssigned,
  sourcesOf,
  definitionsAtEnd,
  definitionsReaching,
  lookupMember,
  resultOfCalling: (callee, args) => callWithTypes(callee, args).returns,
  synthesizedMember,
  functionalBases,
  namedTupleBase,
  hasEnumMembers: (cls) => enumMembers(cls) !== null,
};

/** Has to be called once in each thread, before any type is made. */
export function startInference(frameworks: readonly Framework[]): void {
  installSemantics(SEMANTICS);
  installQuestions(ANSWERS);
  installFrameworks(frameworks);
}
