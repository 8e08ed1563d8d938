// Lets the server's code be bundled for a browser, by answering its imports of Node's modules.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const HOST = fileURLToPath(new URL("../src/host/", import.meta.url));
const require = createRequire(import.meta.url);

/**
 * The module's stand-in, if it has one. Its other functions exist, so that code which a browser never runs still
 * builds, and say what they are if they are called after all.
 */
async function sourceOf(build, name) {
  const standIn = `${HOST}node/${name.replace("node:", "")}.ts`;
  const lines = [`import { unavailable } from ${JSON.stringify(`${HOST}unavailable.ts`)};`];
  let given = [];
  if (existsSync(standIn)) {
    const options = { entryPoints: [standIn], format: "esm", metafile: true, write: false };
    given = Object.values((await build.esbuild.build(options)).metafile.outputs)[0].exports;
    lines.push(`export * from ${JSON.stringify(standIn)};`);
  }
  for (const [key, { value, get }] of Object.entries(Object.getOwnPropertyDescriptors(require(name))))
    if ((get || typeof value === "function") && !given.includes(key))
      lines.push(`export const ${key} = /* @__PURE__ */ unavailable("${key}", "${name}");`);
  return lines.join("\n");
}

export const NODE_STAND_INS = {
  inject: [`${HOST}globals.ts`],
  alias: { "iconv-lite": `${HOST}legacy-codecs.ts` },
  plugins: [
    {
      name: "node-stand-ins",
      setup(build) {
        build.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: "stand-in" }));
        build.onLoad({ filter: /^node:/, namespace: "stand-in" }, async ({ path }) => ({
          contents: await sourceOf(build, path),
          resolveDir: HOST,
        }));
      },
    },
  ],
};
