// Stands in for `iconv-lite`, whose tables are large. The editor hands over text, so no bytes are left to decode.

export function encodingExists(): boolean {
  return false;
}
