//! The groups that may open a host's paths (`docs/hosts.md`, "A group for a path").
//!
//! The server cannot know how a service reads a path. So a request must satisfy every rule that
//! could govern it, and a path that could lead anywhere is refused.

use icu_normalizer::ComposingNormalizer;
use percent_encoding::percent_decode_str;

use super::groups;
use crate::error::Error;

const LONGEST_PREFIX: usize = 200;
/// A proxy and a service may each decode a path. Nothing honest is encoded more often.
const MOST_DECODINGS: usize = 3;
const SEPARATORS: [char; 2] = ['/', '\\'];

pub(crate) struct PathRules(Vec<Rule>);

struct Rule {
    /// Without a trailing slash, so the root's prefix is empty.
    prefix: String,
    segments: Vec<String>,
    groups: Vec<String>,
}

/// Why the rules cannot be applied to a request.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnclearPath {
    Missing,
    Ambiguous,
}

/// Validates an entry of the form `PREFIX=GROUP`, and returns the entry as it is stored.
pub(crate) fn checked(entry: &str) -> Result<String, Error> {
    let wrong =
        |reason: &str| Error::invalid(format!("The path rule {entry} cannot be used: {reason}."));
    let (prefix, group) =
        entry.split_once('=').ok_or_else(|| wrong("write PREFIX=GROUP, as in /admin=staff"))?;
    let prefix = prefix.trim();
    let trimmed = prefix.strip_suffix('/').unwrap_or(prefix);
    let is_odd = |segment: &str| {
        let is_special = |character: char| character.is_control() || r"%;?#\".contains(character);
        segment.trim_matches(['.', ' ']).is_empty() || segment.contains(is_special)
    };
    if !prefix.starts_with('/') {
        Err(wrong("the prefix must start with a slash"))
    } else if prefix.contains('*') {
        Err(wrong("there are no wildcards; a prefix covers every path below it"))
    } else if prefix.len() > LONGEST_PREFIX {
        Err(wrong("the prefix has over 200 bytes"))
    } else if trimmed.split('/').skip(1).any(is_odd) || segments(prefix).is_err() {
        Err(wrong("write a plain path, without percent-encoding, a query, `..` or `//`"))
    } else {
        let group = groups::checked_name(group)?;
        Ok(format!("{}={group}", if trimmed.is_empty() { "/" } else { trimmed }))
    }
}

impl PathRules {
    /// Takes entries that have been [`checked`]. Returns `None` if there are none.
    pub(crate) fn of(entries: &[String]) -> Option<Self> {
        let mut rules = Vec::<Rule>::new();
        for (prefix, group) in entries.iter().filter_map(|entry| entry.split_once('=')) {
            let segments = segments(prefix).unwrap_or_default();
            let prefix = prefix.trim_end_matches('/');
            match rules.iter_mut().find(|rule| rule.prefix == prefix) {
                Some(rule) => rule.groups.push(group.into()),
                None => {
                    rules.push(Rule { prefix: prefix.into(), segments, groups: vec![group.into()] })
                }
            }
        }
        (!rules.is_empty()).then_some(Self(rules))
    }

    /// Returns whether a member of `groups` may open `target`, which is a path and a query.
    ///
    /// The longest prefix that the path has as it is written governs the request. A longer prefix
    /// that the path has in any other spelling governs the request too.
    pub(crate) fn admit(
        &self,
        target: Option<&str>,
        groups: &[&String],
    ) -> Result<bool, UnclearPath> {
        let target = target.filter(|target| target.starts_with('/')).ok_or(UnclearPath::Missing)?;
        let path = target.split('?').next().unwrap_or_default();
        let segments = segments(path)?;
        let exact = self.0.iter().filter(|rule| rule.covers_as_written(path));
        let depth = exact.map(|rule| rule.segments.len()).max().unwrap_or_default();
        let mut governing =
            self.0.iter().filter(|rule| rule.segments.len() >= depth && rule.may_cover(&segments));
        Ok(governing.all(|rule| groups.iter().any(|group| rule.groups.contains(group))))
    }
}

