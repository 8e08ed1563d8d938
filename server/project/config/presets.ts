// Presets: tables of rule levels and settings that lie beneath a project's own. The engine never asks which is in force.

import { basename } from "node:path";
import type { PresetName } from "../settings.js";
import { SETTINGS } from "./declaration.js";
import type { Table } from "./kinds.js";
import { describeSource, findStrongest, type Layer } from "./layer.js";

/** `tyto` is the declared default of every rule and setting, so each table holds what differs from it. */
export const PRESETS: Readonly<Record<PresetName, Table>> = {
  tyto: {},
  ty: {
    analysis: {
      "return-type-inference": "never",
      "strict-inferred-types": true,
    },
    rules: {
      "argument-unlike-default": "ignore",
      "attribute-read-before-assignment": "ignore",
      "dataclass-field-on-class": "ignore",
      "incompatible-mutable-override": "error",
      "invalid-string-format": "ignore",
      "key-never-matches": "ignore",
      "lost-keyword-for-regular-parameter": "error",
      "misspelled-name": "ignore",
      "mutable-dataclass-default": "ignore",
      "return-value-in-init": "ignore",
      "swapped-arguments": "ignore",
      "uncalled-function": "ignore",
      "unhashable-key": "ignore",
      "unknown-enum-member": "ignore",
      "unknown-field": "ignore",
      "unresolved-patch-target": "ignore",
    },
  },
};

export interface ChosenPreset {
  readonly name: PresetName;
  readonly reason: string;
  readonly layer: Layer;
}

function isTys({ role, file, keys }: Layer): boolean {
  if (role !== "project" && role !== "inherited") return false;
  return keys.length > 0 ? keys[1] === "ty" : file !== null && basename(file.path) === "ty.toml";
}

/** The one that a setting names, or else that of the checker whose configuration the project has. */
export function choosePreset(layers: readonly Layer[], root: string): ChosenPreset {
  const named = findStrongest(layers, SETTINGS.preset);
  const configured = layers.find(isTys);
  const name = named?.value ?? (configured === undefined ? "tyto" : "ty");
  const implied = configured === undefined ? "the default" : `the project has ty's settings, in ${configured.title}`;
  return {
    name,
    reason: named === undefined ? implied : describeSource(named),
    layer: { role: "user", title: `the \`${name}\` preset`, table: PRESETS[name], base: root, file: null, keys: [] },
  };
}
