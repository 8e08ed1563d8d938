// Making users' text safe to show.

const TAB = "    ";
const CONTROL_PICTURES = 0x2400;

/** Control characters, line separators, the marks that reorder text, and what is no character at all. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** GitHub Actions and Azure Pipelines obey these anywhere in a line. */
const LOG_COMMAND = /##(?=(?:vso)?\[)/g;

/** One line in which nothing can steer a terminal or break a log's format. */
export function printable(text: string): string {
  return text.replace(LOG_COMMAND, "#\u266f").replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return character === "\t" ? TAB : code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : "\ufffd";
  });
}

/** JSON that can be read back exactly, and yet shown safely. */
export function printableJson(value: unknown): string {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, null, 2)
    .replace(UNSAFE, (each) => (each === "\n" ? each : escaped(each)))
    .replace(LOG_COMMAND, `#${escaped("#")}`)}\n`;
}
