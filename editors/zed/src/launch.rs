//! Which server to run: the configured one, else the project's, else the one on `PATH`.

use zed_extension_api::serde_json::{self, Value};

const PROJECT_PACKAGE: &str = "node_modules/tyto";
const ENVIRONMENT_SCRIPT: &str = ".venv/bin/tyto";
const WINDOWS_SCRIPT: &str = ".venv/Scripts/tyto.exe";
/// Zed reads only text, so this file stands for the program that is installed with it.
const WINDOWS_PACKAGE: &str = ".venv/Lib/site-packages/tyto_checker/__main__.py";
const NOT_FOUND: &str = "Tyto's server was not found in this project's .venv or node_modules, or on PATH. \
    Install it, or set `lsp.tyto.binary.path` in Zed's settings, then run `editor: restart language server`.";

/// What the choice needs from Zed. An extension is sandboxed, and cannot look at the disk itself.
pub trait Host {
    fn root(&self) -> String;
    fn read(&self, relative_path: &str) -> Option<String>;
    fn find_on_path(&self, name: &str) -> Option<String>;
    fn node(&self) -> Result<String, String>;
}

#[derive(Debug, PartialEq)]
pub struct Launch {
    pub command: String,
    pub args: Vec<String>,
}

pub fn choose(host: &impl Host, configured: Option<String>, arguments: Option<Vec<String>>) -> Result<Launch, String> {
    let program = configured
        .or_else(|| environment_script(host))
        .or_else(|| package_script(host))
        .or_else(|| host.find_on_path("tyto"))
        .ok_or(NOT_FOUND)?;
    let mut args = arguments.unwrap_or_else(|| vec!["server".to_owned()]);
    if !program.ends_with(".js") {
        return Ok(Launch { command: program, args });
    }
    // Zed has a Node of its own, so a script needs none on PATH.
    args.insert(0, program);
    Ok(Launch { command: host.node()?, args })
}

fn environment_script(host: &impl Host) -> Option<String> {
    [(ENVIRONMENT_SCRIPT, ENVIRONMENT_SCRIPT), (WINDOWS_PACKAGE, WINDOWS_SCRIPT)]
        .into_iter()
        .find_map(|(proof, script)| host.read(proof).map(|_| format!("{}/{script}", host.root())))
}

fn package_script(host: &impl Host) -> Option<String> {
    let manifest: Value = serde_json::from_str(&host.read(&format!("{PROJECT_PACKAGE}/package.json"))?).ok()?;
    let script = manifest.get("bin")?.get("tyto")?.as_str()?;
    Some(format!("{}/{PROJECT_PACKAGE}/{script}", host.root()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const MANIFEST_PATH: &str = "node_modules/tyto/package.json";
    const MANIFEST: &str = include_str!("../../../package.json");

    #[derive(Default)]
    struct Machine {
        file: Option<(&'static str, &'static str)>,
        on_path: Option<&'static str>,
    }

    impl Host for Machine {
        fn root(&self) -> String {
            "/shop".to_owned()
        }

        fn read(&self, relative_path: &str) -> Option<String> {
            self.file.filter(|(path, _)| *path == relative_path).map(|(_, text)| text.to_owned())
        }

        fn find_on_path(&self, name: &str) -> Option<String> {
            self.on_path.map(|folder| format!("{folder}/{name}"))
        }

        fn node(&self) -> Result<String, String> {
            Ok("/zed/node".to_owned())
        }
    }

    const WITH_BOTH: Machine = Machine { file: Some((MANIFEST_PATH, MANIFEST)), on_path: Some("/bin") };

    fn command_line(machine: &Machine, configured: Option<&str>) -> String {
        let launch = choose(machine, configured.map(str::to_owned), None).unwrap();
        format!("{} {}", launch.command, launch.args.join(" "))
    }

    #[test]
    fn the_configured_server_comes_first() {
        assert_eq!(command_line(&WITH_BOTH, Some("/opt/tyto")), "/opt/tyto server");
    }

    #[test]
    fn the_projects_server_comes_before_path_and_runs_on_zeds_node() {
        assert_eq!(command_line(&WITH_BOTH, None), "/zed/node /shop/node_modules/tyto/dist/tyto.js server");
    }

    #[test]
    fn the_projects_environment_comes_before_path() {
        let machine = Machine { file: Some((".venv/bin/tyto", "#!/shop/.venv/bin/python")), on_path: Some("/bin") };
        assert_eq!(command_line(&machine, None), "/shop/.venv/bin/tyto server");
    }

    #[test]
    fn an_environment_on_windows_has_its_script_elsewhere() {
        let machine = Machine { file: Some((WINDOWS_PACKAGE, "")), on_path: Some("/bin") };
        assert_eq!(command_line(&machine, None), "/shop/.venv/Scripts/tyto.exe server");
    }

    #[test]
    fn a_package_that_provides_no_server_is_passed_over() {
        for manifest in ["{}", "{ \"bin\": {} }", "not JSON"] {
            let machine = Machine { file: Some((MANIFEST_PATH, manifest)), on_path: Some("/bin") };
            assert_eq!(command_line(&machine, None), "/bin/tyto server");
        }
    }

    #[test]
    fn configured_arguments_replace_the_default() {
        let arguments = vec!["server".to_owned(), "--stdio".to_owned()];
        let launch = choose(&WITH_BOTH, Some("/opt/tyto".to_owned()), Some(arguments.clone())).unwrap();
        assert_eq!(launch.args, arguments);
    }

    #[test]
    fn a_missing_server_names_the_setting() {
        assert!(choose(&Machine::default(), None, None).unwrap_err().contains("lsp.tyto.binary.path"));
    }
}
