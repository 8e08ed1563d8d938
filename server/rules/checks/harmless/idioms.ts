// Ways of writing Python that work, though the types cannot show it.

import { moduleScope } from "../../../binder/units.js";
import {
  alternativesOf,
  classOfSelf,
  isSomeFunction,
  lookupMember,
  mroClasses,
  someDescendant,
  textOf,
} from "../../../infer/index.js";
import { nearestName } from "../../../project/config/suggest.js";
import { NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { derivesFrom, ownInstance } from "../../../types/hierarchy.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { isAssignable } from "../../../types/relations/relate.js";
import type { FindingSite } from "./site.js";

const MOCK_MEMBER =
  /^(?:assert_(?:any_(?:call|await)|has_(?:calls|awaits)|not_(?:called|awaited)|(?:called|awaited)(?:_once)?(?:_with)?)|(?:call|await)_(?:args|args_list|count)|called|(?:mock|method)_calls|reset_mock|return_value|side_effect)$/;

/** A test reads or sets up the mock that has taken the place of a function. */
export function isUseOfMock(site: FindingSite): boolean {
  const isOfMember = /^(?:missing-(?:union-)?attribute|invalid-assignment)$/.test(site.finding.rule);
  const node = isOfMember ? site.expression : null;
  if (node?.kind !== NodeKind.Attribute || !MOCK_MEMBER.test(node.attribute.name)) return false;
  const lacking = alternativesOf(site.typeOf(node.value)).filter(
    (each) => lookupMember(each, node.attribute.name) === null,
  );
  return lacking.every(isSomeFunction) && /mock|\bpatch\b/i.test(site.unit.file.text());
}

/** A mixin hands `self` to something that takes the class which it is mixed into. */
export function passesMixin(site: FindingSite): boolean {
  const { expression, finding } = site;
  const cls = expression?.kind === NodeKind.Name ? classOfSelf(site.typeOf(expression)) : null;
  const { wanted } = finding;
  // A base that passes itself as one of its own subclasses is no mixin.
  if (cls !== null && wanted?.kind === TypeKind.Instance && derivesFrom(wanted.cls, cls)) return false;
  return (
    cls !== null &&
    wanted !== null &&
    isMixin(cls) &&
    someDescendant(cls, (each) => isAssignable(ownInstance(each), wanted))
  );
}

/** Whether it is only ever a part of other classes: each that derives from it has a further base. */
function isMixin(cls: PyClass): boolean {
  const hasOtherBase = (each: PyClass) =>
    mroClasses(each).some((base) => !derivesFrom(base, cls) && !derivesFrom(cls, base));
  return !someDescendant(cls, (each) => !hasOtherBase(each));
}

/** `global name` with an assignment makes the variable. Beside a similar name of the module, it is likelier a slip. */
export function createsGlobal({ unit, finding: { span } }: FindingSite): boolean {
  const name = unit.file.text().slice(span.start, span.end);
  const scope = unit.scopes.find(({ globals }) => globals.some(({ start }) => start === span.start));
  const others = [...moduleScope(unit.file).symbols.keys()].filter((each) => each !== name);
  return (scope?.symbols.get(name)?.definitions.length ?? 0) > 0 && nearestName(name, others) === null;
}

/** The standard library's stubs advise against `-> Iterator[T]` under `@contextmanager`, which Python itself never will. */
export function deprecatesOnlyAnnotation({ finding: { label } }: FindingSite): boolean {
  return label !== null && textOf(label).startsWith("Annotating the return type");
}
