// Functions that lack annotations.

import { DefinitionKind, type FunctionDefinition, type Scope } from "../../../binder/model.js";
import { Finding, hasReceiver } from "../../../infer/index.js";
import type { FunctionDef } from "../../../syntax/ast.js";

export function hasNoAnnotation({ parameters, returns }: FunctionDef): boolean {
  return returns === null && parameters.every(({ annotation }) => annotation === null);
}

function findingsAbout(definition: FunctionDefinition): Finding[] {
  const { node } = definition;
  const { name } = node.name;
  const bare = node.parameters.slice(hasReceiver(definition) ? 1 : 0).filter(({ annotation }) => annotation === null);
  const isUnannotated = hasNoAnnotation(node);
  const lacksResult = node.returns === null && (isUnannotated || (name !== "__init__" && name !== "__init_subclass__"));
  const names = bare.map((each) => `\`${each.name.name}\``).join(", ");
  const lacks = (what: string) => `\`${name}\` has no annotation for ${what}`;
  const all = lacks([names, lacksResult ? "its result" : ""].filter((each) => each !== "").join(" or "));
  return [
    ...(bare.length > 0 ? [new Finding("missing-parameter-annotation", node.name, all)] : []),
    ...(lacksResult ? [new Finding("missing-return-annotation", node.name, lacks("its result"))] : []),
    ...(!isUnannotated && (bare.length > 0 || lacksResult)
      ? [new Finding("partly-annotated-function", node.name, all)]
      : []),
  ];
}

export function missingAnnotations({ definitions }: Scope): Finding[] {
  return definitions.flatMap((each) => (each.kind === DefinitionKind.Function ? findingsAbout(each) : []));
}
