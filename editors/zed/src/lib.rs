//! Tyto for Zed: starts the language server and hands it the user's settings.

mod launch;
mod settings;

use launch::{Host, Launch};
use zed_extension_api::{self as zed, LanguageServerId, Result, Worktree, serde_json::Value, settings::LspSettings};

struct Tyto;

impl Host for Worktree {
    fn root(&self) -> String {
        self.root_path()
    }

    fn read(&self, relative_path: &str) -> Option<String> {
        self.read_text_file(relative_path).ok()
    }

    fn find_on_path(&self, name: &str) -> Option<String> {
        self.which(name)
    }

    fn node(&self) -> Result<String> {
        zed::node_binary_path()
    }
}

impl zed::Extension for Tyto {
    fn new() -> Self {
        Self
    }

    fn language_server_command(&mut self, id: &LanguageServerId, worktree: &Worktree) -> Result<zed::Command> {
        let binary = LspSettings::for_worktree(id.as_ref(), worktree)?.binary;
        let (path, arguments, variables) = binary.map_or((None, None, None), |it| (it.path, it.arguments, it.env));
        let Launch { command, args } = launch::choose(worktree, path, arguments)?;
        // The shell's variables name the active environment: VIRTUAL_ENV, CONDA_PREFIX and PATH.
        let mut env = worktree.shell_env();
        env.extend(variables.unwrap_or_default());
        Ok(zed::Command { command, args, env })
    }

    fn language_server_initialization_options(
        &mut self,
        id: &LanguageServerId,
        worktree: &Worktree,
    ) -> Result<Option<Value>> {
        Ok(LspSettings::for_worktree(id.as_ref(), worktree)?.initialization_options)
    }

    fn language_server_workspace_configuration(
        &mut self,
        id: &LanguageServerId,
        worktree: &Worktree,
    ) -> Result<Option<Value>> {
        let user_settings = LspSettings::for_worktree(id.as_ref(), worktree)?.settings;
        Ok(Some(settings::in_section(user_settings)))
    }
}

zed::register_extension!(Tyto);
