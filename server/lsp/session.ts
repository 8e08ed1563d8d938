// One client's session: connects documents, settings, file events and requests to the engine.

import {
  type DocumentDiagnosticParams,
  ErrorCodes,
  type ExecuteCommandParams,
  type InitializeParams,
  LSPErrorCodes,
  ResponseError,
} from "vscode-languageserver";
import { APPLY_COMMAND, DEBUG_COMMAND, REFACTOR_COMMAND } from "../../protocol/extensions.js";
import { SETTINGS } from "../../protocol/settings.js";
import { Filling } from "./cache/filling.js";
import { diagnosticOptions } from "./capabilities.js";
import { type ClientTraits, clientTraits } from "./client.js";
import { OpenDiagnostics } from "./diagnostics/open-documents.js";
import { ProjectProblems } from "./diagnostics/project-problems.js";
import { type DiagnosticMode, pullAgain } from "./diagnostics/services.js";
import { WorkspaceDiagnostics, type WorkspacePull } from "./diagnostics/workspace.js";
import { EDITING_REQUESTS, Editing } from "./editing.js";
import type { JobName, ParamsOf } from "./engine/messages.js";
import { Priority } from "./engine/priority.js";
import { Scheduler } from "./engine/scheduler.js";
import type { EngineThread } from "./engine/thread.js";
import { FEATURES } from "./features.js";
import { Registrations } from "./registrations.js";
import type { RequestControl, Router } from "./router.js";
import { Configuration } from "./state/configuration.js";
import { type DocumentEvent, Documents } from "./state/documents.js";
import { FileEvents } from "./state/file-events.js";
import { handleStructureRequests, STRUCTURE_REQUESTS } from "./structure.js";
import { describeError, log } from "./support/log.js";
import { documentUriOf, requireFields } from "./support/validation.js";

/** How long after the last edit the engine starts on work that nobody has asked for. */
const IDLE_MS = 500;

function contentModified(): Error {
  return new ResponseError(LSPErrorCodes.ContentModified, "The document was edited before the answer was ready");
}

export class Session {
  readonly client: ClientTraits;
  private readonly scheduler: Scheduler;
  private readonly registrations: Registrations;
  private readonly documents: Documents;
  private readonly configuration: Configuration;
  private readonly fileEvents: FileEvents;
  private readonly filling: Filling;
  private readonly projectProblems: ProjectProblems;
  private readonly openDiagnostics: OpenDiagnostics;
  private readonly workspaceDiagnostics: WorkspaceDiagnostics;
  /** For each waiting request that an edit would make stale: its document, and the error that it then gets. */
  private readonly editSensitive = new Map<RequestControl, { readonly path: string; error(): Error }>();
  private isSurveyDue = false;
  private isUpkeepDue = false;
  private idleTimer = setTimeout(() => this.runIdleWork(), IDLE_MS);

  static requests(): string[] {
    const own = ["textDocument/diagnostic", "workspace/diagnostic", "workspace/executeCommand", ...STRUCTURE_REQUESTS];
    return [...own, ...EDITING_REQUESTS, ...FEATURES.map(({ method }) => method)];
  }

  constructor(
    private readonly router: Router,
    engine: EngineThread,
    params: InitializeParams,
  ) {
    const client = clientTraits(params.capabilities ?? {});
    this.client = client;
    this.scheduler = new Scheduler(engine);
    this.registrations = new Registrations(router);
    this.documents = new Documents(router, client.encoding, (event) => this.documentChanged(event));
    this.configuration = new Configuration(router, client, params, {
      suspend: () => this.scheduler.suspend(),
      apply: (isFirst) => this.configured(isFirst),
    });
    this.filling = new Filling(this.configuration, this.documents);
    this.fileEvents = new FileEvents(router, client, this.registrations, this.documents, {
      changed: (paths) => this.filesChanged(paths),
      saved: (paths) => {
        this.scheduler.note({ kind: "saved", paths });
        this.filling.diskChanged();
      },
    });
    this.projectProblems = new ProjectProblems(router);
    const services = {
      router,
      client,
      scheduler: this.scheduler,
      documents: this.documents,
      filling: this.filling,
      mode: () => this.mode(),
    };
    this.openDiagnostics = new OpenDiagnostics(services);
    this.workspaceDiagnostics = new WorkspaceDiagnostics(services, () => this.refreshProjects());
    engine.onCrash = (cause) => router.show("error", `Tyto's engine stopped and will be started again: ${cause}`);
    this.handleRequests();
  }

  shutDown(): void {
    this.workspaceDiagnostics.shutDown();
    this.fileEvents.stop();
    this.filling.shutDown();
  }

  private mode(): DiagnosticMode {
    return this.configuration.get(SETTINGS.diagnosticMode);
  }

