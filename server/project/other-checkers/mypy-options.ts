// mypy's options that can differ from module to module, in a section of its configuration or in a file's comment.

import { isList } from "../config/kinds.js";
import { didYouMean } from "../config/suggest.js";
import { mypyCodes, ruleFlags, rulesDisabledBy, rulesEnabledBy, rulesOfFlag } from "./mypy-codes.js";
import { type FileOptions, type Option, type Translation, words } from "./translation.js";

const ANALYSIS_FLAGS: ReadonlyMap<string, string> = new Map([
  ["check_untyped_defs", "report-unannotated-functions"],
  ["ignore_errors", "ignore-errors"],
  ["implicit_optional", "implicit-optional"],
  ["implicit_reexport", "implicit-reexports"],
]);

/** When set, these ask for checks that Tyto does not make. */
const STRICTER_FLAGS = words(`disallow_any_decorated disallow_any_explicit disallow_any_expr disallow_any_unimported
  extra_checks strict_concatenate strict_equality_for_none warn_incomplete_stub warn_unused_configs warn_unused_ignores`);

/** These are about mypy's own output, cache or way of working, or ask for what Tyto does anyway. */
const NEEDLESS = words(`allow_redefinition allow_redefinition_new allow_redefinition_old allow_untyped_globals bazel
  cache_dir cache_fine_grained check_unreachable color_output custom_typing_module debug_cache disable_bytearray_promotion
  disable_memoryview_promotion enable_incomplete_feature error_summary explicit_package_bases fast_exit fast_module_lookup
  fixed_format_cache follow_imports_for_stubs follow_untyped_imports force_union_syntax force_uppercase_builtins
  hide_error_codes incremental install_types junit_format junit_xml local_partial_types many_errors_threshold
  namespace_packages native_parser no_silence_site_packages non_interactive num_workers old_type_inference output pdb
  pretty raise_exceptions report_deprecated_as_note reveal_verbose_types scripts_are_modules show_absolute_path
  show_column_numbers show_error_code_links show_error_context show_error_end show_traceback skip_cache_mtime_checks
  skip_version_check sqlite_cache sqlite_num_shards strict_bytes verbosity`);

const NOT_HONOURED: ReadonlyMap<string, string> = new Map([
  ["always_false", "both branches of a test of these names are checked"],
  ["always_true", "both branches of a test of these names are checked"],
  ["deprecated_calls_exclude", "`deprecated` applies to every package alike"],
  ["no_site_packages", "installed packages are always read"],
  ["shadow_file", "files are checked as they are"],
  ["untyped_calls_exclude", "`untyped-call` applies to every package alike"],
]);

/** The flags that the reader of the whole file handles. */
const PROJECT_FLAGS = ["exclude_gitignore", "ignore_missing_imports"];

function knownFlags(): readonly string[] {
  const mapped = [...ruleFlags(), ...ANALYSIS_FLAGS.keys(), "allow_empty_bodies", "strict", "strict_optional"];
  return [...mapped, ...STRICTER_FLAGS, ...NEEDLESS, ...PROJECT_FLAGS];
}

export function booleanOf(value: unknown): boolean | null {
  const text = isList(value) ? "" : String(value).toLowerCase();
  return /^(?:1|yes|true|on)$/.test(text) ? true : /^(?:0|no|false|off)$/.test(text) ? false : null;
}

/** A string holds items between commas. */
export function itemsOf(option: Option, to: Translation, separator = /,/): readonly string[] {
  const items: readonly unknown[] = isList(option.value) ? option.value : [option.value];
  if (!items.every((each) => typeof each === "string")) return to.mismatch(option, "a list of strings") ?? [];
  return items
    .flatMap((each) => each.split(separator))
    .map((each) => each.trim())
    .filter((each) => each !== "");
}

/** A flag can be spelled as its opposite: `no_x` for `x`, `allow_x` for `disallow_x`, `show_x` for `hide_x`. */
export function withPlainName(option: Option): Option {
  const { name } = option;
  const known = knownFlags();
  const opposites = [name.replace(/^no_/, ""), `dis${name}`, name.replace(/^dis/, ""), name.replace(/^show_/, "hide_")];
  const opposite = known.includes(name) ? undefined : opposites.find((each) => known.includes(each));
  const value = booleanOf(option.value);
  return opposite === undefined ? option : { ...option, name: opposite, value: value === null ? option.value : !value };
}

export function flagOf(option: Option, to: Translation): boolean | null {
  return booleanOf(option.value) ?? to.mismatch(option, "`True` or `False`");
}

function applyFlag(option: Option, isSet: boolean, target: FileOptions, to: Translation): void {
  const { name } = option;
  const setting = ANALYSIS_FLAGS.get(name);
  target.setLevel(rulesOfFlag(name), isSet ? "error" : "ignore");
  if (setting !== undefined) target.analysis[setting] = isSet;
  else if (name === "allow_empty_bodies") target.setLevel(rulesEnabledBy("empty-body"), isSet ? "ignore" : "error");
  else if (name === "strict" && isSet) {
    target.setLevel(
      ruleFlags()
        .filter((flag) => flag !== "warn_unreachable")
        .flatMap(rulesOfFlag),
      "error",
    );
    target.analysis["implicit-reexports"] = false;
    target.analysis["report-unannotated-functions"] = true;
  } else if (name === "strict_optional") {
    target.setLevel(["missing-union-attribute"], isSet ? "error" : "ignore");
    if (!isSet) to.cannotHonour(option, "apart from reading an attribute, `None` still has to be ruled out");
  } else if (isSet && STRICTER_FLAGS.includes(name)) to.leaveOut(name, "Tyto has no such check");
}

function applyCodes(option: Option, target: FileOptions, to: Translation): void {
  const isEnabling = option.name === "enable_error_code";
  for (const code of itemsOf(option, to, /[,\s]/)) {
    const rules = isEnabling ? rulesEnabledBy(code) : rulesDisabledBy(code);
    target.setLevel(rules, isEnabling ? "error" : "ignore");
    if (!mypyCodes().includes(code))
      to.warn(option.locate("value"), `mypy has no error code \`${code}\``, didYouMean(code, mypyCodes()));
    else if (rulesDisabledBy(code).length === 0)
      to.leaveOut(`${option.name} = ${code}`, "Tyto has no rule of its own for this code");
  }
}

/** `strict` gives way to the flags beside it, those to disabled codes, and those to enabled ones. */
function rankOf({ name }: Option): number {
  return name === "strict" ? -1 : ["disable_error_code", "enable_error_code"].indexOf(name) + 1;
}

export function applyModuleOptions(options: readonly Option[], target: FileOptions, to: Translation): void {
  for (const option of options.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const { name } = option;
    const reason = NOT_HONOURED.get(name);
    if (rankOf(option) > 0) applyCodes(option, target, to);
    else if (reason !== undefined) {
      if (booleanOf(option.value) !== false) to.cannotHonour(option, reason);
    } else if (NEEDLESS.includes(name) || /^x_|_report$/.test(name)) continue;
    else if (knownFlags().includes(name)) {
      const isSet = flagOf(option, to);
      if (isSet !== null) applyFlag(option, isSet, target, to);
    } else {
      const dashed = knownFlags().map((each) => each.replaceAll("_", "-"));
      const help = didYouMean(name, dashed)?.replaceAll("-", "_") ?? null;
      to.warn(option.locate("key"), `\`${name}\` is not an option that mypy has here`, help);
    }
  }
}
