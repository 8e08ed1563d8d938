// Every job that the engine runs. Those that answer a request of the protocol have its name.

import { documentDiagnostics, fileDiagnostics, workspaceFiles } from "./diagnostics.js";
import { debugInformation, environment, survey } from "./projects.js";

export const HANDLERS = {
  survey,
  debugInformation,
  documentDiagnostics,
  workspaceFiles,
  fileDiagnostics,
  "tyto/environment": environment,
};
