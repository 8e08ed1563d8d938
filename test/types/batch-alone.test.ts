// The type tests as `tyto check FILE` runs them: traced, with one file checked and the others merely imported.

import { startTracing } from "../../server/db/trace.js";
import { FileSystem } from "../../server/project/files/file-system.js";
import { memoryProject, ROOT } from "../support/project.js";
import { testFixtures } from "./run-fixtures.js";

testFixtures((files, toml) => (path) => {
  startTracing();
  return memoryProject(files, toml, new FileSystem("traced", new Set([`${ROOT}/${path}`]))).check(path);
});
