// The built site, and a plain static host for it.

import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SITE = fileURLToPath(new URL("../site", import.meta.url));

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Serves the site under `base`, on this machine only. Port 0 takes any that is free. */
export function serveSite(port, base = "/") {
  const server = createServer((request, response) => {
    const [path] = request.url.split("?");
    const name = path === base ? "index.html" : readdirSync(SITE).find((each) => path === base + each);
    if (name === undefined) return response.writeHead(404).end("Not found");
    response.writeHead(200, {
      "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
      // A name with a hash in it always has the same content.
      "Cache-Control": /-\w{8}\.\w+$/.test(name) ? "max-age=86400" : "no-cache",
    });
    response.end(readFileSync(join(SITE, name)));
  });
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      resolve({ server, url: `http://127.0.0.1:${server.address().port}${base}` });
    });
  });
}
