// Zed keeps one workspace pull open, reads its results as they stream in, and often cancels it to send the next.

import { expect, test } from "vitest";
import { codes, Editor, eventually, WATCHING } from "../../lsp/client.js";

const REQUEST_CANCELLED = -32800;
const SERVER_CANCELLED = -32802;

const CAPABILITIES = {
  textDocument: { diagnostic: { dynamicRegistration: true, relatedDocumentSupport: true } },
  workspace: { configuration: true, diagnostics: { refreshSupport: true }, ...WATCHING },
};

class Zed extends Editor {
  pulls = [];

  /** The latest report for each file, from streams and from answers. */
  reports() {
    const parts = this.messages.flatMap(({ params, result }) => params?.value?.items ?? result?.items ?? []);
    return new Map(parts.filter(({ kind }) => kind === "full").map((report) => [report.uri, report]));
  }

  shown(name) {
    return codes(this.reports().get(this.uri(name))?.items ?? []);
  }

  /** Cancels the open pull and sends another. Its progress token shows whether the server checks any file for it. */
  pullAgain() {
    this.pulls.at(-1)?.cancel();
    const number = this.pulls.length;
    const known = [...this.reports().values()].filter(({ resultId }) => resultId !== undefined);
    const pull = this.begin("workspace/diagnostic", {
      identifier: "tyto",
      previousResultIds: known.map(({ uri, resultId }) => ({ uri, value: resultId })),
      partialResultToken: `results/${number}`,
      workDoneToken: `work/${number}`,
    });
    this.pulls.push(pull);
    return pull;
  }

  /** By the time that this is answered, the server has read every earlier message. */
  roundTrip() {
    return this.request("tyto/environment", {});
  }

  progressTokens() {
    return [...new Set(this.sent("$/progress").map(({ token }) => token))].sort();
  }
}

async function checkedWorkspace() {
  const zed = new Zed({ "pyproject.toml": "", "till.py": "print(missing)\n", "store.py": "stock = 3\n" });
  zed.settingsFor = () => ({ diagnosticMode: "workspace" });
  await zed.initialize({ capabilities: CAPABILITIES });
  await zed.pullAgain().outcome;
  expect(zed.shown("till.py")).toEqual(["unresolved-reference"]);
  expect(zed.progressTokens()).toEqual(["results/0", "work/0"]);
  return zed;
}

test("cancelling and repeating a held pull checks nothing again, and each gets one answer", async () => {
  const zed = await checkedWorkspace();
  for (let round = 0; round < 20; round++) {
    const pull = zed.pullAgain();
    await zed.roundTrip();
    expect(pull.isSettled).toBe(false);
  }
  for (const cancelled of zed.pulls.slice(1, -1)) expect((await cancelled.outcome).code).toBe(REQUEST_CANCELLED);
  expect(zed.progressTokens()).toEqual(["results/0", "work/0"]);
  const answered = zed.messages.filter(({ method }) => method === undefined).map(({ id }) => id);
  expect(answered).toEqual([...new Set(answered)]);
});

test("the pull that is open when a file changes gets the news, and a cancelled one gets none", async () => {
  const zed = await checkedWorkspace();
  zed.pullAgain();
  const open = zed.pullAgain();
  await zed.roundTrip();
  zed.write("store.py", "import absent\n");
  zed.fileEvent("store.py", 2);
  await open.outcome;
  expect(zed.shown("store.py")).toEqual(["import-not-found"]);
  expect(zed.shown("till.py")).toEqual(["unresolved-reference"]);
  expect(zed.progressTokens()).not.toContain("results/1");
});

test("with a new pull after every keystroke, the last text's diagnostics are what remains", async () => {
  const zed = await checkedWorkspace();
  zed.open("till.py", "print(missing)\n");
  const typed = "from store import stock; print(stock)";
  for (let length = 1; length <= typed.length; length++) {
    zed.edit("till.py", typed.slice(0, length));
    zed.pullAgain();
    if (length % 3 === 0) await zed.roundTrip();
  }
  await eventually(() => {
    if (zed.pulls.at(-1).isSettled) zed.pullAgain();
    expect(zed.reports().get(zed.uri("till.py"))).toMatchObject({ items: [], version: typed.length + 1 });
  });
  for (const { code } of await Promise.all(zed.pulls.slice(0, -1).map(({ outcome }) => outcome)))
    expect([undefined, REQUEST_CANCELLED, SERVER_CANCELLED]).toContain(code);
});
