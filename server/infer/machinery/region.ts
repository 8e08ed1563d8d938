// A query that infers one piece of syntax. It runs once; its findings are kept for when the piece is checked.

import type { Scope } from "../../binder/model.js";
import type { Rank } from "../../db/memo.js";
import { type Keyed, Query, type QueryOptions, TableQuery } from "../../db/query.js";
import type { Node, Span } from "../../syntax/ast.js";
import { Inference } from "./context.js";
import type { Finding } from "./findings.js";

export interface Outcome<V> {
  readonly value: V;
  readonly findings: readonly Finding[];
  readonly blindUses: number;
}

export interface RegionOptions<K, V> {
  /** The value on re-entry in a cycle. */
  initial(key: K): V;
  /** Defaults to `===`. */
  equals?(before: V, after: V): boolean;
  widen?(before: V, after: V, round: number): V;
  /** Readers also look at the recorded types of its parts, so an equal value does not mean that nothing changed. */
  readonly exposesParts?: boolean;
}

const NO_FINDINGS: readonly Finding[] = [];

function run<K, V>(scope: Scope, infer: (cx: Inference, key: K) => V, key: K): Outcome<V> {
  const cx = Inference.recording(scope);
  const value = infer(cx, key);
  return { value, findings: cx.findings.length === 0 ? NO_FINDINGS : cx.findings, blindUses: cx.blindUses };
}

/** The check pass goes in source order, so it mostly enters a cycle where it has to. */
function rankOf({ unit }: Scope, { start, end }: Span): Rank {
  return { group: unit.file.path, start, end };
}

function outcomeOptions<K, A, V>(options: RegionOptions<K, V>): QueryOptions<K, A, Outcome<V>> {
  const same = options.equals ?? ((before: V, after: V) => before === after);
  return {
    equals: (before, after) =>
      !options.exposesParts &&
      before.findings === after.findings &&
      before.blindUses === after.blindUses &&
      same(before.value, after.value),
    settled: (before, after) => same(before.value, after.value),
    initial: (key) => ({ value: options.initial(key), findings: NO_FINDINGS, blindUses: 0 }),
    widen: (before, after, round) =>
      options.widen === undefined ? after : { ...after, value: options.widen(before.value, after.value, round) },
  };
}

/** Keyed by something that the binder made, so it lasts as long as its unit. Other units reach it by identity. */
export class Region<K extends Keyed & { readonly scope: Scope; readonly node: Span }, V> {
  private readonly query: Query<K, Outcome<V>>;

  constructor(name: string, infer: (cx: Inference, key: K) => V, options: RegionOptions<K, V>) {
    this.query = new Query(name, (key: K) => run(key.scope, infer, key), {
      ...outcomeOptions(options),
      rank: (key) => rankOf(key.scope, key.node),
    });
  }

  get(key: K): V {
    return this.query.get(key).value;
  }

  /** The value, with the region's findings added to `cx`. Exactly one place does this for each region. */
  check(cx: Inference, key: K): V {
    const outcome = this.query.get(key);
    cx.adopt(outcome.findings);
    cx.noteBlindUses(outcome.blindUses);
    return outcome.value;
  }
}

/** A region for a node that the binder made nothing for. */
export class NodeRegion<N extends Node, V> {
  private readonly query: TableQuery<Scope, N, Outcome<V>>;

  constructor(name: string, infer: (cx: Inference, node: N) => V, options: RegionOptions<Scope, V>) {
    this.query = new TableQuery(name, (scope: Scope, node: N) => run(scope, infer, node), {
      ...outcomeOptions(options),
      rank: rankOf,
    });
  }

  get(scope: Scope, node: N): V {
    return this.query.get(scope, node).value;
  }

  check(cx: Inference, node: N, scope = cx.scope): V {
    const outcome = this.query.get(scope, node);
    cx.adopt(outcome.findings);
    cx.noteBlindUses(outcome.blindUses);
    return outcome.value;
  }
}
