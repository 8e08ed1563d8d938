// The checks on the body of an `__init__`.

import { IdentityKind } from "../../../binder/identity.js";
import { placeText } from "../../../binder/place-of.js";
import {
  AssignedOn,
  bodyMember,
  classHit,
  customMethod,
  declaredReturnType,
  decoratorsOf,
  forEachOwnStatement,
  Inference,
  implicitAttribute,
  inferExpression,
  isDescriptor,
  isPlainlyBuilt,
  markedBy,
  mroClasses,
  statementsOf,
} from "../../../infer/index.js";
import { Access, type Attribute, type FunctionBody, type Node, NodeKind, type Statement } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { NEVER } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { ownInstance } from "../../../types/hierarchy.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { noneType } from "../../../types/known-classes.js";
import { isAssignable, isDisjoint } from "../../../types/relations/relate.js";

function checkReturnedValues(cx: Inference): void {
  const { scope } = cx;
  const declared = declaredReturnType(scope.identity);
  forEachOwnStatement(statementsOf(scope), (statement) => {
    if (statement.kind !== NodeKind.Return || statement.value === null) return;
    const type = inferExpression(Inference.silent(scope), statement.value);
    // A value that does not fit the annotation has been reported as such.
    if (type === NEVER || !isDisjoint(type, noneType()) || (declared !== null && !isAssignable(type, declared))) return;
    cx.report(
      "return-value-in-init",
      statement.value,
      () => `\`__init__\` has to return \`None\`, but this is ${quoted(type)}`,
    ).help("The call of the class gives the instance by itself");
  });
}

/** What is inside these runs repeatedly, later, or under a handler. */
const DEFERRING_KINDS = new Set([
  NodeKind.For,
  NodeKind.While,
  NodeKind.Try,
  NodeKind.With,
  NodeKind.FunctionDef,
  NodeKind.ClassDef,
  NodeKind.Lambda,
  NodeKind.Generator,
]);

interface Use {
  readonly node: Attribute;
  readonly statement: Statement;
  /** A read here may come after a later store, or have its failure caught. */
  readonly isUncertain: boolean;
}

/** The uses of `self.name` in source order, up to where the object is handed to code that could add attributes. */
function usesBeforeEscape(statements: readonly Statement[], receiver: string): readonly Use[] {
  const uses: Use[] = [];
  let hasEscaped = false;
  const visit = (node: Node, statement: Statement, isUncertain: boolean): void => {
    if (hasEscaped) return;
    if (node.kind === NodeKind.Name) hasEscaped = [receiver, "super", "locals", "vars"].includes(node.name);
    else if (node.kind === NodeKind.Attribute && node.value.kind === NodeKind.Name && node.value.name === receiver)
      uses.push({ node, statement, isUncertain });
    else forEachChild(node, (child) => visit(child, statement, isUncertain || DEFERRING_KINDS.has(node.kind)));
  };
  for (const statement of statements) visit(statement, statement, false);
  return uses;
}

/** Whether nothing but `__init__` and the methods that it calls can give a new instance its attributes. */
function startsEmpty(cls: PyClass): boolean {
  const hooks = ["__new__", "__getattr__", "__getattribute__", "__setattr__"];
  return isPlainlyBuilt(cls) && hooks.every((name) => customMethod(ownInstance(cls), name) === null);
}

/** A method or a property may assign anything, and a class attribute stands in for the instance's. */
function isOnClass(cls: PyClass, name: string): boolean {
  const hit = classHit(ownInstance(cls), name);
  if (hit === null || hit.isSlot) return false;
  return mroClasses(cls).some((each) => {
    const member = bodyMember(each, name);
    return (
      implicitAttribute(each, name, AssignedOn.Class) !== null ||
      (member !== null && (member.isBound || isDescriptor(hit.lookup.type)))
    );
  });
}

function checkEarlyReads(cx: Inference, body: FunctionBody, cls: PyClass): void {
  const receiver = body.parameterNames[0]?.name;
  if (receiver === undefined) return;
  const uses = usesBeforeEscape(body.statements, receiver);
  const seen = new Set<string>();
  for (const [index, { node, statement, isUncertain }] of uses.entries()) {
    const { name } = node.attribute;
    if (seen.has(name)) continue;
    seen.add(name);
    if (node.access !== Access.Load || isUncertain) continue;
    // Without a later store, or where the store builds on the value read, a subclass is meant to supply it.
    const store = cx.scope.definitions.find(
      ({ target }) => target.kind === NodeKind.Attribute && placeText(target) === `${receiver}.${name}`,
    );
    if (store === undefined || store.target.start < statement.end) continue;
    if (!startsEmpty(cls) || uses.slice(0, index + 1).some((use) => isOnClass(cls, use.node.attribute.name))) return;
    cx.report(
      "attribute-read-before-assignment",
      node,
      `\`${receiver}.${name}\` is read before it is assigned`,
    ).related(() => ({ file: cx.file, span: store.target }), "It is assigned here");
  }
}

export function checkInitializer(cx: Inference): void {
  const { node, identity } = cx.scope;
  if (
    identity.name !== "__init__" ||
    identity.parent?.kind !== IdentityKind.Class ||
    node.kind !== NodeKind.FunctionBody
  )
    return;
  // A decorator may drop the result, or prepare the instance.
  if (node.hasYield || decoratorsOf(identity).some((each) => markedBy(each) === FunctionFlags.None)) return;
  checkReturnedValues(cx);
  checkEarlyReads(cx, node, classWithIdentity(identity.parent));
}
