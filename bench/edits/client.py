"""A language client that keeps every Python file of a project open, and applies edits to the disk."""

import json
import os
import queue
import subprocess
import threading
from pathlib import Path
from urllib.parse import unquote, urlparse

CAPABILITIES = {
    "general": {"positionEncodings": ["utf-16"]},
    "workspace": {
        "configuration": True,
        "workspaceFolders": True,
        "fileOperations": {"willRename": True},
        "workspaceEdit": {"documentChanges": True, "resourceOperations": ["create", "rename"], "changeAnnotationSupport": {}},
    },
    "textDocument": {
        "diagnostic": {},
        "inlayHint": {},
        "codeAction": {
            "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor", "source"]}},
            "dataSupport": True,
            "resolveSupport": {"properties": ["edit"]},
        },
    },
}


class Refused(Exception):
    pass


def sources(root):
    paths = (path for top in ("src", "tests") for path in (root / top).rglob("*.py*"))
    return {path: path.read_text() for path in (*paths, *root.glob("*.py")) if path.suffix in (".py", ".pyi")}


def path_of(uri):
    return Path(unquote(urlparse(uri).path))


def edited(text, edits):
    lines = text.split("\n")

    def offset(position):
        line = position["line"]
        head = "".join(lines[line : line + 1]).encode("utf-16-le")[: 2 * position["character"]].decode("utf-16-le")
        return sum(len(each) + 1 for each in lines[:line]) + len(head)

    spans = sorted(((offset(each["range"]["start"]), index, each) for index, each in enumerate(edits)), reverse=True)
    for start, _, each in spans:
        text = text[:start] + each["newText"] + text[offset(each["range"]["end"]) :]
    return text


class Client:
    def __init__(self, command, root, environment):
        self.root, self.texts, self.count, self.replies = root, {}, 0, queue.Queue()
        self.lock = threading.Lock()
        env = os.environ | {"VIRTUAL_ENV": str(environment), "PATH": f"{environment / 'bin'}{os.pathsep}{os.environ['PATH']}"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen(command, cwd=root, env=env, **pipes)
        threading.Thread(target=self.listen, daemon=True).start()
        folders = [{"uri": root.as_uri(), "name": root.name}]
        self.request("initialize", {"processId": None, "rootUri": root.as_uri(), "workspaceFolders": folders, "capabilities": CAPABILITIES})
        self.notify("initialized", {})
        self.show(sources(root))

    def listen(self):
        length = 0
        for line in self.process.stdout:
            if line.lower().startswith(b"content-length"):
                length = int(line.partition(b":")[2])
            elif not line.strip():
                message = json.loads(self.process.stdout.read(length))
                if "method" not in message:
                    self.replies.put(message)
                elif "id" in message:
                    items = (message.get("params") or {}).get("items")
                    self.send({"id": message["id"], "result": items and [{} for _ in items]})

    def send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        with self.lock:
            self.process.stdin.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
            self.process.stdin.flush()

    def notify(self, method, params):
        self.send({"method": method, "params": params})

    def request(self, method, params):
        """Asks again when the server says that it was overtaken by an edit."""
        for _ in range(5):
            self.count += 1
            self.send({"id": self.count, "method": method, "params": params})
            reply = self.replies.get(timeout=120)
            if reply.get("error", {}).get("code") not in (-32800, -32801, -32802):
                break
        if "error" in reply:
            raise Refused(reply["error"]["message"])
        return reply.get("result")

    def show(self, texts):
        """Makes these the project's files, on the disk and in the server."""
        events = []
        for path in self.texts.keys() - texts.keys():
            self.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})
            events.append({"uri": path.as_uri(), "type": 3})
        write(self.texts, texts)
        for path, text in texts.items():
            self.count += 1
            document = {"uri": path.as_uri(), "version": self.count}
            if path not in self.texts:
                events.append({"uri": path.as_uri(), "type": 1})
                self.notify("textDocument/didOpen", {"textDocument": document | {"languageId": "python", "text": text}})
            elif self.texts[path] != text:
                self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        if events:
            self.notify("workspace/didChangeWatchedFiles", {"changes": events})
        self.texts = texts

    def after(self, edit):
        """The files as they are once a workspace edit is applied, with all that needs confirmation."""
        texts = dict(self.texts)
        plain = [{"textDocument": {"uri": uri}, "edits": edits} for uri, edits in (edit.get("changes") or {}).items()]
        for change in edit.get("documentChanges") or plain:
            if change.get("kind") == "create":
                texts.setdefault(path_of(change["uri"]), "")
            elif change.get("kind") == "rename":
                texts[path_of(change["newUri"])] = texts.pop(path_of(change["oldUri"]))
            elif (path := path_of(change["textDocument"]["uri"])) in texts:
                texts[path] = edited(texts[path], change["edits"])
        return texts


def write(before, after):
    for path in before.keys() - after.keys():
        path.unlink()
    for path in before.keys() - after.keys():
        if path.parent.exists() and not any(path.parent.iterdir()):
            path.parent.rmdir()
    for path, text in after.items():
        if before.get(path) != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
