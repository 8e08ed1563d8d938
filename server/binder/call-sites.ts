// Identities for the calls that make something with an identity of its own.

import { Attachment } from "../db/query.js";
import { type Call, NodeKind } from "../syntax/ast.js";
import { type Identity, IdentityKind } from "./identity.js";
import { type AnnotatedDefinition, type AssignmentDefinition, DefinitionKind, type Scope, ScopeKind } from "./model.js";
import { scopeWithIdentity } from "./units.js";

export interface CallSite {
  readonly scope: Scope;
  readonly node: Call;
  /** The assignment, if the call is all of its value and a plain name its target. */
  readonly definition: AssignmentDefinition | AnnotatedDefinition | null;
}

class CallSites {
  readonly byName = new Map<string, CallSite[]>();
  readonly byNode = new Map<Call, CallSite>();

  add(site: CallSite): CallSite {
    const name = nameOf(site);
    const namesakes = this.byName.get(name);
    if (namesakes === undefined) this.byName.set(name, [site]);
    else namesakes.push(site);
    this.byNode.set(site.node, site);
    return site;
  }
}

function nameOf({ node, definition }: CallSite): string {
  const first = node.args[0];
  return first?.kind === NodeKind.Str ? first.value : (definition?.place?.name ?? "");
}

/** A scope of type parameters shares its identity with a body, so its calls count as those of the scope around it. */
function homeOf(scope: Scope): Scope {
  return scope.kind === ScopeKind.TypeParameters ? (scope.parent ?? scope) : scope;
}

const sitesOf = new Attachment((home: Scope) => {
  const assignments = new Map<Call, CallSite["definition"]>();
  for (const each of home.definitions) {
    const isWhole =
      each.kind === DefinitionKind.Annotated ||
      (each.kind === DefinitionKind.Assignment && each.detail === each.target);
    if (isWhole && each.target.kind === NodeKind.Name && each.node.value?.kind === NodeKind.Call)
      assignments.set(each.node.value, each);
  }
  const sites = new CallSites();
  for (const scope of home.unit.scopes) {
    if (homeOf(scope) !== home) continue;
    for (const node of scope.calls) sites.add({ scope, node, definition: assignments.get(node) ?? null });
  }
  return sites;
});

/** Named after the call's first argument if that is a string, else after the assigned name. */
export function identityOfCall(scope: Scope, call: Call): Identity {
  const home = homeOf(scope);
  const sites = sitesOf.get(home);
  // The binder does not see the calls in string annotations.
  const site = sites.byNode.get(call) ?? sites.add({ scope, node: call, definition: null });
  const name = nameOf(site);
  return home.identity.child(IdentityKind.Call, name, sites.byName.get(name)?.indexOf(site) ?? 0);
}

export function callWithIdentity(identity: Identity): CallSite | null {
  const home = identity.kind === IdentityKind.Call && identity.parent ? scopeWithIdentity(identity.parent) : null;
  return home === null ? null : (sitesOf.get(home).byName.get(identity.name)?.[identity.ordinal] ?? null);
}
