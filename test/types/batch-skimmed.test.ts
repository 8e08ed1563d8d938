// The type tests in a batch that reads every file as if it were merely imported, as a large run does, and that frees
// each once it is checked.

import { startTracing } from "../../server/db/trace.js";
import { FileSystem } from "../../server/project/files/file-system.js";
import { memoryProject } from "../support/project.js";
import { testFixtures } from "./run-fixtures.js";

testFixtures((files, toml) => {
  startTracing();
  return memoryProject(files, toml, new FileSystem("batch", new Set())).check;
});
