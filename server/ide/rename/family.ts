// All that has to keep the same name as a symbol, and the mentions of it.

import { basename } from "node:path";
import type { Definition } from "../../binder/model.js";
import { isDunder, isPrivateName, mroClasses, someDescendant } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { hasClassFlag, unknownInstance } from "../../types/hierarchy.js";
import { ClassFlags } from "../../types/kinds/classes.js";
import { isAssignable } from "../../types/relations/relate.js";
import type { Mention } from "../cursor/mentions.js";
import { isImportDefinition } from "../cursor/origins.js";
import type { Workspace } from "../model.js";
import type { KeyedMention } from "../navigation/references.js";
import { mentionsNamed } from "../navigation/references.js";
import type { SymbolKey } from "../navigation/symbols.js";
import { isFileLocal, keysOfMention } from "../navigation/symbols.js";

export interface Family {
  readonly keys: ReadonlyMap<string, SymbolKey>;
  readonly mentions: readonly Mention[];
  /** The mentions of the name that are of something else, or of nothing known. */
  readonly others: readonly KeyedMention[];
}

export function editableFiles(workspace: Workspace, mention: Mention): readonly SourceFile[] {
  const { file } = mention.site;
  return isFileLocal(mention) ? [file] : [file, ...workspace.filesToEdit().filter(({ path }) => path !== file.path)];
}

/** A file and a line, for a message. */
export function placeOfMention({ site, span }: Pick<Mention, "site" | "span">): string {
  const line = site.file
    .text()
    .slice(0, span.start)
    .split(/\r\n|\r|\n/).length;
  return `\`${basename(site.file.path)}\`, line ${line}`;
}

/** Whether a mention may give the symbol another value: an assignment to it as an attribute, or a patch. */
export function mayReplace({ site }: Mention): boolean {
  const outer = site.parent?.node;
  if (site.node.kind === NodeKind.Str) return outer?.kind === NodeKind.Call;
  return outer?.kind === NodeKind.Attribute && outer.attribute === site.node && outer.access !== Access.Load;
}

/** A class has to go on matching the protocols that it matches without naming them. */
function structuralLinks(members: readonly SymbolKey[]): SymbolKey[][] {
  return members.flatMap((wanted) => {
    const protocol = wanted.cls;
    if (protocol === null) return [];
    const { program } = wanted.file;
    return withProgram(program, () => {
      if (!hasClassFlag(protocol, ClassFlags.Protocol)) return [];
      const matches = ({ cls, file, method }: SymbolKey) =>
        cls !== null &&
        method === wanted.method &&
        !isLibrary(file.origin) &&
        file.program === program &&
        isAssignable(unknownInstance(cls), unknownInstance(protocol));
      return [[wanted, ...members.filter(matches)]];
    });
  });
}

/** The members of one name that some class inherits together, as from a mixin and a base. */
function inheritedTogether(start: readonly SymbolKey[], members: readonly SymbolKey[]): SymbolKey[][] {
  const groups: SymbolKey[][] = [];
  for (const { cls, method, file } of start) {
    const rivals = members.filter(
      (each) => each.cls !== null && each.method === method && each.file.program === file.program,
    );
    if (cls === null || rivals.length < 2) continue;
    withProgram(file.program, () =>
      someDescendant(cls, (heir) => {
        const lineage = mroClasses(heir);
        groups.push(rivals.filter((each) => each.cls !== null && lineage.includes(each.cls)));
        return false;
      }),
    );
  }
  return groups;
}

/** A mention that is of two symbols ties them together, so this grows until nothing more is tied. */
function tiedKeys(start: readonly SymbolKey[], groups: readonly (readonly SymbolKey[])[]): Map<string, SymbolKey> {
  const tied = new Map(start.map((each) => [each.key, each]));
  for (let size = -1; size !== tied.size; ) {
    size = tied.size;
    for (const keys of groups)
      if (keys.some(({ key }) => tied.has(key))) for (const each of keys) tied.set(each.key, each);
  }
  return tied;
}

export function familyOf(start: Mention, files: readonly SourceFile[]): Family {
  const all = mentionsNamed(files, start.name);
  const members = [...new Map(all.flatMap(({ keys }) => keys).map((each) => [each.key, each])).values()];
  const groups = [...all.map(({ keys }) => keys), ...structuralLinks(members)];
  const near = [...tiedKeys(keysOfMention(start), groups).values()];
  const keys =
    isPrivateName(start.name) || isDunder(start.name)
      ? tiedKeys(near, [])
      : tiedKeys(near, [
          ...groups,
          ...inheritedTogether(
            near.filter(({ method }) => !isDunder(method ?? "")),
            members,
          ),
        ]);
  const isTied = (each: KeyedMention) => each.keys.some(({ key }) => keys.has(key));
  return {
    keys,
    mentions: all.filter(isTied).map(({ mention }) => mention),
    others: all.filter((each) => !isTied(each)),
  };
}

/** What the mentions of a family define, imports aside. */
export function definitionsOfFamily({ mentions }: Family): Definition[] {
  const all = mentions.flatMap(({ definitions }) => definitions);
  return [...new Set(all)].filter((each) => !isImportDefinition(each));
}
