//! Layers: which objects are in which, and which are drawn.

use crate::diagram::appearance::Presence;
use crate::diagram::lookup::Lookup;
use crate::error::Error;
use crate::limits;

pub(super) struct Layers<'a> {
    names: Vec<&'a str>,
    selected: Vec<bool>,
    /// `layersep`: between names, and between the ends of a range.
    separators: &'a str,
    /// `layerlistsep`: between ranges.
    list_separators: &'a str,
}

impl<'a> Layers<'a> {
    pub(super) fn of(root: Lookup<'a>) -> Result<Self, Error> {
        let separators = root.text("layersep").unwrap_or(":\t ");
        let mut layers = Self {
            names: words(root.text("layers").unwrap_or_default(), separators)
                .take(limits::LAYERS.most + 1)
                .collect(),
            selected: Vec::new(),
            separators,
            list_separators: root.text("layerlistsep").unwrap_or(","),
        };
        let count = layers.names.len();
        limits::LAYERS.check(count).map_err(|error| root.blame("layers", error))?;
        let mut selected = vec![false; count];
        layers.mark(root.text("layerselect").unwrap_or("all"), &mut selected);
        if !selected.contains(&true) {
            selected.fill(true);
        }
        layers.selected = selected;
        Ok(layers)
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.names.iter().map(|&name| name.into()).collect()
    }

    pub(super) fn presence<'b>(&self, ranges: impl IntoIterator<Item = &'b str>) -> Presence {
        if self.names.is_empty() {
            return Presence::Shown;
        }
        let mut marked = vec![false; self.names.len()];
        for range in ranges {
            self.mark(range, &mut marked);
        }
        let shown: Box<[usize]> =
            (0..marked.len()).filter(|&layer| marked[layer] && self.selected[layer]).collect();
        if shown.is_empty() { Presence::Hidden } else { Presence::InLayers(shown) }
    }

    fn mark(&self, ranges: &str, marked: &mut [bool]) {
        let Some(last) = marked.len().checked_sub(1) else {
            return;
        };
        let index = |word: &str, all: usize| match word.parse::<usize>() {
            _ if word == "all" => Some(all),
            Ok(number) => Some(number.saturating_sub(1).min(last)),
            Err(_) => self.names.iter().position(|&name| name == word),
        };
        for range in words(ranges, self.list_separators) {
            let mut ends = words(range, self.separators);
            let first = ends.next().unwrap_or_default();
            if let (Some(from), Some(to)) =
                (index(first, 0), index(ends.next().unwrap_or(first), last))
            {
                marked[from.min(to)..=from.max(to)].fill(true);
            }
        }
    }
}

fn words<'a>(text: &'a str, separators: &str) -> impl Iterator<Item = &'a str> {
    text.split(|character| separators.contains(character)).filter(|word| !word.is_empty())
}
