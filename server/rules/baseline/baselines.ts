// The baselines of a project and its sub-projects, each read when it is first needed.
//
// This folder stores known diagnostics and recognizes them after the code has moved.

import { relative } from "node:path";
import { readSettingsFile } from "../../project/files/disk.js";
import { toSlashes } from "../../project/files/paths.js";
import type { ProjectSettings } from "../../project/settings.js";
import type { ProjectTree } from "../../project/tree.js";
import { type Diagnostic, plainDiagnostic } from "../diagnostic.js";
import { type Baseline, parseBaseline } from "./format.js";
import { matchBaseline } from "./match.js";

export interface BaselinePlace {
  /** The baseline file. */
  readonly path: string;
  /** The name under which it lists a source file. */
  readonly key: string;
}

/** Make a new one when a baseline file changes. */
export class Baselines {
  /** A string is the reason that the file cannot be used. */
  private readonly loaded = new Map<string, Baseline | string>();

  constructor(private readonly tree: ProjectTree) {}

  /** The baseline files of the projects that have been met so far. */
  paths(): string[] {
    return [...new Set(this.tree.projects().flatMap(({ baseline }) => baseline ?? []))];
  }

  /** A sub-project that names no baseline of its own is part of the root's. */
  placeOf(source: string): BaselinePlace | null {
    const { root } = this.tree;
    const own = this.tree.projectFor(source);
    const owner = own.baseline === null || own.baseline === root.baseline ? root : own;
    return owner.baseline === null ? null : { path: owner.baseline, key: toSlashes(relative(owner.root, source)) };
  }

  /** Those of one file's diagnostics that its baseline accepts. */
  accepted(source: string, diagnostics: readonly Diagnostic[], text: () => string): ReadonlySet<Diagnostic> {
    const place = diagnostics.length === 0 ? null : this.placeOf(source);
    if (place === null) return new Set();
    const baseline = this.load(place.path);
    const known = typeof baseline === "string" ? undefined : baseline.get(place.key);
    return new Set(known === undefined ? [] : matchBaseline(known, diagnostics, text));
  }

  problems(): Diagnostic[] {
    return this.paths().flatMap((path) => {
      const problem = this.load(path);
      if (typeof problem !== "string") return [];
      return plainDiagnostic("invalid-baseline", "error", `The baseline cannot be used: ${problem}`, path, {
        notes: [{ kind: "help", text: "`tyto check --update-baseline` writes it anew" }],
      });
    });
  }

  /** The project whose root the file's names start from, and whose preset it records. */
  ownerOf(path: string): ProjectSettings {
    return this.tree.projects().find(({ baseline }) => baseline === path) ?? this.tree.root;
  }

  load(path: string): Baseline | string {
    let baseline = this.loaded.get(path);
    if (baseline === undefined) {
      const file = readSettingsFile(path);
      baseline = "text" in file ? parseBaseline(file.text) : file.problem;
      this.loaded.set(path, baseline);
    }
    return baseline;
  }
}
