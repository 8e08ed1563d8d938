// Serves the built site until it is interrupted.
//
//   node playground/scripts/serve.mjs [--port N]

import { parseArgs } from "node:util";
import { SITE, serveSite } from "./site.mjs";

const { port } = parseArgs({ options: { port: { type: "string", default: "8150" } } }).values;
try {
  const { url } = await serveSite(Number(port));
  console.log(`The playground is at ${url}\nTo publish it, copy ${SITE} to any static host.`);
} catch (error) {
  console.error(`Port ${port} cannot be used (${error.code}). Choose another: npm run playground -- --port N`);
  process.exitCode = 1;
}
