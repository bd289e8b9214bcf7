//! `<key>` declarations, and the `<data>` that refers to them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::native;
use super::xml::Element;
use crate::error::Error;
use crate::graph::data::{Datum, Domain, Key, Meaning};
use crate::graph::{Attributes, Value};
use crate::limits;

/// What the data under a key is.
#[derive(Debug, Clone)]
enum Role<'a> {
    User(Arc<Key>),
    /// A DOT attribute as we write it, and whether it is an HTML string.
    Attribute(Arc<str>, bool),
    /// What yEd or we say about the drawing, under this name.
    Markup(&'a str),
}

/// The `<data>` of one element, sorted by role.
#[derive(Default)]
pub(super) struct Content<'a> {
    pub data: Vec<Datum>,
    pub attributes: Attributes,
    markup: Vec<(&'a str, Element<'a>)>,
}

impl<'a> Content<'a> {
    pub(super) fn markup(&self, name: &str) -> Option<Element<'a>> {
        let found = self.markup.iter().find(|(each, _)| *each == name);
        found.map(|&(_, element)| element)
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.data.extend(other.data);
        self.attributes.set_all(&other.attributes);
        self.markup.extend(other.markup);
    }
}

pub(super) struct Keys<'a> {
    /// By id and domain; under `None`, the first key of that id. Cytoscape repeats ids and misstates domains.
    roles: FxHashMap<(&'a str, Option<Domain>), Role<'a>>,
    pub defaults: Arc<[Vec<Datum>; 3]>,
    /// The size of the defaults, counted for each element so far: they are searched for every one.
    inherited_bytes: usize,
}

impl<'a> Keys<'a> {
    /// Finds the keys of a document, which Neo4j puts inside the graph.
    pub(super) fn of(root: Element<'a>) -> Result<Self, Error> {
        let mut roles = FxHashMap::default();
        let mut defaults: [Vec<Datum>; 3] = Default::default();
        let holders = std::iter::once(root).chain(root.children_named("graph"));
        for key in holders.flat_map(|holder| holder.children_named("key")) {
            let id = key.required("id")?;
            let role = role(key, id);
            let stated = key.attribute("for").unwrap_or("all");
            for domain in Domain::ALL {
                if stated != "all" && stated != domain.name() {
                    continue;
                }
                roles.entry((id, Some(domain))).or_insert(role.clone());
                if let (Role::User(user), Some(default)) = (&role, key.child("default"))
                    && default.children().next().is_none()
                {
                    let defaults = &mut defaults[domain as usize];
                    defaults.push(datum(user, default));
                    (limits::ATTRIBUTES.check(defaults.len())).map_err(|error| key.blame(error))?;
                }
            }
            roles.entry((id, None)).or_insert(role);
        }
        let defaults = Arc::new(defaults);
        Ok(Self { roles, defaults, inherited_bytes: 0 })
    }

    /// The keys that data in a closed folder can use.
    pub(super) fn meanings(&self) -> Vec<(Box<str>, Domain, Meaning)> {
        let meaning = |(&(id, domain), role): (&(&str, Option<Domain>), &Role)| match role {
            Role::User(key) => Some((id.into(), domain?, Meaning::User(key.clone()))),
            Role::Markup("nodegraphics" | "edgegraphics") => {
                Some((id.into(), domain?, Meaning::Graphics))
            }
            _ => None,
        };
        let mut meanings: Vec<(Box<str>, _, _)> = self.roles.iter().filter_map(meaning).collect();
        meanings.sort_by(|a, b| (&a.0, a.1).cmp(&(&b.0, b.1)));
        meanings
    }

    pub(super) fn content(
        &mut self,
        owner: Element<'a>,
        domain: Domain,
    ) -> Result<Content<'a>, Error> {
        let size = |datum: &Datum| datum.key.name.len() + datum.value.text.len();
        self.inherited_bytes += self.defaults[domain as usize].iter().map(size).sum::<usize>();
        (limits::ATTRIBUTE_TEXT.check(self.inherited_bytes)).map_err(|error| owner.blame(error))?;
        let mut content = Content::default();
        let entries = (owner.children()).filter(|child| matches!(child.name(), "data" | "desc"));
        for (count, entry) in entries.enumerate() {
            (limits::ATTRIBUTES.check(count + 1)).map_err(|error| entry.blame(error))?;
            let id = match entry.name() {
                "desc" => "description",
                _ => entry.required("key")?,
            };
            let exact = Some(domain).filter(|_| self.roles.contains_key(&(id, Some(domain))));
            let undeclared = || Role::User(user_key(id, entry));
            match (
                self.roles.entry((id, exact)).or_insert_with(undeclared),
                entry.children().next(),
            ) {
                (Role::Markup(name), _) => content.markup.push((name, entry)),
                (Role::User(key), None) => content.data.push(datum(key, entry)),
                // yEd's graphics, where their key is missing or does not say so.
                (Role::User(_), Some(inner)) if inner.name().ends_with("Node") => {
                    content.markup.push(("nodegraphics", entry));
                }
                (Role::User(_), Some(inner)) if inner.name().ends_with("Edge") => {
                    content.markup.push(("edgegraphics", entry));
                }
                (Role::User(key), Some(_)) => {
                    let parts = std::iter::once(entry).chain(entry.descendants());
                    let words: Vec<_> =
                        parts.flat_map(|part| part.text().split_whitespace()).collect();
                    let (key, value) = (key.clone(), Value::plain(words.join(" ")));
                    content.data.push(Datum { key, value, xml: Some(entry.written()) });
                }
                (Role::Attribute(name, html), _) => {
                    let mut value = entry.value(entry.text());
                    value.html = *html;
                    content.attributes.set_shared(name.clone(), value);
                }
            }
        }
        Ok(content)
    }
}

fn role<'a>(key: Element<'a>, id: &'a str) -> Role<'a> {
    let name = key.attribute("attr.name").unwrap_or(id);
    if let Some(kind) = key.attribute("yfiles.type") {
        Role::Markup(kind)
    } else if id.starts_with(native::MARKUP) {
        Role::Markup(id.split(native::QUALIFIER).next().unwrap_or(id))
    } else if id.starts_with(native::ATTRIBUTE) {
        match name.strip_prefix(native::HTML) {
            Some(name) => Role::Attribute(name.into(), true),
            None => {
                Role::Attribute(name.strip_prefix(native::ATTRIBUTE).unwrap_or(name).into(), false)
            }
        }
    } else if key.attribute("attr.uri").is_some_and(|uri| uri.contains("yworks.com"))
        && name != "UserTags"
    {
        Role::Markup(name)
    } else {
        Role::User(user_key(name, key))
    }
}

fn user_key(name: &str, declaration: Element) -> Arc<Key> {
    let kind = match declaration.attribute("attr.type") {
        Some(kind @ ("boolean" | "int" | "long" | "float" | "double")) => kind,
        Some("integer") => "int",
        _ => "string",
    };
    Arc::new(Key {
        name: name.into(),
        kind: kind.into(),
        list: declaration.attribute("attr.list").map(Into::into),
    })
}

fn datum(key: &Arc<Key>, element: Element) -> Datum {
    let text = element.text();
    let text = if &*key.kind == "string" { text } else { text.trim() };
    let (key, value) = (key.clone(), element.value(text));
    Datum { key, value, xml: None }
}
