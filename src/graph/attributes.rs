//! Names and values, stored so that objects share what they inherit.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZeroU32;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

/// A name or an attribute's value. Where it was written plays no part in comparisons.
#[derive(Debug, Clone)]
pub(crate) struct Value {
    /// As Graphviz stores it: `\"` is unescaped, and other backslashes stay.
    pub text: Arc<str>,
    /// Written between `<` and `>`, which are not part of the text.
    pub html: bool,
    offset: Option<NonZeroU32>,
}

impl Value {
    pub(crate) fn plain(text: impl Into<Arc<str>>) -> Self {
        Self { text: text.into(), html: false, offset: None }
    }

    pub(crate) fn html(text: impl Into<Arc<str>>) -> Self {
        Self { html: true, ..Self::plain(text) }
    }

    /// The plain label that shows exactly `text`.
    pub(crate) fn literal(text: &str) -> Self {
        let mut label = String::with_capacity(text.len());
        for (index, character) in text.char_indices() {
            match character {
                '\\' => label.push_str(r"\\"),
                '\n' => label.push_str(r"\n"),
                '&' if looks_like_entity(&text[index + 1..]) => label.push_str("&amp;"),
                _ => label.push(character),
            }
        }
        Self::plain(label)
    }

    /// Notes the byte of the source at which the text starts.
    pub(crate) fn written_at(mut self, offset: usize) -> Self {
        self.offset = u32::try_from(offset).ok().and_then(NonZeroU32::new);
        self
    }

    pub(super) fn offset(&self) -> Option<usize> {
        self.offset.map(|offset| offset.get() as usize)
    }
}

fn looks_like_entity(after_ampersand: &str) -> bool {
    let in_name = |character: char| character.is_ascii_alphanumeric() || character == '#';
    after_ampersand.trim_start_matches(in_name).starts_with(';')
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.html == other.html && self.text == other.text
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.text, self.html).hash(state);
    }
}

type Entry = (Arc<str>, Value);

/// Up to this many entries are searched one by one.
const MOST_UNINDEXED: usize = 24;

#[derive(Debug, Clone, Default)]
struct Table {
    entries: Vec<Entry>,
    /// The hash of each name with the entry's position, sorted. It is empty for a short table.
    index: Vec<(u32, u32)>,
    /// The [`mark_of`] each name. Most lookups are for absent names, and end here.
    marks: u64,
}

/// One bit of 64, from what is quickest to read of a name.
#[inline(always)]
fn mark_of(name: &str) -> u64 {
    let [first, last] =
        [name.bytes().next(), name.bytes().next_back()].map(|b| usize::from(b.unwrap_or(0)));
    1 << ((11 * name.len() + 5 * first + last) % 64)
}

