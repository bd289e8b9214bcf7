//! Chooses the face for a font name and for a character.
//!
//! Listing the installed fonts takes longer than drawing most graphs. So the faces that match the
//! width tables are first sought under their usual file names, and DejaVu is built in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use resvg::usvg::fontdb::{self, Database, FaceInfo, Query, Source, Style, Weight};
use rustc_hash::FxHashMap;

use super::Face;
use crate::diagram::{Family, Font};
use crate::write::style::named_families;

/// Fonts with the widths of one of the tables.
struct Matching {
    /// Liberation's name, and those of the fonts that come with Windows and macOS.
    names: [&'static str; 2],
    others: &'static [&'static str],
    /// Regular and bold.
    built_in: [fn() -> &'static [u8]; 2],
}

const MATCHING: [Matching; 3] = [
    Matching {
        names: ["Liberation Serif", "Times New Roman"],
        others: &["Tinos", "Nimbus Roman", "Times", "serif"],
        built_in: [dejavu::serif::regular, dejavu::serif::bold],
    },
    Matching {
        names: ["Liberation Sans", "Arial"],
        others: &["Arimo", "Nimbus Sans", "Helvetica", "sans", "sans-serif"],
        built_in: [dejavu::sans::regular, dejavu::sans::bold],
    },
    Matching {
        names: ["Liberation Mono", "Courier New"],
        others: &["Cousine", "Nimbus Mono PS", "Courier", "mono", "monospace"],
        built_in: [dejavu::sans_mono::regular, dejavu::sans_mono::bold],
    },
];

/// Where Debian, Fedora, Arch and Alpine keep Liberation, below `/usr/share/fonts`.
const LIBERATION_FOLDERS: [&str; 7] = [
    "truetype/liberation2",
    "truetype/liberation",
    "liberation",
    "liberation-sans",
    "liberation-serif",
    "liberation-mono",
    "truetype",
];

/// Graphviz's variables for further folders of fonts. Doxygen sets the first.
const FONT_PATHS: [&str; 2] = ["DOTFONTPATH", "GDFONTPATH"];

impl Matching {
    fn all_names(&self) -> impl Iterator<Item = &'static str> {
        self.names.into_iter().chain(self.others.iter().copied())
    }

    fn at_usual_place(&self, font: &Font) -> Option<&'static Face> {
        let styles = ["Regular", "Bold", "Italic", "BoldItalic"];
        let style = styles[usize::from(font.bold) + 2 * usize::from(font.italic)];
        let file = format!("{}-{style}.ttf", self.names[0].replace(' ', ""));
        let path = |folder| Path::new("/usr/share/fonts").join(folder).join(&file);
        LIBERATION_FOLDERS.iter().find_map(|folder| load(&path(folder), 0))
    }
}

#[derive(Default)]
pub(super) struct Finder {
    primaries: FxHashMap<(Arc<str>, bool, bool), &'static Face>,
    fallbacks: FxHashMap<(char, bool), Option<&'static Face>>,
    /// The installed fallbacks found so far, which are tried first so that a script keeps one face.
    in_use: Vec<(&'static Face, bool)>,
}

impl Finder {
    /// The first of the named fonts that is installed, or else one with the widths that measured the text.
    pub(super) fn primary(&mut self, font: &Font) -> &'static Face {
        let key = (font.name.clone(), font.bold, font.italic);
        self.primaries.entry(key).or_insert_with(|| {
            let matching = &MATCHING[table_of(font.family)];
            let is_special =
                |name: &&str| !matching.all_names().any(|own| own.eq_ignore_ascii_case(name));
            (named_families(font).take_while(is_special).find_map(|name| by_name(name, font)))
                .or_else(|| matching.at_usual_place(font))
                .or_else(|| matching.all_names().find_map(|name| by_name(name, font)))
                .unwrap_or_else(|| built_in(font.family, font.bold))
        })
    }

