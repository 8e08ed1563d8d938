// The comments by which a file changes another checker's settings for itself.

import type { OtherChecker } from "../settings.js";
import { applyModuleOptions, withPlainName } from "./mypy-options.js";
import { applyFileOptions } from "./pyright-options.js";
import { pyrightModes } from "./pyright-rules.js";
import { FileOptions, type Option, Translation } from "./translation.js";

/** Options are separated by commas outside quotes. */
function optionsIn(text: string): Option[] {
  return (text.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((item) => {
    const [name, value = "true"] = item.split("=").map((part) => part.replaceAll('"', "").trim());
    return { name, value, base: "", locate: () => null };
  });
}

function forPyright(option: Option): Option {
  if (pyrightModes().includes(option.name)) return { ...option, name: "typeCheckingMode", value: option.name };
  return option.value === "true" || option.value === "false" ? { ...option, value: option.value === "true" } : option;
}

/** `comments` are those that stand on a line of their own. What is wrong with one is for its own checker to say. */
export function readDirectives(comments: readonly string[], checkers: readonly OtherChecker[]): FileOptions {
  const target = new FileOptions();
  for (const checker of checkers) {
    const pattern = new RegExp(`^#\\s*${checker}:\\s*([^#]*)`);
    const options = comments.flatMap((comment) => optionsIn(pattern.exec(comment)?.[1] ?? ""));
    const unheard = new Translation(checker, "");
    if (checker === "pyright") applyFileOptions(options.map(forPyright), target, unheard);
    else {
      const named = options.map((each) => withPlainName({ ...each, name: each.name.replaceAll("-", "_") }));
      applyModuleOptions(named, target, unheard);
    }
  }
  return target;
}
