// Connects the editors, the server, the controls and the saved work.

import type { EditorView } from "@codemirror/view";
import type { PublishDiagnosticsParams, ShowMessageParams } from "vscode-languageserver";
import { isTable } from "../../server/project/config/kinds.js";
import { offerActions } from "./editor/actions.js";
import { Checker } from "./editor/checker.js";
import { acceptingRegistrations, createClient, settingsOf } from "./editor/client.js";
import { Documents } from "./editor/documents.js";
import { editorCommands, extensionsOf } from "./editor/extensions.js";
import { type Problem, problemsOf } from "./editor/problems.js";
import { Server } from "./engine/server.js";
import { Keeper } from "./state/keeper.js";
import type { Project } from "./state/project.js";
import { button, byId } from "./ui/dom.js";
import { clearNotice, tell, warn } from "./ui/notice.js";
import { chooseSource, Pickers } from "./ui/pickers.js";
import { ProblemList } from "./ui/problem-list.js";
import { copyBugReport, share } from "./ui/sharing.js";
import { Tabs } from "./ui/tabs.js";
import { switchTheme } from "./ui/theme.js";

const MAX_DRAW_DELAY_MS = 150;

export class Playground {
  private readonly documents: Documents;
  private readonly checker: Checker;
  private readonly tabs: Tabs;
  private readonly keeper = new Keeper(() => this.project(), warn);
  private readonly list = new ProblemList((location) => this.documents.reveal(location));
  private readonly commands = editorCommands(() => this.fix());
  private readonly commandButtons = this.commands.map(({ label, key, run }) =>
    button(label, () => this.inEditor(run), { title: key.replace("Mod", "Ctrl/⌘").replaceAll("-", "+") }),
  );
  private readonly pickers = new Pickers(() => {
    this.configure();
    this.edited();
  });
  /** The server does not say again what it has said of a settings file, even if the file is made anew. */
  private readonly pushed = new Map<string, PublishDiagnosticsParams["diagnostics"]>();
  private isDrawn = false;

  constructor() {
    const server = new Server();
    const client = createClient({
      workspace: (owner) =>
        new Documents(owner, server, {
          extensionsOf: (document) => extensionsOf(this.documents, document, this.commands),
          edited: () => this.edited(),
          shown: () => this.shown(),
        }),
      notificationHandlers: {
        "window/showMessage": (_, { message }: ShowMessageParams) => {
          warn(message);
          return true;
        },
        "textDocument/publishDiagnostics": (_, { uri, diagnostics }: PublishDiagnosticsParams) => {
          this.pushed.set(uri, diagnostics);
          const document = this.documents.find(uri);
          if (document?.isPython === false) this.checker.take(document, diagnostics);
          return true;
        },
      },
    });
    if (!(client.workspace instanceof Documents)) throw new Error("The client has made a workspace of its own");
    this.documents = client.workspace;
    this.checker = new Checker(this.documents, {
      found: () => this.list.show(this.problems()),
      reached: (state) => this.list.reach(state),
    });
    this.tabs = new Tabs(this.documents, () => this.keeper.edited());
    this.bindControls();
  }

  /** Shows what the address stands for. */
  async arrive(): Promise<void> {
    clearNotice();
    this.list.reach("checking");
    const [project, { client, server }] = [await this.keeper.arrive(), this.documents];
    if (!client.connected) client.connect(acceptingRegistrations(server));
    this.load(project);
    if (this.isDrawn) return;
    // The first editor is slow to make, and the engine might stand idle for it.
    await Promise.race([server.nextCheck(), new Promise((resolve) => setTimeout(resolve, MAX_DRAW_DELAY_MS))]);
    this.isDrawn = true;
    this.tabs.draw();
  }

  private bindControls(): void {
    const onClick = (id: string, act: () => void) => byId(id, HTMLElement).addEventListener("click", act);
    byId("commands", HTMLElement).append(...this.commandButtons);
    onClick("theme", switchTheme);
    onClick("share", () => {
      this.keeper.flush();
      void share(this.project());
    });
    onClick("report", async () => {
      await this.checker.finished;
      await copyBugReport(this.project(), this.problems());
    });
    onClick("open", async () => {
      this.keeper.flush();
      const source = await chooseSource();
      if (source === null) return;
      clearNotice();
      this.load(this.keeper.open(source));
    });
  }

  private load(project: Project): void {
    const { documents } = this;
    for (const document of documents.all) documents.remove(document);
    this.pickers.choices = project;
    this.configure();
    const added = project.files.map((file) => documents.add(file));
    documents.show(added.find(({ name }) => name === project.active) ?? added[0]);
  }

  private project(): Project {
    const { own, active } = this.documents;
    const files = own.map(({ name, text }) => ({ name, text }));
    return { files, active: active === null || active.isStub ? files[0].name : active.name, ...this.pickers.choices };
  }

  private problems(): Problem[] {
    return this.documents.own.flatMap(problemsOf);
  }

  private configure(): void {
    const settings = { tyto: settingsOf(this.pickers.choices) };
    this.documents.client.notification("workspace/didChangeConfiguration", { settings });
  }

  private edited(): void {
    this.checker.restart();
    this.keeper.edited();
  }

  private shown(): void {
    const { active, own } = this.documents;
    for (const document of own) if (!document.isPython) document.diagnostics = this.pushed.get(document.uri) ?? [];
    this.list.show(this.problems());
    this.checker.restart();
    if (this.isDrawn) this.tabs.draw();
    for (const [index, { isEdit }] of this.commands.entries())
      this.commandButtons[index].disabled = !active?.isPython || (isEdit && active.isStub);
  }

  private inEditor(run: (view: EditorView) => unknown): void {
    const view = this.documents.active?.getView();
    view?.focus();
    if (view) run(view);
  }

  private async fix(): Promise<void> {
    await this.checker.finished;
    const { active } = this.documents;
    try {
      if (active !== null && !(await offerActions(this.documents, active))) tell("There is nothing to fix here.");
    } catch (error) {
      warn(isTable(error) || error instanceof Error ? String(error.message) : "The fix could not be made.");
    }
  }
}
