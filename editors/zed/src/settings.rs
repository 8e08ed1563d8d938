//! The shape in which the server reads its settings.

use zed_extension_api::serde_json::{Value, json};

const SECTION: &str = "tyto";

/// The server asks for the section `tyto`. Users may write their settings with that key around them or without it.
pub fn in_section(settings: Option<Value>) -> Value {
    match settings {
        Some(settings) if settings.get(SECTION).is_some() => settings,
        Some(settings) => json!({ SECTION: settings }),
        None => json!({ SECTION: {} }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_spellings_reach_the_section() {
        let wrapped = json!({ "tyto": { "diagnosticMode": "workspace" } });
        assert_eq!(in_section(Some(json!({ "diagnosticMode": "workspace" }))), wrapped);
        assert_eq!(in_section(Some(wrapped.clone())), wrapped);
    }

    #[test]
    fn no_settings_make_an_empty_section() {
        assert_eq!(in_section(None), json!({ "tyto": {} }));
    }
}
