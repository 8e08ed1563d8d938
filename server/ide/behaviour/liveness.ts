// Whether the value of a variable may still be read, on each way out of some statements.

import { lookupMember } from "../../infer/index.js";
import type { For, Node, Statement, Try, While } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { isInstanceOf, isNone, KnownClass } from "../../types/known-classes.js";
import { signaturesOfValue } from "../cursor/calls.js";
import type { Site } from "../cursor/site.js";
import { covers } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { positionOf } from "./order.js";
import type { Use } from "./uses.js";

/** For each way in which statements can end, whether the value is read after it. */
export interface Exits {
  readonly next: boolean;
  readonly broken: boolean;
  readonly continued: boolean;
  readonly returned: boolean;
  readonly raised: boolean;
}

export const UNREAD: Exits = { next: false, broken: false, continued: false, returned: false, raised: false };

/** A manager that says `bool` is meant to swallow exceptions. Only one that says `None` is sure not to. */
function maySwallow(manager: Site, isTrusting: boolean): boolean {
  const type = typeAt(manager);
  const exit = (lookupMember(type, "__exit__") ?? lookupMember(type, "__aexit__"))?.type;
  const results = exit === undefined ? [] : signaturesOfValue(exit).map(({ returns }) => returns);
  if (isTrusting) return results.some((each) => isInstanceOf(each, KnownClass.Bool));
  return results.length === 0 || !results.every(isNone);
}

/** One variable's liveness, worked out backwards over the statements. */
export class Liveness {
  private mark: Node | null = null;
  private atMark = UNREAD;

  constructor(
    private readonly uses: readonly Use[],
    /** Whether only the context managers that are meant to swallow exceptions are taken to. */
    private readonly isTrusting = false,
  ) {}

  /** What is read after each way out of a statement of `body`. */
  exitsOf(statement: Node, body: Site, atEnd: boolean): Exits {
    [this.mark, this.atMark] = [statement, UNREAD];
    const { node } = body;
    const statements = "statements" in node ? node.statements : [];
    this.block(body, statements, { ...UNREAD, next: atEnd });
    return this.atMark;
  }

  /** Whether the value that the variable has before some statements may be read. */
  before(statements: readonly Site[], exits: Exits): boolean {
    return statements.reduceRight((next, site) => {
      const own = { ...exits, next };
      if (site.node === this.mark) this.atMark = either(this.atMark, own);
      return this.statement(site, own) || exits.raised;
    }, exits.next);
  }

  private block(owner: Site, statements: readonly Statement[], exits: Exits): boolean {
    return this.before(
      statements.map((each) => owner.child(each)),
      exits,
    );
  }

  /** Through a part that has no statements in it. */
  private through(part: Node | null, after: boolean): boolean {
    const uses = part === null ? [] : this.uses.filter(({ site }) => covers(part, site.node));
    const isSure = ({ writes, site }: Use) =>
      writes && (site.parent?.node.kind !== NodeKind.Named || positionOf(site.parent) !== null);
    return uses.some(({ reads }) => reads) || (after && !uses.some(isSure));
  }

  private loop(site: Site, node: While | For, exits: Exits): boolean {
    const isEndless = node.kind === NodeKind.While && node.test.kind === NodeKind.Bool && node.test.value;
    const done = !isEndless && this.block(site, node.orElse, exits);
    const round = (again: boolean) => {
      const body = this.block(site, node.body, { ...exits, next: again, continued: again, broken: exits.next });
      return node.kind === NodeKind.For
        ? done || this.through(node.target, body)
        : this.through(node.test, done || body);
    };
    const head = round(false) && round(true);
    return node.kind === NodeKind.For ? this.through(node.iterable, head) : head;
  }

  private attempt(site: Site, node: Try, outer: Exits): boolean {
    const [ifUnread, ifRead] = [false, true].map(
      (next) => (!next || Object.values(outer).includes(true)) && this.block(site, node.finalBody, { ...outer, next }),
    );
    const final = (isRead: boolean) => (isRead ? ifRead : ifUnread);
    const exits = {
      next: final(outer.next),
      broken: final(outer.broken),
      continued: final(outer.continued),
      returned: final(outer.returned),
      raised: final(outer.raised),
    };
    const handled = node.handlers.map((each) =>
      this.through(each.type, this.through(each.name, this.block(site.child(each), each.body, exits))),
    );
    const next = this.block(site, node.orElse, exits);
    return this.block(site, node.body, { ...exits, next, raised: exits.raised || handled.includes(true) });
  }

  private statement(site: Site, exits: Exits): boolean {
    const { node } = site;
    switch (node.kind) {
      case NodeKind.If:
        return node.clauses.reduceRight((rest, clause) => {
          const body = this.block(site.child(clause), clause.body, exits);
          return clause.test === null ? body : this.through(clause.test, body || rest);
        }, exits.next);
      case NodeKind.While:
      case NodeKind.For:
        return this.loop(site, node, exits);
      case NodeKind.Try:
        return this.attempt(site, node, exits);
      case NodeKind.With: {
        const isResumed =
          exits.next && node.items.some((each) => maySwallow(site.child(each).child(each.manager), this.isTrusting));
        const body = this.block(site, node.body, { ...exits, raised: exits.raised || isResumed });
        return node.items.reduceRight((after, item) => this.through(item, after), body);
      }
      case NodeKind.Match: {
        const cases = node.cases.reduceRight((rest, each) => {
          const { pattern, guard } = each;
          const body = this.through(pattern, this.through(guard, this.block(site.child(each), each.body, exits)));
          return body || (rest && !(pattern.kind === NodeKind.AsPattern && pattern.pattern === null && guard === null));
        }, exits.next);
        return this.through(node.subject, cases);
      }
      case NodeKind.Return:
        return this.through(node, exits.returned);
      case NodeKind.Raise:
        return this.through(node, false);
      case NodeKind.Break:
        return exits.broken;
      case NodeKind.Continue:
        return exits.continued;
      default:
        return this.through(node, exits.next);
    }
  }
}

function either(a: Exits, b: Exits): Exits {
  return {
    next: a.next || b.next,
    broken: a.broken || b.broken,
    continued: a.continued || b.continued,
    returned: a.returned || b.returned,
    raised: a.raised || b.raised,
  };
}

/** Whether control may go on to what follows some statements. */
export function fallsThrough(statements: readonly Site[]): boolean {
  return new Liveness([]).before(statements, { ...UNREAD, next: true });
}
