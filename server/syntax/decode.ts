// Turns the bytes of a source file into text and back, by Python's rules: UTF-8 unless the file declares otherwise.

import { Buffer, isUtf8 } from "node:buffer";

export interface DecodedSource {
  /** Without the byte order mark. */
  readonly text: string;
  readonly encoding: string;
  readonly hasBom: boolean;
}

export interface SourceProblem {
  readonly problem: string;
}

const UTF8 = "utf-8";
const DECLARATION = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;
const DECLARATION_REACH = 1024;

/** Python's names for codecs that iconv-lite knows by another. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(?:utf-?8(?:-.*)?|u8|utf|cp65001)$/, UTF8],
  [/^(?:(?:iso-)?latin-?1|iso-8859-1)(?:-.*)?$|^(?:latin|8859)$/, "latin1"],
  [/^mac-?roman$/, "macintosh"],
  [/^(?:ujis|u-jis)$/, "euc-jp"],
  [/^(?:uhc|ms949)$/, "cp949"],
];

/** Its tables are large, and almost no file needs them. */
function legacyCodecs(): typeof import("iconv-lite") {
  return require("iconv-lite");
}

function declaredEncoding(buffer: Buffer): string {
  const declared = DECLARATION.exec(buffer.toString("latin1", 0, DECLARATION_REACH))?.[1];
  return declared === undefined ? UTF8 : declared.toLowerCase().replaceAll("_", "-");
}

function lineAfter(prefix: string): number {
  return prefix.split(/\r\n?|\n/).length;
}

export function decodeSource(bytes: Uint8Array): DecodedSource | SourceProblem {
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).subarray(hasBom ? 3 : 0);
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff)) {
    return { problem: "the file is encoded as UTF-16 or UTF-32, which Python cannot read; save it as UTF-8" };
  }
  const nul = buffer.indexOf(0);
  if (nul >= 0) {
    const line = lineAfter(buffer.toString("latin1", 0, nul));
    return { problem: `line ${line} has a NUL byte, so the file is binary or is encoded as UTF-16` };
  }
  const declared = declaredEncoding(buffer);
  if (hasBom && !declared.startsWith(UTF8)) {
    return { problem: `the file starts with a byte order mark, so it must declare \`utf-8\` and not \`${declared}\`` };
  }
  const encoding = ALIASES.find(([pattern]) => pattern.test(declared))?.[1] ?? declared;
  if (encoding !== UTF8) return decodeLegacy(buffer, encoding);
  if (isUtf8(buffer)) return { text: buffer.toString("utf8"), encoding, hasBom };
  const reencoded = Buffer.from(buffer.toString("utf8"));
  const firstBad = buffer.findIndex((byte, index) => byte !== reencoded[index]);
  const line = lineAfter(buffer.toString("latin1", 0, firstBad < 0 ? buffer.length : firstBad));
  return { problem: `line ${line} is not valid UTF-8, and the file declares no other encoding` };
}

function decodeLegacy(buffer: Buffer, encoding: string): DecodedSource | SourceProblem {
  if (encoding === "latin1") return { text: buffer.toString("latin1"), encoding, hasBom: false };
  const unknown = {
    problem: `the file declares the encoding \`${encoding}\`, which is unknown or cannot hold source code`,
  };
  const codecs = legacyCodecs();
  if (!codecs.encodingExists(encoding) || codecs.decode(Buffer.from("# a"), encoding) !== "# a") return unknown;
  const text = codecs.decode(buffer, encoding);
  const bad = text.indexOf("\ufffd");
  if (bad < 0) return { text, encoding, hasBom: false };
  return { problem: `line ${lineAfter(text.slice(0, bad))} is not valid in the declared encoding \`${encoding}\`` };
}

/** The bytes to write back. Text that the encoding cannot hold is a problem, never a silent `?`. */
export function encodeSource({ text, encoding, hasBom }: DecodedSource): Uint8Array | SourceProblem {
  if (encoding === UTF8) return Buffer.from(hasBom ? `\ufeff${text}` : text);
  const problem = `the text has characters that the file's encoding, \`${encoding}\`, cannot hold`;
  const codecs = legacyCodecs();
  if (!codecs.encodingExists(encoding)) return { problem };
  const bytes = codecs.encode(text, encoding);
  return codecs.decode(bytes, encoding) === text ? bytes : { problem };
}
