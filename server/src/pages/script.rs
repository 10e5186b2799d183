//! Prepares the scripts that are sent to browsers.

use super::files;
use crate::text::catalogues::Language;

/// Joins the modules of `client.js` into one classic script. It must work from any `<script>` tag,
/// and cannot await an import before it opens its window.
pub(super) fn client(base: &str) -> String {
    let modules: String = files::CLIENT.iter().map(|(_, text)| without_comments(text)).collect();
    let mut in_import = false;
    let lines = modules.lines().filter(|line| {
        // An import may span several lines.
        let is_import = in_import || line.starts_with("import ");
        in_import = is_import && !line.ends_with(';');
        !line.is_empty() && !is_import
    });
    let code = Vec::from_iter(lines.map(|line| line.strip_prefix("export ").unwrap_or(line)));
    format!("(() => {{\n\"use strict\";\n{}\ninstall(\"{base}\");\n}})();\n", code.join("\n"))
}

/// Returns a JavaScript module that exports one part of one catalogue.
pub(super) fn words(part: &str, language: Language) -> String {
    let tag = language.tag();
    let words = language.words(part);
    format!("export const language = \"{tag}\";\nexport const words = {words};\n")
}

/// Removes indentation and the comments that start a line, but keeps the lines, so that line numbers
/// match the source. A licence comment, which starts with `/*!`, is kept.
pub(super) fn without_comments(source: &str) -> String {
    let mut inside = false;
    let lines = source.lines().map(|line| {
        let text = line.trim();
        let in_block = inside || (text.starts_with("/*") && !text.starts_with("/*!"));
        let kept = match text.split_once("*/") {
            Some((_, code)) if in_block => code,
            _ if in_block || text.starts_with("//") => "",
            _ => text,
        };
        inside = in_block && !text.contains("*/");
        [kept, "\n"]
    });
    lines.flatten().collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn comments_go_and_code_beside_them_stays() {
        let source =
            "/*! MIT\n*/\n// Why.\n/**\n * Type\n */\n  /** @type {A} */ (a).b();\n  c(\"//\");";
        assert_eq!(super::without_comments(source), "/*! MIT\n*/\n\n\n\n\n (a).b();\nc(\"//\");\n");
    }
}
