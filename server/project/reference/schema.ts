// Generates the JSON schema of `tyto.toml` from the declared settings.

import { overrideSettings, RULE_LEVEL, SECTIONS, type Setting, topLevelSettings } from "../config/declaration.js";
import type { Table } from "../config/kinds.js";

export function configurationSchema(): Table {
  const level = RULE_LEVEL.schema;
  const rules = {
    description: SECTIONS.rules,
    type: "object",
    properties: { all: level },
    additionalProperties: level,
  };
  const entry = closedObject({ ...propertiesOf(overrideSettings()), rules });
  const overrides = { description: SECTIONS.overrides, type: "array", items: entry };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Tyto configuration",
    description: "The contents of `tyto.toml`, or of `[tool.tyto]` in `pyproject.toml`.",
    ...closedObject({ ...propertiesOf(topLevelSettings()), rules, overrides }),
  };
}

function closedObject(properties: Table): Table {
  return { type: "object", properties, additionalProperties: false };
}

function propertiesOf(settings: readonly Setting<unknown>[]): Table {
  const top: Record<string, unknown> = {};
  const sections: Record<string, Record<string, unknown>> = {};
  const add = (name: string, schema: Table) => {
    const [first, second] = name.split(".");
    if (second === undefined) top[first] = schema;
    else sections[first] = { ...sections[first], [second]: schema };
  };
  for (const { name, alias, kind, doc, default: fallback } of settings) {
    add(name, { description: `${doc} Default: ${fallback}.`, ...kind.schema });
    if (alias !== undefined)
      add(alias, { description: `An earlier name of \`${name}\`.`, deprecated: true, ...kind.schema });
  }
  for (const name in sections) top[name] = { description: SECTIONS[name], ...closedObject(sections[name]) };
  return top;
}
