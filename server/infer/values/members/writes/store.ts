// Assignments to attributes: the value is inferred, and held against what the receiver demands.
//
// This folder checks assignments to attributes, and their deletion.

import type { Identity } from "../../../../binder/identity.js";
import { DefinitionKind } from "../../../../binder/model.js";
import { type Attribute, NodeKind } from "../../../../syntax/ast.js";
import { usable } from "../../../../types/algebra/provenance.js";
import { asDeclared } from "../../../../types/algebra/records.js";
import { NEVER, NO_TYPES, TypeKind } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { CallableKind } from "../../../../types/kinds/callables.js";
import { indexOfVariable } from "../../../../types/kinds/variables.js";
import { libraryName } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { explainNotAssignable, isAssignable } from "../../../../types/relations/relate.js";
import { collectVariables } from "../../../../types/transform/map.js";
import { methodReceiving } from "../../../declared/classes/body.js";
import { functionDefinitionOf } from "../../../declared/functions/definition.js";
import { checkDeprecated } from "../../../declared/functions/deprecation.js";
import type { Inference } from "../../../machinery/context.js";
import { takesAnyStore } from "../../../machinery/evidence.js";
import { textOf } from "../../../machinery/findings.js";
import { undeclaredAttribute } from "../../../machinery/framework-hooks.js";
import { callWithTypes } from "../../calls/call.js";
import { asCallable } from "../../calls/callables.js";
import { CallStatus } from "../../calls/outcome.js";
import { adviceOnMismatch } from "../../expected/advice.js";
import type { ValueSource } from "../attribute.js";
import { isFreeAttribute } from "../function-attributes.js";
import { receiverOfMethod } from "../implicit.js";
import { classHit } from "../inherited.js";
import { locateMember } from "../listing.js";
import { bearingParts, lookupMember, valueBoundOf } from "../lookup.js";
import { alternativesOf, reportMissingAttribute, reportPossiblyMissing } from "../missing.js";
import { isSuppliedElsewhere } from "../supplied.js";
import { type Demand, DemandKind, neverReturns, type WriteSite, writeDemands } from "./write-plan.js";

interface Stored {
  readonly assigned: Type;
  readonly narrowsTo: Type | null;
}

/** The type that a demand would like the value to have. */
export function expectationOf(demand: Demand): Type | null {
  if (demand.kind === DemandKind.Value) return demand.type;
  const callable = demand.kind === DemandKind.Call ? asCallable(demand.callee) : null;
  if (demand.kind !== DemandKind.Call || callable?.kind !== TypeKind.Callable) return null;
  const { leading } = demand;
  const { signatures } = callable;
  const last = leading.length - 1;
  const signature =
    signatures.length === 1
      ? signatures[0]
      : signatures.find((each) => isAssignable(leading[last], each.parameters[last]?.type ?? NEVER));
  const type = signature?.parameters[leading.length]?.type;
  if (signature === undefined || type === undefined) return null;
  const isOpen = collectVariables(type).some((variable) => indexOfVariable(signature.typeParameters, variable) >= 0);
  return isOpen ? null : type;
}

function accepts(demand: Demand, value: Type): boolean {
  if (demand.kind === DemandKind.Value) return isAssignable(value, demand.type);
  if (demand.kind !== DemandKind.Call) return demand.kind === DemandKind.PossiblyMissing;
  const call = callWithTypes(demand.callee, [...demand.leading, value]);
  return call.status === CallStatus.Ok && !neverReturns(demand.callee);
}

class Assignment {
  readonly type: Type;

  constructor(
    private readonly cx: Inference,
    private readonly value: ValueSource,
    private readonly expected: Type | null,
  ) {
    this.type = value(cx, expected);
  }

  /** A demand that expects something else gets a look of its own at the value. */
  meets(demand: Demand): boolean {
    if (accepts(demand, this.type)) return true;
    const expected = expectationOf(demand);
    return expected !== null && expected !== this.expected && accepts(demand, this.value(this.cx.trial(), expected));
  }
}

function reportUnmet(cx: Inference, node: Attribute, receiver: Type, demand: Demand, value: Type): void {
  const { name } = node.attribute;
  const definition = () => locateMember(receiver, name);
  if (demand.kind === DemandKind.Value) {
    const { type } = demand;
    cx.report(
      "invalid-assignment",
      node,
      () =>
        `A value of type ${quoted(value, type)} cannot be assigned to the attribute \`${name}\`, which is ${quoted(type, value)}`,
    )
      .related(definition, "The attribute")
      .info(() => explainNotAssignable(value, type))
      .help(() => adviceOnMismatch(value, type));
  } else if (demand.kind === DemandKind.Call) {
    cx.report("invalid-assignment", node, () => {
      const expected = expectationOf(demand);
      const wanted = expected === null || isAssignable(value, expected) ? "" : `; it takes ${quoted(expected, value)}`;
      const reason = neverReturns(demand.callee) ? "never returns" : `does not accept ${quoted(value)}${wanted}`;
      return `Cannot assign to \`${name}\` on ${quoted(receiver)}: ${demand.role} ${reason}`;
    }).related(definition, "The attribute");
  } else if (demand.kind === DemandKind.Refusal) {
    cx.report(
      demand.rule,
      node,
      () => `Cannot assign to \`${name}\` on ${quoted(receiver)}: ${textOf(demand.reason)}`,
    ).related(definition, "The attribute");
  } else if (!isSuppliedElsewhere(receiver, name)) reportMissingAttribute(cx, node, receiver);
}

function narrows(demand: Demand): boolean {
  return demand.kind === DemandKind.Value ? demand.narrows : demand.kind !== DemandKind.Call;
}

function isFinalRefusal(demand: Demand): boolean {
  return demand.kind === DemandKind.Refusal && demand.isFinal;
}

