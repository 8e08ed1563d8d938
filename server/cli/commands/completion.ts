// Completion scripts for shells, made from the commands' own declarations.

import type { Command } from "commander";
import { allRules } from "../../rules/registry/rules.js";

export const SHELLS = ["bash", "elvish", "fish", "nushell", "powershell", "zsh"] as const;
export type Shell = (typeof SHELLS)[number];

interface Flag {
  readonly name: string;
  readonly takesValue: boolean;
  /** None where the value is free, and is completed as a path. */
  readonly values: readonly string[];
}

interface Context {
  /** The words that lead here, such as `tyto explain rule`. */
  readonly path: string;
  /** Sub-commands, or the values of an argument. */
  readonly words: readonly string[];
  readonly flags: readonly Flag[];
}

function contextsOf(command: Command, path: string): Context[] {
  const flags = command
    .createHelp()
    .visibleOptions(command)
    .map((option) => ({
      name: option.long ?? "",
      takesValue: option.required,
      values: option.flags.endsWith("<rule>") ? ["all", ...allRules()] : (option.argChoices ?? []),
    }));
  const words = [
    ...command.commands.map((child) => child.name()),
    ...command.registeredArguments.flatMap<string>((each) =>
      each.name() === "rule" ? allRules() : (each.argChoices ?? []),
    ),
  ];
  return [{ path, words, flags }, ...command.commands.flatMap((child) => contextsOf(child, `${path} ${child.name()}`))];
}

/** Keyed by a command's path for its words, and by the path and then `-` for its flags or a flag for its values. */
function candidatesOf(contexts: readonly Context[]): (readonly [string, string])[] {
  return contexts.flatMap(({ path, words, flags }) => [
    [path, words.join(" ")] as const,
    [`${path} -`, flags.map(({ name }) => name).join(" ")] as const,
    ...flags
      .filter(({ takesValue }) => takesValue)
      .map(({ name, values }) => [`${path} ${name}`, values.join(" ")] as const),
  ]);
}

/** A function that bash and zsh can both run. Given the words up to the cursor, it prints the candidates. */
function posixFunction(contexts: readonly Context[]): string {
  const paths = contexts.map(({ path }) => `"${path}"`).join("|");
  const cases = candidatesOf(contexts).map(([key, words]) => `    "${key}") echo "${words}" ;;`);
  return `_tyto_lookup() {
  case "$1" in
${cases.join("\n")}
    *) return 1 ;;
  esac
}
_tyto_candidates() {
  local context=tyto previous=
  shift
  while [ $# -gt 1 ]; do
    case "$context $1" in ${paths}) context="$context $1" ;; esac
    previous=$1
    shift
  done
  case "$previous" in --*) _tyto_lookup "$context $previous" && return ;; esac
  case "$1" in -*) _tyto_lookup "$context -" ;; *) _tyto_lookup "$context" ;; esac
}`;
}

const SCRIPTS: Record<Shell, (contexts: readonly Context[]) => string> = {
  bash: (contexts) => `${posixFunction(contexts)}
_tyto() {
  COMPREPLY=($(compgen -W "$(_tyto_candidates "\${COMP_WORDS[@]:0:COMP_CWORD+1}")" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _tyto tyto`,

  zsh: (contexts) => `#compdef tyto
${posixFunction(contexts)}
_tyto() {
  compadd -- $(_tyto_candidates "\${(@)words[1,CURRENT]}") || _files
}
if [ "\${funcstack[1]}" = _tyto ]; then _tyto "$@"; else compdef _tyto tyto; fi`,

  fish: (contexts) =>
    contexts
      .flatMap(({ path, words, flags }) => {
        const last = path.slice(path.lastIndexOf(" ") + 1);
        const lead = `complete -c tyto -n '${path === "tyto" ? "__fish_use_subcommand" : `__fish_seen_subcommand_from ${last}`}'`;
        const valuePart = ({ takesValue, values }: Flag) =>
          values.length > 0 ? ` -x -a '${values.join(" ")}'` : takesValue ? " -r" : "";
        return [
          ...(words.length > 0 ? [`${lead} -f -a '${words.join(" ")}'`] : []),
          ...flags.map((flag) => `${lead} -l ${flag.name.slice(2)}${valuePart(flag)}`),
        ];
      })
      .join("\n"),

  elvish: (contexts) => `use str
set edit:completion:arg-completer[tyto] = {|@words|
  var table = [
${candidatesOf(contexts)
  .map(([key, words]) => `    &'${key}'='${words}'`)
  .join("\n")}
  ]
  var context = tyto
  for word $words[1..-1] {
    if (has-key $table $context' '$word' -') { set context = $context' '$word }
  }
  var key = $context
  if (has-key $table $context' '$words[-2]) {
    set key = $context' '$words[-2]
  } elif (str:has-prefix $words[-1] -) {
    set key = $context' -'
  }
  if (eq $table[$key] '') { edit:complete-filename $words[-1] } else { str:split ' ' $table[$key] }
}`,

  nushell: (contexts) =>
    contexts
      .map(({ path, flags }) => {
        const nameOf = (flag: Flag) => `nu-complete ${path} ${flag.name.slice(2)}`;
        const lists = flags.filter(({ values }) => values.length > 0);
        const typeOf = (flag: Flag) =>
          lists.includes(flag) ? `: string@"${nameOf(flag)}"` : flag.takesValue ? ": string" : "";
        return [
          ...lists.map((flag) => `def "${nameOf(flag)}" [] { ${JSON.stringify(flag.values)} }`),
          `export extern "${path}" [`,
          ...flags.map((flag) => `  ${flag.name}${typeOf(flag)}`),
          "  ...arguments: path\n]",
        ].join("\n");
      })
      .join("\n"),

  powershell: (contexts) => `Register-ArgumentCompleter -Native -CommandName tyto -ScriptBlock {
  param($typed, $ast, $cursor)
  $table = @{
${candidatesOf(contexts)
  .map(([key, words]) => `    '${key}' = '${words}'`)
  .join("\n")}
  }
  $context = 'tyto'
  $previous = ''
  foreach ($word in $ast.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor }) {
    if ($table.ContainsKey("$context $word -")) { $context = "$context $word" }
    $previous = "$word"
  }
  $key = $context
  if ($table.ContainsKey("$context $previous")) { $key = "$context $previous" }
  elseif ($typed.StartsWith('-')) { $key = "$context -" }
  $table[$key].Split(' ') | Where-Object { $_ -and $_.StartsWith($typed) }
}`,
};

export function completionScript(program: Command, shell: Shell): string {
  return `${SCRIPTS[shell](contextsOf(program, program.name()))}\n`;
}
