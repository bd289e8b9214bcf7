//! Text in a PDF: the glyphs in use are embedded, with the characters that they stand for.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Ref, Str};
use skrifa::raw::TableProvider;
use skrifa::raw::types::NameId;
use skrifa::{FontRef, Tag};
use subsetter::GlyphRemapper;

use super::resources::{File, Kind, Resource};
use crate::warnings::Warnings;
use crate::write::graphics::fonts::{Face, Glyph, Run};
use crate::write::ids::fingerprint;

/// Glyphs go by their numbers in the embedded subset.
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// PDF measures glyphs in thousandths of an em.
const PER_EM: f64 = 1000.0;

#[derive(Default)]
pub(super) struct Fonts(Vec<Subset>);

struct Subset {
    face: &'static Face,
    id: Ref,
    resource: Resource,
    glyphs: GlyphRemapper,
    meanings: BTreeMap<u16, String>,
}

impl Fonts {
    pub(super) fn show(&mut self, run: &Run, content: &mut Content, file: &mut File) {
        let subset = self.subset_of(run.face, file);
        content.begin_text().set_font(subset.resource.name(), 1.0);
        let mut rest = &run.glyphs[..];
        // Each string is as many glyphs as follow each other by their own advances.
        while let Some(first) = rest.first() {
            let follows = |pair: &[Glyph]| {
                pair[1].at.distance(pair[0].at + (run.face.advance(pair[0].id), 0.0)) < 1e-3
            };
            let (string, after) =
                rest.split_at(1 + rest.windows(2).take_while(|pair| follows(pair)).count());
            let codes: Vec<u8> = string
                .iter()
                .flat_map(|glyph| subset.code(glyph.id, glyph.text).to_be_bytes())
                .collect();
            content.set_text_matrix(super::matrix(run.transform.pre_translate(first.at.to_vec2())));
            content.show(Str(&codes));
            rest = after;
        }
        content.end_text();
    }

    fn subset_of(&mut self, face: &'static Face, file: &mut File) -> &mut Subset {
        let known = self.0.iter().position(|subset| subset.face == face);
        let index = known.unwrap_or_else(|| {
            let id = file.reserve();
            let resource = file.name(Kind::Font, id);
            self.0.push(Subset {
                face,
                id,
                resource,
                glyphs: GlyphRemapper::new(),
                meanings: BTreeMap::new(),
            });
            self.0.len() - 1
        });
        &mut self.0[index]
    }

    pub(super) fn embed(self, file: &mut File, warnings: &mut Warnings) {
        for subset in self.0 {
            subset.embed(file, warnings);
        }
    }
}

impl Subset {
    fn code(&mut self, glyph: u32, text: &str) -> u16 {
        let code = self.glyphs.remap(glyph as u16);
        if code != 0 && !text.is_empty() {
            self.meanings.entry(code).or_insert_with(|| text.to_owned());
        }
        code
    }

    fn embed(&self, file: &mut File, warnings: &mut Warnings) {
        let name = self.name();
        let base_font = Name(name.as_bytes());
        let is_truetype = self.face.font.tables().glyf().is_ok();
        let descriptor = self.descriptor(&name, is_truetype, file, warnings);

        let descendant = file.reserve();
        let mut font = file.pdf.cid_font(descendant);
        font.subtype(if is_truetype { CidFontType::Type2 } else { CidFontType::Type0 });
        font.base_font(base_font).system_info(IDENTITY).font_descriptor(descriptor);
        if is_truetype {
            font.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let widths = self
            .glyphs
            .remapped_gids()
            .map(|glyph| (self.face.advance(glyph.into()) * PER_EM) as f32);
        font.widths().consecutive(0, widths);
        font.finish();

        let mut meanings = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&code, text) in &self.meanings {
            meanings.pair_with_multiple(code, text.chars());
        }
        let meanings = file.stream(&meanings.finish(), |_| {});
        let mut font = file.pdf.type0_font(self.id);
        font.base_font(base_font).encoding_predefined(Name(b"Identity-H"));
        font.descendant_font(descendant).to_unicode(meanings);
    }

    fn descriptor(
        &self,
        name: &str,
        is_truetype: bool,
        file: &mut File,
        warnings: &mut Warnings,
    ) -> Ref {
        let (bytes, index) = self.face.source;
        let subset = subsetter::subset(bytes, index, &self.glyphs);
        let subset = subset
            .inspect_err(|error| warnings.add(format!("could not embed the font {name}: {error}")));
        let program = subset.ok().and_then(|bytes| {
            if is_truetype {
                return Some(file.stream(&bytes, |stream| {
                    stream.pair(Name(b"Length1"), bytes.len() as i32);
                }));
            }
            // PDF 1.5 takes the outlines of such a font without the OpenType file around them.
            let outlines = FontRef::new(&bytes).ok()?.table_data(Tag::new(b"CFF "))?;
            Some(file.stream(outlines.as_bytes(), |stream| {
                stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
            }))
        });
        let scaled = |units: f64| (self.face.ems(units) * PER_EM) as f32;
        let bounds = self.face.font.metrics().bounds;
        let [x0, y0, x1, y1] = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max]
            .map(|side| scaled(side.to_f64()));
        let id = file.reserve();
        let mut descriptor = file.pdf.font_descriptor(id);
        descriptor.name(Name(name.as_bytes())).flags(FontFlags::SYMBOLIC);
        descriptor.bbox(pdf_writer::Rect::new(x0, y0, x1, y1));
        // Required, but only the height of a selection depends on them once the glyphs are embedded.
        descriptor.italic_angle(0.0).ascent(900.0).descent(-220.0).cap_height(700.0).stem_v(80.0);
        match program {
            Some(program) if is_truetype => descriptor.font_file2(program),
            Some(program) => descriptor.font_file3(program),
            None => &mut descriptor,
        };
        id
    }

    /// The font's name after six letters that tell this subset from others.
    fn name(&self) -> String {
        let hash = fingerprint(&format!("{:?}", self.glyphs.remapped_gids().collect::<Vec<_>>()));
        let tag = (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8));
        let names = self.face.font.names();
        let own = names.get(NameId::POSTSCRIPT_NAME).and_then(|name| name.english_or_first());
        tag.chain(['+']).chain(own.into_iter().flat_map(|own| own.name().chars())).collect()
    }
}
