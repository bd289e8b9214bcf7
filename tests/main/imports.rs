//! Holds the order of the top-level modules, by reading the sources.

use std::fs;
use std::path::{Path, PathBuf};

/// From high to low. Outside its tests, a module may use only those after it.
const ORDER: &str = "cli api filter write scene layout check route place label diagram read model graph \
                     solve limits error geometry parallel random sort warnings";

/// Names that a module must not mention, though the order would allow it.
const FORBIDDEN: [(&str, &str); 1] = [("route", "Engine")];

/// Those that may use files or the environment.
const MEET_THE_SYSTEM: [&str; 3] = ["cli", "diagram/image", "write/graphics/fonts/find"];

/// The words and marks of a source, without its comments and literals.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let past = |from: usize, end: &str| from + text[from..].find(end).unwrap() + end.len();
        let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        let hashes = text[word..].bytes().take_while(|&byte| byte == b'#').count();
        let is_raw = matches!(&text[..word], "r" | "br") && text[word + hashes..].starts_with('"');
        let (length, is_code) = match first {
            _ if is_raw => (past(word + hashes + 1, &format!("\"{}", "#".repeat(hashes))), false),
            '/' if text.starts_with("//") => (past(0, "\n"), false),
            '/' if text.starts_with("/*") => (past(0, "*/"), false),
            '"' => {
                let mut escaped = true;
                let closes = |c: char| {
                    let closes = c == '"' && !escaped;
                    escaped = c == '\\' && !escaped;
                    closes
                };
                (text.find(closes).unwrap() + 1, false)
            }
            '\'' if text.starts_with("'\\") => (past(3, "'"), false),
            '\'' if text.chars().nth(2) == Some('\'') => (past(1, "'"), false),
            ':' if text.starts_with("::") => (2, true),
            _ => (word.max(first.len_utf8()), !first.is_whitespace()),
        };
        tokens.extend(is_code.then(|| &text[..length]));
        text = &text[length..];
    }
    tokens
}

fn nesting(token: &str) -> i32 {
    i32::from(matches!(token, "{" | "[" | "(")) - i32::from(matches!(token, "}" | "]" | ")"))
}

/// Leaves out every item or field under `#[cfg(test)]`.
fn without_tests<'a>(mut tokens: &[&'a str]) -> Vec<&'a str> {
    let mut kept = Vec::new();
    while let [first, rest @ ..] = tokens {
        if let ["#", "[", "cfg", "(", "test", ")", "]", item @ ..] = tokens {
            let mut depth = 0;
            let end = item.iter().position(|&token| {
                depth += nesting(token);
                depth < 0 || depth == 0 && matches!(token, ";" | "}")
            });
            tokens = &item[end.unwrap() + usize::from(depth == 0)..];
        } else {
            kept.push(*first);
            tokens = rest;
        }
    }
    kept
}

/// The first name of a path, or of each path in a group: `a::b`, or `{a::b, c}`.
fn first_names<'a>(path: &[&'a str]) -> Vec<&'a str> {
    if path[0] != "{" {
        return vec![path[0]];
    }
    let mut depth = 0;
    let pairs = path.windows(2).map_while(|pair| {
        depth += nesting(pair[0]);
        let is_first = depth == 1 && matches!(pair[0], "{" | ",") && pair[1] != "}";
        (depth > 0).then_some(is_first.then_some(pair[1]))
    });
    pairs.flatten().collect()
}

/// What the code of a module, such as `place/grid`, uses and should not.
fn faults(module: &str, code: &[&str]) -> Vec<String> {
    let top = module.split('/').next().unwrap();
    let level = |name: &str| ORDER.split(' ').position(|known| known == name);
    let own_level = level(top).unwrap_or_else(|| panic!("{top} has no place in the order"));
    let to_root = ["super", "::"].repeat(module.split('/').count());
    let meets_the_system = MEET_THE_SYSTEM.iter().any(|start| module.starts_with(start));
    let mut names = Vec::new();
    for at in 0..code.len() {
        let rest = &code[at..];
        if let Some(path) = rest.strip_prefix(&["crate", "::"]).or(rest.strip_prefix(&*to_root)) {
            // What the root exports has no level, and counts as the highest.
            let is_above = |name: &&str| *name != "VERSION" && level(name) < Some(own_level);
            names.extend(first_names(path).into_iter().filter(is_above));
        }
        if let Some(path) = rest.strip_prefix(&["std", "::"]).filter(|_| !meets_the_system) {
            names.extend(
                first_names(path).into_iter().filter(|&name| name == "fs" || name == "env"),
            );
        }
        names.extend(FORBIDDEN.contains(&(top, rest[0])).then_some(rest[0]));
    }
    names.iter().map(|name| format!("{module} uses {name}")).collect()
}

fn source_of(module: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module);
    Some(path.with_extension("rs")).filter(|file| file.exists()).unwrap_or(path.join("mod.rs"))
}

#[test]
fn imports_run_one_way() {
    let mut pending = vec!["lib".to_owned(), "cli".to_owned()];
    let (mut found, mut read) = (Vec::new(), 0);
    while let Some(module) = pending.pop() {
        let text = fs::read_to_string(source_of(&module)).unwrap();
        let code = without_tests(&tokens(&text));
        for words in code.windows(3) {
            if let ["mod", child, ";"] = words {
                pending.push(format!("{module}/{child}").trim_start_matches("lib/").to_owned());
            }
        }
        if module != "lib" {
            found.extend(faults(&module, &code));
            read += 1;
        }
    }
    assert!(read > 100, "only {read} modules were found");
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn every_way_of_importing_upwards_is_seen() {
    let cases: [(&str, &str, &[&str]); 9] = [
        ("place/grid", "use crate::route::ortho;", &["route"]),
        ("place/grid", "use crate::{model::{a, write}, check, solve,};", &["check"]),
        ("place/grid", "fn f<'a>() { g('\"', \"\\\\\"); crate::layout::h() }", &["layout"]),
        ("place/grid", "use super::route; use super::super::scene;", &["scene"]),
        ("write", "use crate::{Drawing, VERSION};", &["Drawing"]),
        ("route", "use crate::model::options::Engine;", &["Engine"]),
        ("scene", "use std::{fs, io}; fn f() { std::env::var(\"a\"); }", &["fs", "env"]),
        ("model", "#[cfg(test)] mod tests { use crate::api; } use crate::read;", &["read"]),
        ("model", "// crate::api\nconst A: &str = r#\"\" crate::api\"#;", &[]),
    ];
    for (module, text, names) in cases {
        let expected: Vec<_> = names.iter().map(|name| format!("{module} uses {name}")).collect();
        assert_eq!(faults(module, &without_tests(&tokens(text))), expected, "{text}");
    }
}
