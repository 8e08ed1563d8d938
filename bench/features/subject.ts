// A project on disk, opened as an editor would. Edits are laid over it and never written.

import { relative, resolve } from "node:path";
import { FileSystem } from "../../server/project/files/file-system.js";
import { Project } from "../../server/project/project.js";
import { ProjectTree } from "../../server/project/tree.js";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { startEngine } from "../../server/rules/engine.js";
import { LineIndex } from "../../server/syntax/line-index.js";
import { TokenKind, tokenize } from "../../server/syntax/tokens.js";

startEngine();

export class Subject {
  private seed = 1;
  private readonly fileSystem = new FileSystem("live");

  constructor(
    folder,
    readonly isVerbose,
  ) {
    this.root = resolve(folder);
    const tree = new ProjectTree({ cwd: this.root, env: {} });
    this.project = new Project(tree.root, this.fileSystem);
    this.all = tree.discover([]).groups.flatMap(({ files }) => files.map((path) => this.project.file(path)));
  }

  files() {
    return this.all;
  }

  filesToEdit() {
    return this.all;
  }

  isUpToDate() {
    return true;
  }

  /** The same choice in every run. */
  sample(items, count) {
    const random = () => {
      this.seed = (this.seed * 48271) % 2147483647;
      return this.seed;
    };
    const chosen = items.map((item, index) => ({ item, index, key: random() })).sort((a, b) => a.key - b.key);
    return chosen
      .slice(0, count)
      .sort((a, b) => a.index - b.index)
      .map(({ item }) => item);
  }

  identifiers() {
    return this.all.flatMap((file) =>
      tokenize(file.text()).flatMap(({ kind, start, end }) => (kind === TokenKind.Name ? [{ file, start, end }] : [])),
    );
  }

  /** Runs `work` while some files have other texts. */
  withTexts(texts, work) {
    for (const [file, text] of texts) this.fileSystem.setOverlay(file.path, text);
    try {
      return work();
    } finally {
      for (const [file] of texts) this.fileSystem.setOverlay(file.path, null);
    }
  }

  diagnostics() {
    return this.all.flatMap(({ path }) => checkProjectFile(this.project, path));
  }

  position(file, offset) {
    const lines = new LineIndex(file.text());
    const line = lines.lineOf(offset);
    return { line, character: offset - lines.startOf(line) };
  }

  note(file, offset, text) {
    const { line, character } = this.position(file, offset);
    if (this.isVerbose) console.log(`  ${relative(this.root, file.path)}:${line + 1}:${character + 1} ${text}`);
  }
}
