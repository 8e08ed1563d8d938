// What an editor's settings ask of the project in a folder.

import type { SettingValues } from "../../../protocol/settings.js";
import { SETTINGS, settingOf } from "../../../protocol/settings.js";
import type { ProjectRequest } from "../../project/settings.js";
import { expandPath } from "../support/uris.js";

export function requestFor(path: string, settings: SettingValues): ProjectRequest {
  const pathSetting = (value: string) => (value === "" ? undefined : expandPath(value, path));
  const inline = settingOf(settings, SETTINGS.configuration);
  return {
    cwd: path,
    env: { ...process.env },
    configFile: pathSetting(settingOf(settings, SETTINGS.configurationFile)),
    inlineConfiguration: Object.keys(inline).length === 0 ? undefined : inline,
    fallbackPython: pathSetting(settingOf(settings, SETTINGS.interpreter)),
  };
}