    /// A face that has a character which the primary one lacks.
    pub(super) fn fallback(&mut self, character: char, font: &Font) -> Option<&'static Face> {
        let Self { fallbacks, in_use, .. } = self;
        *fallbacks.entry((character, font.bold)).or_insert_with(|| {
            let dejavu =
                Some(built_in(Family::Helvetica, font.bold)).filter(|face| face.has(character));
            let is_emoji = ('\u{1f000}'..'\u{20000}').contains(&character);
            let known =
                in_use.iter().find(|&&(face, bold)| bold == font.bold && face.has(character));
            let known = known.map(|&(face, _)| face);
            (dejavu.filter(|_| !is_emoji).or(known))
                .or_else(|| {
                    by_character(character, is_emoji, font)
                        .inspect(|&face| in_use.push((face, font.bold)))
                })
                .or(dejavu)
        })
    }
}

fn table_of(family: Family) -> usize {
    match family {
        Family::Times => 0,
        Family::Helvetica => 1,
        Family::Courier => 2,
    }
}

pub(super) fn built_in(family: Family, bold: bool) -> &'static Face {
    static FACES: [[OnceLock<Face>; 2]; 3] = [const { [const { OnceLock::new() }; 2] }; 3];
    let (table, weight) = (table_of(family), usize::from(bold));
    let parse = || Face::new(MATCHING[table].built_in[weight](), 0).expect("DejaVu is a font");
    FACES[table][weight].get_or_init(parse)
}

/// The installed fonts and the built-in ones, listed on first use.
pub(in crate::write::graphics) fn installed() -> Arc<Database> {
    static INSTALLED: LazyLock<Arc<Database>> = LazyLock::new(|| {
        let mut fonts = Database::new();
        for folders in FONT_PATHS.iter().filter_map(std::env::var_os) {
            std::env::split_paths(&folders).for_each(|folder| fonts.load_fonts_dir(folder));
        }
        fonts.load_system_fonts();
        for bytes in MATCHING.iter().flat_map(|matching| matching.built_in) {
            fonts.load_font_source(Source::Binary(Arc::new(bytes())));
        }
        fonts.set_serif_family("DejaVu Serif");
        fonts.set_sans_serif_family("DejaVu Sans");
        fonts.set_monospace_family("DejaVu Sans Mono");
        Arc::new(fonts)
    });
    INSTALLED.clone()
}

fn weight_of(font: &Font) -> Weight {
    if font.bold { Weight::BOLD } else { Weight::NORMAL }
}

fn by_name(name: &str, font: &Font) -> Option<&'static Face> {
    let fonts = installed();
    let mut families = fonts.faces().flat_map(|face| &face.families);
    let (name, _) = families.find(|(family, _)| family.eq_ignore_ascii_case(name))?;
    let query = Query {
        families: &[fontdb::Family::Name(name)],
        weight: weight_of(font),
        style: if font.italic { Style::Italic } else { Style::Normal },
        ..Query::default()
    };
    load_listed(fonts.face(fonts.query(&query)?)?)
}

fn by_character(character: char, is_emoji: bool, font: &Font) -> Option<&'static Face> {
    let fonts = installed();
    let mut faces: Vec<&FaceInfo> = fonts.faces().collect();
    faces.sort_by_cached_key(|&face| {
        let name = &face.post_script_name;
        let weight_gap = face.weight.0.abs_diff(weight_of(font).0);
        (
            name.contains("Emoji") != is_emoji,
            face.style != Style::Normal,
            weight_gap,
            face.monospaced,
            name,
        )
    });
    let has_it = |bytes: &[u8], index| {
        let font = skrifa::FontRef::from_index(bytes, index).ok()?;
        skrifa::charmap::Charmap::new(&font).map(character)
    };
    let mut candidates =
        faces.into_iter().filter(|face| fonts.with_face_data(face.id, has_it).flatten().is_some());
    candidates.find_map(load_listed)
}

fn load_listed(face: &FaceInfo) -> Option<&'static Face> {
    match &face.source {
        Source::File(path) | Source::SharedFile(path, _) => load(path, face.index),
        Source::Binary(_) => None,
    }
}

fn load(path: &Path, index: u32) -> Option<&'static Face> {
    static LOADED: Mutex<BTreeMap<(PathBuf, u32), Option<&Face>>> = Mutex::new(BTreeMap::new());
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    *loaded.entry((path.to_owned(), index)).or_insert_with(|| {
        let face = Face::new(std::fs::read(path).ok()?.leak(), index)?;
        Some(Box::leak(Box::new(face)))
    })
}