/** The ways in which one alternative of the receiver can take the write. One that works is enough. */
function optionsFor(type: Type, site: WriteSite): readonly (readonly Demand[])[] {
  if (type.kind !== TypeKind.Intersection) return [writeDemands(type, type, site)];
  const options = bearingParts(type).flatMap((part) =>
    alternativesOf(part).map((each) => writeDemands(each, type, site)),
  );
  const final = options.find((demands) => demands.some(isFinalRefusal));
  return final === undefined ? options : [final];
}

function siteOf(cx: Inference, node: Attribute): WriteSite {
  const method = node.value.kind === NodeKind.Name ? methodReceiving(cx.scope, node.value.name) : null;
  const isOwnReceiver = method !== null && receiverOfMethod(method) !== null;
  const isAugmented = cx.definition?.kind === DefinitionKind.Augmented;
  return {
    name: node.attribute.name,
    method,
    definesType: isOwnReceiver && !isAugmented,
  };
}

/** A method's first parameter may be annotated as something else, and its attributes are then not being defined. */
function isOwnInstance(type: Type, method: Identity | null): boolean {
  const made = type.kind === TypeKind.SubclassOf ? type.instance : type;
  const nominal = made.kind === TypeKind.TypeVar ? valueBoundOf(made) : made;
  if (nominal.kind === TypeKind.Intersection) return nominal.positive.some((part) => isOwnInstance(part, method));
  return nominal.kind !== TypeKind.Instance || nominal.cls.identity === method?.parent;
}

/** A function has a `__dict__`, and no way to declare what goes in it. */
function isFunctionObject(type: Type): boolean {
  if (type.kind === TypeKind.Instance) return libraryName(type.cls.identity) === "functools._Wrapped";
  return (
    type.kind === TypeKind.Function || (type.kind === TypeKind.Callable && type.callableKind !== CallableKind.Regular)
  );
}

/** A method without annotations is no contract either, and tests replace such methods all the time. */
function takesAnything(receiver: Type, name: string): boolean {
  if (isFunctionObject(receiver)) return lookupMember(receiver, name) === null;
  const nominal = receiver.kind === TypeKind.TypeVar ? valueBoundOf(receiver) : receiver;
  const held = nominal.kind === TypeKind.Instance ? classHit(nominal, name)?.lookup.type : null;
  if (held?.kind !== TypeKind.Function || held.identity.file.isStub) return false;
  const node = functionDefinitionOf(held.identity)?.node;
  return node?.returns === null && node.parameters.every(({ annotation }) => annotation === null);
}

/** Checks the write and returns what later reads narrow to; null if they must not, as with a property. */
export function storeAttribute(cx: Inference, node: Attribute, receiver: Type, value: ValueSource): Stored {
  if (node.attribute.name === "") return { assigned: value(cx, null), narrowsTo: null };
  const site = siteOf(cx, node);
  const alternatives = alternativesOf(usable(receiver, (member) => lookupMember(member, site.name) !== null));
  const plans = alternatives.map((type) =>
    (!cx.file.isStub && takesAnyStore(cx.file) && takesAnything(type, site.name)) ||
    isFreeAttribute(cx, type, site.name)
      ? [NO_TYPES]
      : optionsFor(
          type,
          site.definesType && !isOwnInstance(type, site.method) ? { ...site, definesType: false } : site,
        ),
  );
  const all = plans.flat(2);
  if (all[0]?.kind === DemandKind.Missing && undeclaredAttribute(cx, node, receiver) !== null)
    return { assigned: value(cx, null), narrowsTo: null };
  const [expected = null, ...rivals] = all.flatMap((demand) => expectationOf(demand) ?? []);
  const assignment = new Assignment(cx, value, rivals.every((type) => type === expected) ? expected : null);
  const assigned = assignment.type;
  const isCompound = plans.length > 1 || alternatives[0].kind === TypeKind.Intersection;
  let isValid = true;
  if (isCompound) {
    const failed = plans.findIndex(
      (options) => !options.some((demands) => demands.every((each) => assignment.meets(each))),
    );
    isValid = failed < 0;
    const unmet = plans[failed]?.flat().filter((demand) => !assignment.meets(demand)) ?? NO_TYPES;
    const telling = unmet.find((demand) => demand.kind !== DemandKind.Missing);
    if (telling !== undefined) {
      const demand =
        telling.kind === DemandKind.Refusal ? { ...telling, rule: "invalid-assignment" as const } : telling;
      reportUnmet(cx, node, alternatives[failed], demand, assigned);
    } else if (!isValid && isSuppliedElsewhere(alternatives[failed], site.name)) isValid = plans.length === 1;
    if (telling === undefined && !isValid) {
      cx.report(
        "invalid-assignment",
        node,
        () =>
          `Cannot assign to \`${site.name}\` on ${quoted(receiver)}: ${quoted(alternatives[failed], receiver)} has no such attribute`,
      );
    }
  } else {
    for (const demand of all) {
      if (assignment.meets(demand)) continue;
      reportUnmet(cx, node, receiver, demand, assigned);
      // An attribute that cannot be written may still be readable, through `__getattr__`, and then keeps that type.
      isValid &&= demand.kind === DemandKind.Missing && lookupMember(receiver, site.name) === null;
    }
  }
  for (const demand of all) if (demand.kind === DemandKind.Call) checkDeprecated(cx, node.attribute, demand.callee);
  if (all.some((demand) => demand.kind === DemandKind.PossiblyMissing)) reportPossiblyMissing(cx, node, receiver);
  return {
    assigned,
    narrowsTo: isValid && all.every(narrows) ? (expected === null ? assigned : asDeclared(assigned)) : null,
  };
}
