// Completing the keys of TypedDicts and records, and the values of `Literal` types.

import { typedDictShape } from "../../infer/index.js";
import type { Node } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { recordItems } from "../../types/algebra/records.js";
import { resolveAlias } from "../../types/hierarchy.js";
import { strValueOf } from "../../types/kinds/literals.js";
import { membersOf } from "../../types/kinds/sets.js";
import type { Type } from "../../types/model.js";
import { parameterIndexFor, signaturesOfValue } from "../cursor/calls.js";
import { expectedTypeAt } from "../cursor/expected.js";
import { keyedValueOf } from "../cursor/mentions.js";
import type { Site } from "../cursor/site.js";
import { bestTypeAt } from "../cursor/types.js";
import { type Candidates, Tier } from "./candidates.js";

function stringValuesOf(type: Type | null): string[] {
  return type === null ? [] : membersOf(resolveAlias(type)).flatMap((member) => strValueOf(resolveAlias(member)) ?? []);
}

/** The strings that the expression at a site could be. */
export function expectedStrings(site: Site): string[] {
  const { parent } = site;
  // Before its colon is typed, a key looks like an element of a set.
  const keyed = keyedValueOf(site) ?? (parent?.node.kind === NodeKind.Set ? expectedTypeAt(parent) : null);
  const keys =
    keyed === null
      ? []
      : membersOf(resolveAlias(keyed)).flatMap((member) =>
          [...((typedDictShape(member)?.items ?? recordItems(member))?.keys() ?? [])].filter(
            (key) => typeof key === "string",
          ),
        );
  const display = parent?.parent?.node;
  const written =
    display?.kind === NodeKind.Dict
      ? display.items.flatMap(({ key }) => (key?.kind === NodeKind.Str && key !== site.node ? [key.value] : []))
      : [];
  return [
    ...keys.filter((key) => !written.includes(key)),
    ...stringValuesOf(expectedTypeAt(site)),
    ...stringsOfOverloads(site),
  ];
}

/** One overload may name the usual values where another takes any string, as with the mode of `open`. */
function stringsOfOverloads({ node, parent }: Site): string[] {
  const keyword = parent?.node.kind === NodeKind.Keyword ? parent.node.name?.name : undefined;
  const call = keyword === undefined ? parent : parent?.parent;
  if (call?.node.kind !== NodeKind.Call || call.node.callee === node) return [];
  const args: readonly Node[] = call.node.args;
  const argument = keyword ?? args.indexOf(node);
  return signaturesOfValue(bestTypeAt(call.child(call.node.callee))).flatMap((each) =>
    stringValuesOf(each.parameters[parameterIndexFor(each, argument)]?.type ?? null),
  );
}

function escapedFor(value: string, quote: string): string {
  return JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll(quote, `\\${quote}`);
}

/** Between the quotes of the string at a site. */
export function addStringContents(candidates: Candidates, site: Site, quote: string): void {
  for (const label of expectedStrings(site))
    candidates.add({
      label,
      tier: Tier.Tailored,
      kind: "value",
      write: () => ({ insert: escapedFor(label, quote), edits: [] }),
    });
}

/** Where no quote has been typed yet. */
export function addStringLiterals(candidates: Candidates, values: readonly string[]): void {
  for (const value of values)
    candidates.add({ label: `"${escapedFor(value, '"')}"`, tier: Tier.Tailored, kind: "value", fits: true });
}

export function addLiteralValues(candidates: Candidates, expected: Type | null): void {
  addStringLiterals(candidates, stringValuesOf(expected));
}
