// A project that exists only in memory.

import { FileSystem } from "../../server/project/files/file-system.js";
import { Project } from "../../server/project/project.js";
import { ProjectTree } from "../../server/project/tree.js";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { startEngine } from "../../server/rules/engine.js";

startEngine();

export const ROOT = "/virtual";

export function memoryProject(files, toml = "", fileSystem = new FileSystem("live")) {
  const write = (name, text) => fileSystem.setOverlay(`${ROOT}/${name}`, text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  const configOverrides = ['environment.python-version = "3.13"\nenvironment.python-platform = "linux"', toml];
  const project = new Project(new ProjectTree({ cwd: ROOT, env: {}, configOverrides }).root, fileSystem);
  return {
    project,
    write,
    file: (name) => project.file(`${ROOT}/${name}`),
    check: (name) => checkProjectFile(project, `${ROOT}/${name}`),
  };
}