impl Rule {
    fn covers_as_written(&self, path: &str) -> bool {
        path.strip_prefix(&self.prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// Some frameworks serve `/admin.json` with the handler of `/admin`.
    fn may_cover(&self, segments: &[String]) -> bool {
        let is_alike = |(own, asked): (&String, &String)| {
            asked.strip_prefix(own).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.segments.len() <= segments.len() && self.segments.iter().zip(segments).all(is_alike)
    }
}

/// Returns the path's segments as the most lenient service would read them: decoded, in lower case,
/// and without parameters or padding.
fn segments(path: &str) -> Result<Vec<String>, UnclearPath> {
    let decoded = decoded(path)?;
    // A URL parser takes what follows two leading slashes for a host.
    let names_a_host = decoded.get(1..).is_some_and(|rest| rest.starts_with(SEPARATORS));
    // Where a parameter ends then depends on whether the service decodes first.
    let has_unclear_parameter =
        decoded.contains(';') && decoded.matches(SEPARATORS).count() > path.matches('/').count();
    if names_a_host || has_unclear_parameter {
        return Err(UnclearPath::Ambiguous);
    }
    let mut segments = Vec::new();
    for segment in decoded.split(SEPARATORS) {
        let ends_name = |character: char| character.is_control() || ";?#".contains(character);
        let name = segment.split(ends_name).next().unwrap_or_default().trim();
        match name.trim_end_matches(['.', ' ']) {
            "" if name.matches('.').count() > 1 => return Err(UnclearPath::Ambiguous),
            "" => {}
            name => segments.push(name.to_owned()),
        }
    }
    Ok(segments)
}

fn decoded(path: &str) -> Result<String, UnclearPath> {
    let mut text = path.to_owned();
    for _ in 0..=MOST_DECODINGS {
        let bytes = percent_decode_str(&text).decode_utf8_lossy();
        // URL parsers drop tabs and line breaks wherever they stand.
        let next =
            ComposingNormalizer::new_nfkc().normalize(&bytes).replace(['\t', '\n', '\r'], "");
        if next == text {
            // Upper case first, so that the dotless i and the long s compare as Windows compares them.
            return Ok(text.to_uppercase().to_lowercase());
        }
        text = next;
    }
    Err(UnclearPath::Ambiguous)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(entries: &[&str], target: &str, groups: &[&str]) -> Result<bool, UnclearPath> {
        let entries = Vec::from_iter(entries.iter().map(|entry| checked(entry).unwrap()));
        let groups = Vec::from_iter(groups.iter().map(|group| group.to_string()));
        PathRules::of(&entries).unwrap().admit(Some(target), &Vec::from_iter(&groups))
    }

    #[test]
    fn no_spelling_of_a_path_gets_round_its_rule() {
        let rules = ["/admin/=staff", "/a/b=staff", "/café=staff"];
        for target in [
            "/admin",
            "/admin/",
            "/admin/x?y",
            "/admin?x",
            "/ADMIN/x",
            "/%61dmin",
            "/%2561dmin",
            "/./admin",
            "/%2e/admin",
            "/admin;x/y",
            "/;x/admin",
            "/admin.json",
            "/admin./x",
            "/admin%20/x",
            "/admin%00x",
            "/admin#x",
            "/admin%2Fx",
            "/admin\\x",
            "/ad%09min",
            "/adm%C4%B1n",
            "/%EF%BD%81dmin",
            "/a//b",
            "/a%2fb/c",
            "/a;x/b",
            "/caf%C3%A9",
            "/cafe%CC%81",
        ] {
            assert_eq!(admits(&rules, target, &["family"]), Ok(false), "{target}");
            assert_eq!(admits(&rules, target, &["staff"]), Ok(true), "{target}");
        }
        for target in
            ["/", "/administrator", "/x/admin", "/a", "/a/bc", "/x?/admin/../", "/a..b/100%"]
        {
            assert_eq!(admits(&rules, target, &[]), Ok(true), "{target}");
        }
    }

    #[test]
    fn a_path_that_could_lead_anywhere_is_refused_to_everybody() {
        for target in [
            "/x/../admin",
            "/x/%2e%2E/admin",
            "/x/..;/admin",
            "/x%2f..%2fadmin",
            "/x\\..\\admin",
            "/x/%252e%252e/admin",
            "/x/.%09./admin",
            "/x/..%20/admin",
            "//admin",
            "//x/admin",
            "/\\x/admin",
            "/;a%2Fb/admin",
            "/%2525252561dmin",
        ] {
            let verdict = admits(&["/admin=staff"], target, &["staff"]);
            assert_eq!(verdict, Err(UnclearPath::Ambiguous), "{target}");
        }
        assert_eq!(admits(&["/admin=staff"], "*", &["staff"]), Err(UnclearPath::Missing));
    }

    #[test]
    fn the_longest_prefix_governs_but_only_as_it_is_written() {
        let rules = ["/=staff", "/photos=family", "/photos=guests"];
        for (target, group, is_admitted) in [
            ("/photos/1", "family", true),
            ("/photos/1", "guests", true),
            ("/photos/1", "staff", false),
            ("/notes", "staff", true),
            ("/notes", "family", false),
            ("/Photos/1", "family", false),
            ("/Photos/1", "staff", false),
            ("/photos.php", "family", false),
        ] {
            assert_eq!(admits(&rules, target, &[group]), Ok(is_admitted), "{target} {group}");
        }
    }

    #[test]
    fn a_rule_that_would_not_do_what_it_says_is_refused() {
        for (entry, cause) in [
            ("/admin", "PREFIX=GROUP"),
            ("admin=staff", "start with a slash"),
            ("/admin/*=staff", "wildcards"),
            ("/a/../b=staff", "plain path"),
            ("/a//b=staff", "plain path"),
            ("/a%20b=staff", "plain path"),
            ("/a=", "no name for a group"),
            ("/a=b,c", "comma"),
        ] {
            let said = checked(entry).unwrap_err().to_string();
            assert!(said.contains(cause), "{entry}: {said}");
        }
    }
}
