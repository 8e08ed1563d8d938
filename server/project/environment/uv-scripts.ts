// The environment that uv keeps in its cache for a script with inline metadata.

import { basename, extname, join, resolve } from "node:path";
import { realPath } from "../files/disk.js";
import { readListing } from "../files/listing.js";
import { homeDirectory } from "../files/user-directories.js";
import type { ProjectRequest } from "../settings.js";

const wrapped = (value: bigint) => BigInt.asUintN(64, value);

/** SeaHash, with its standard seeds. */
function seaHash(bytes: Buffer): bigint {
  const diffuse = (value: bigint) => {
    const spread = wrapped(value * 0x6eed0e9da4d94a4fn);
    return wrapped((spread ^ ((spread >> 32n) >> (spread >> 60n))) * 0x6eed0e9da4d94a4fn);
  };
  const lanes = [0x16f11fe89b0d677cn, 0xb480a793d8e6c86cn, 0x6fe2e5aaf078ebc9n, 0x14f994a4c5259381n];
  const padded = Buffer.concat([bytes, Buffer.alloc(8)]);
  for (let at = 0; at < bytes.length; at += 8)
    lanes[(at / 8) % 4] = diffuse(lanes[(at / 8) % 4] ^ padded.readBigUInt64LE(at));
  return diffuse(lanes.reduce((all, lane) => all ^ lane, BigInt(bytes.length)));
}

/** Rust hashes a path as its names run together, and then a number that stands for their lengths. */
function digestOfPath(path: string): string {
  const names = path
    .split("/")
    .filter(Boolean)
    .map((name) => Buffer.from(name));
  const number = Buffer.alloc(8);
  number.writeBigUInt64LE(
    names.reduce((bits, { length }) => {
      const sum = wrapped(bits + BigInt(length));
      return wrapped((sum >> 2n) | (sum << 62n));
    }, 0n),
  );
  number.writeBigUInt64LE(seaHash(Buffer.concat([...names, number])));
  return number.toString("hex");
}

function cacheFolder({ cwd, env }: ProjectRequest): string | null {
  if (env.UV_CACHE_DIR) return resolve(cwd, env.UV_CACHE_DIR);
  if (process.platform === "win32") return env.LOCALAPPDATA ? join(env.LOCALAPPDATA, "uv", "cache") : null;
  const home = homeDirectory(env);
  return env.XDG_CACHE_HOME ? join(env.XDG_CACHE_HOME, "uv") : home && join(home, ".cache", "uv");
}

/**
 * Its name ends in a digest of the script's path. That digest is not a documented one, and differs on Windows. So with
 * `mayGuess`, the one environment of a script of the same name will do.
 */
export function scriptEnvironment(script: string, request: ProjectRequest, mayGuess: boolean): string | null {
  const cache = cacheFolder(request);
  if (cache === null) return null;
  const slug = basename(script, extname(script))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
  const buckets = [...readListing(cache).entries.keys()]
    .filter((name) => name.startsWith("environments-v"))
    .sort()
    .reverse();
  const namesakes = buckets.flatMap((bucket) =>
    [...readListing(join(cache, bucket)).entries.keys()]
      .filter((name) => name.slice(0, -17) === slug)
      .map((name) => join(cache, bucket, name)),
  );
  if (namesakes.length === 0) return null;
  const digests = [script, realPath(script)].map(digestOfPath);
  return (
    namesakes.find((path) => digests.includes(path.slice(-16))) ??
    (mayGuess && namesakes.length === 1 ? namesakes[0] : null)
  );
}