  private handleRequests(): void {
    const { router, scheduler } = this;
    for (const { method, priority, fields, survivesEdits } of FEATURES) {
      router.onRequest(method, (params: ParamsOf<JobName>, control) => {
        requireFields(params, fields);
        const answer = scheduler.run(method, params, priority, control.signal);
        // It adds to an index that idle work stores.
        if (method === "workspace/symbol") this.postponeIdleWork();
        return survivesEdits ? answer : this.unlessEdited(params, control, contentModified, answer);
      });
    }
    router.onRequest("textDocument/diagnostic", (params: DocumentDiagnosticParams, control) => {
      requireFields(params, ["textDocument"]);
      return this.unlessEdited(params, control, pullAgain, this.openDiagnostics.pull(params, control.signal));
    });
    router.onRequest("workspace/diagnostic", async (params: WorkspacePull, control) => {
      requireFields(params, ["previousResultIds"]);
      await this.configuration.settled();
      return this.workspaceDiagnostics.pull(params, control.signal);
    });
    const editing = new Editing(router, scheduler, (params, control, answer) =>
      this.unlessEdited(params, control, contentModified, answer),
    );
    router.onRequest("workspace/executeCommand", (params: ExecuteCommandParams, control): Promise<unknown> => {
      requireFields(params, ["command"]);
      if (params.command === REFACTOR_COMMAND || params.command === APPLY_COMMAND)
        return editing.execute(params, control);
      if (params.command !== DEBUG_COMMAND)
        throw new ResponseError(ErrorCodes.InvalidParams, `There is no command \`${params.command}\``);
      return scheduler.run("debugInformation", null, Priority.Cursor, control.signal);
    });
    handleStructureRequests(router, this.client, this.documents, this.configuration);
  }

  private async unlessEdited<T>(
    params: unknown,
    control: RequestControl,
    error: () => Error,
    answer: Promise<T>,
  ): Promise<T> {
    const uri = documentUriOf(params);
    if (uri !== null) this.editSensitive.set(control, { path: this.documents.pathOf(uri), error });
    try {
      return await answer;
    } finally {
      this.editSensitive.delete(control);
    }
  }

  private documentChanged({ path, cause, document }: DocumentEvent): void {
    if (cause === "edited")
      for (const [control, request] of this.editSensitive) if (request.path === path) control.abort(request.error());
    this.scheduler.change({ kind: "document", path, document });
    this.openDiagnostics.documentChanged(path, document);
    this.workspaceDiagnostics.invalidate(cause === "edited", [path]);
    this.postponeIdleWork();
    this.filling.documentChanged({ path, cause, document });
    // The document may be the first of a sub-project.
    if (cause === "opened") this.refreshProjects();
  }

  private filesChanged(paths: readonly string[]): void {
    this.scheduler.change({ kind: "files", paths });
    this.filling.diskChanged();
    this.openDiagnostics.revisit();
    this.workspaceDiagnostics.invalidate(false, paths);
    this.refreshProjects();
  }

  private configured(isFirst: boolean): void {
    const { client, configuration, registrations } = this;
    const mode = this.mode();
    this.scheduler.change({ kind: "setup", setup: { client, ...configuration.forEngine() } });
    this.scheduler.resume();
    this.filling.diskChanged();
    if (client.registersConfiguration) registrations.set("workspace/didChangeConfiguration", { section: "tyto" });
    if (client.registersDiagnostics) {
      const options = { documentSelector: null, ...diagnosticOptions(mode === "workspace") };
      registrations.set("textDocument/diagnostic", mode === "off" ? null : options);
    }
    this.refreshProjects();
    this.openDiagnostics.revisit();
    this.workspaceDiagnostics.invalidate(false, []);
    if (!isFirst) this.openDiagnostics.refreshClient();
    if (!isFirst && client.refreshesLenses) void this.router.ask("workspace/codeLens/refresh");
  }

  private postponeIdleWork(): void {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => this.runIdleWork(), IDLE_MS);
  }

  private runIdleWork(): void {
    // Checking may have met links that lead out of the workspace.
    this.refreshProjects();
    if (this.isUpkeepDue) return;
    this.isUpkeepDue = true;
    this.scheduler
      .run("idleWork", null, Priority.Idle)
      .catch((error) => log.debug(describeError(error)))
      .finally(() => {
        this.isUpkeepDue = false;
      });
  }

  /**
   * Learns from the engine what there is to watch, and what is wrong with the projects' configuration. It goes before
   * diagnostics, so that watching begins before files are read.
   */
  private refreshProjects(): void {
    if (this.isSurveyDue) return;
    this.isSurveyDue = true;
    this.scheduler
      .run("projectStatus", null, Priority.Search)
      .then((projectStatus) => {
        this.fileEvents.watch(projectStatus.watch, this.configuration.folderPaths());
        this.projectProblems.publish(projectStatus);
      })
      .catch((error) => log.error(`The projects could not be loaded: ${describeError(error)}`))
      .finally(() => {
        this.isSurveyDue = false;
      });
  }
}