fn hash_of(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

impl Table {
    fn new(entries: Vec<Entry>) -> Self {
        let mut index = Vec::new();
        if entries.len() > MOST_UNINDEXED {
            index.extend(entries.iter().map(|(name, _)| hash_of(name)).zip(0..));
            index.sort_unstable();
        }
        let marks = entries.iter().fold(0, |marks, (name, _)| marks | mark_of(name));
        Self { entries, index, marks }
    }

    fn position(&self, name: &str) -> Option<usize> {
        if self.index.is_empty() {
            return self.entries.iter().position(|(key, _)| **key == *name);
        }
        let hash = hash_of(name);
        let from = self.index.partition_point(|&(other, _)| other < hash);
        let alike = self.index[from..].iter().take_while(|&&(other, _)| other == hash);
        alike
            .map(|&(_, position)| position as usize)
            .find(|&position| &*self.entries[position].0 == name)
    }

    fn push(&mut self, entry: Entry) {
        if !self.index.is_empty() {
            let key = (hash_of(&entry.0), self.entries.len() as u32);
            self.index.insert(self.index.partition_point(|&other| other < key), key);
        }
        self.marks |= mark_of(&entry.0);
        self.entries.push(entry);
        if self.entries.len() == MOST_UNINDEXED + 1 {
            *self = Self::new(std::mem::take(&mut self.entries));
        }
    }

    fn remove(&mut self, position: usize) {
        self.entries.remove(position);
        *self = Self::new(std::mem::take(&mut self.entries));
    }
}

/// Entries with distinct names, copied only when a sharer changes them.
#[derive(Debug, Clone, Default)]
struct Layer(Option<Arc<Table>>);

impl Layer {
    fn entries(&self) -> &[Entry] {
        self.0.as_deref().map_or(&[], |table| &table.entries)
    }

    fn table_mut(&mut self) -> &mut Table {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    #[inline(always)]
    fn position(&self, name: &str) -> Option<usize> {
        self.0.as_ref().filter(|table| table.marks & mark_of(name) != 0)?.position(name)
    }

    #[inline(always)]
    fn get(&self, name: &str) -> Option<&Value> {
        self.position(name).map(|index| &self.entries()[index].1)
    }
}

/// The attributes in force on one object, inherited defaults included. Cloning is cheap.
#[derive(Debug, Clone, Default)]
pub(crate) struct Attributes {
    inherited: Layer,
    own: Layer,
}

impl Attributes {
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        self.own.get(name).or_else(|| self.inherited.get(name))
    }

    /// The text of an attribute that is set and not empty.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        let text = &*self.get(name)?.text;
        (!text.is_empty()).then_some(text)
    }

    pub(crate) fn set(&mut self, name: &str, value: Value) {
        self.set_shared(name.into(), value);
    }

    pub(crate) fn set_shared(&mut self, name: Arc<str>, value: Value) {
        match self.own.position(&name) {
            Some(index) => self.own.table_mut().entries[index].1 = value,
            None => self.own.table_mut().push((name, value)),
        }
    }

    /// Sets every attribute that `other` has.
    pub(crate) fn set_all(&mut self, other: &Self) {
        if self.own.0.is_none() && other.inherited.0.is_none() {
            self.own = other.own.clone();
            return;
        }
        for (name, value) in other.entries() {
            self.set_shared(name.clone(), value.clone());
        }
    }

    pub(crate) fn remove(&mut self, name: &str) {
        for layer in [&mut self.inherited, &mut self.own] {
            if let Some(index) = layer.position(name) {
                layer.table_mut().remove(index);
            }
        }
    }

    /// Each attribute once: the inherited ones, then the object's own.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.entries().map(|(name, value)| (&**name, value))
    }

    /// The attributes that `other` lacks or has with another value.
    pub(crate) fn differing_from(&self, other: &Self) -> impl Iterator<Item = (&str, &Value)> {
        self.iter().filter(|&(name, value)| other.get(name) != Some(value))
    }

    /// The defaults under which the object was made, whether or not it overrides them.
    pub(crate) fn defaults(&self) -> impl Iterator<Item = (&str, &Value)> {
        let entries = self.inherited.entries().iter();
        entries.map(|(name, value)| (&**name, value))
    }

    /// The attributes of a new object that has these as its defaults.
    pub(crate) fn heir(&self) -> Self {
        let inherited = match (&self.inherited.0, &self.own.0) {
            (_, None) => self.inherited.clone(),
            (None, _) => self.own.clone(),
            _ => Layer(Some(Arc::new(Table::new(self.entries().cloned().collect())))),
        };
        let own = Layer::default();
        Self { inherited, own }
    }

    /// The attributes that were set on the object itself.
    pub(crate) fn own(&self) -> impl Iterator<Item = (&str, &Value)> {
        let entries = self.own.entries().iter();
        entries.map(|(name, value)| (&**name, value))
    }

    /// How many attributes were set on the object itself.
    pub(crate) fn own_count(&self) -> usize {
        self.own.entries().len()
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        let inherited = self.inherited.entries().iter();
        inherited.filter(|(name, _)| self.own.position(name).is_none()).chain(self.own.entries())
    }
}

#[cfg(test)]
mod tests {
    use super::{Attributes, MOST_UNINDEXED, Value};

    #[test]
    fn attributes_are_found_as_a_table_grows_and_shrinks() {
        let names: Vec<String> = (0..3 * MOST_UNINDEXED).map(|index| format!("a{index}")).collect();
        let mut attributes = Attributes::default();
        let holds_only = |attributes: &Attributes, kept: &[String]| {
            let expected = |name: &String| kept.contains(name).then(|| name.clone());
            names.iter().all(|name| attributes.text(name).map(str::to_owned) == expected(name))
        };
        for (index, name) in names.iter().enumerate() {
            attributes.set(name, Value::plain("stale"));
            attributes.set(name, Value::plain(name.as_str()));
            assert!(holds_only(&attributes, &names[..=index]));
        }
        for (index, name) in names.iter().enumerate() {
            attributes.remove(name);
            assert!(holds_only(&attributes, &names[index + 1..]));
        }
    }
}
