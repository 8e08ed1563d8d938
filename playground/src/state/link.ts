// A project in a link's fragment: `v1.`, then its JSON, compressed with zlib, in base64url. The checksum of zlib tells
// when a link is cut short. A fragment is never sent to the host.

import { type Project, readProject } from "./project.js";

const VERSION = "v1";
const MAX_FRAGMENT_LENGTH = 200_000;
/** A short link can unpack to any size. */
const MAX_JSON_BYTES = 1_000_000;

const TOO_LARGE = "It is too large: a link holds 200,000 characters, and 1 MB of text.";
const DAMAGED = "It is cut short or damaged.";

/** Throws an error whose message is for the user, as `projectOf` does. */
export async function fragmentOf(project: Project): Promise<string> {
  const json = new Blob([JSON.stringify(project)]);
  if (json.size > MAX_JSON_BYTES) throw new Error(TOO_LARGE);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw new Error(TOO_LARGE);
  return fragment;
}

/** Null if there is too much. */
async function unpack(payload: string): Promise<string | null> {
  const bytes = Uint8Array.from(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), (each) => each.charCodeAt(0));
  const reader = new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let [text, size] = ["", 0];
  for (let part = await reader?.read(); part?.value !== undefined; part = await reader?.read()) {
    size += part.value.length;
    if (size > MAX_JSON_BYTES) return null;
    text += decoder.decode(part.value, { stream: true });
  }
  return text;
}

export async function projectOf(fragment: string): Promise<Project> {
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw new Error(TOO_LARGE);
  const [, version, payload] = /^(v\d+)\.(.*)$/.exec(fragment) ?? [];
  if (version === undefined) throw new Error(DAMAGED);
  if (version !== VERSION) throw new Error("It was made by a newer version of the playground.");
  let data: unknown;
  try {
    const json = await unpack(payload);
    data = json === null ? undefined : JSON.parse(json);
  } catch {
    throw new Error(DAMAGED);
  }
  if (data === undefined) throw new Error(TOO_LARGE);
  return readProject(data);
}
