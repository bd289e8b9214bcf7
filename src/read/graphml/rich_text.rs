//! The text of a label, which both yEds let be HTML, as plain text and as the markup of DOT.
//!
//! Such HTML is typed by hand: tags stay open, and `<` stands bare.

use quick_xml::escape::partial_escape;

use super::look::colour;
use super::losses::{Loss, Losses};
use crate::read::entities;

/// The sizes that `<font size>` numbers from 1, in points.
const FONT_SIZES: [f64; 7] = [8.0, 10.0, 12.0, 14.0, 18.0, 24.0, 36.0];
/// Tags that are open beyond this are passed over.
const DEEPEST: usize = 32;

#[derive(Debug, Clone, Default)]
pub(super) struct RichText {
    pub plain: String,
    /// Only if some of it has a style.
    styled: Option<String>,
}

impl RichText {
    pub(super) fn read(text: &str, losses: &Losses) -> Self {
        let text = text.trim_end().trim_start_matches('\n');
        if !text.trim_start().get(..6).is_some_and(|start| start.eq_ignore_ascii_case("<html>")) {
            return Self::of(text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"));
        }
        let mut page = Page { lines: vec![Vec::new()], ..Page::default() };
        for piece in text.split('<').skip(1) {
            let is_tag = piece.starts_with(|c: char| c.is_ascii_alphabetic() || "/!".contains(c));
            match piece.split_once('>').filter(|_| is_tag) {
                Some((tag, after)) => {
                    page.tag(tag);
                    page.words(after);
                }
                None => page.words(&format!("<{piece}")),
            }
        }
        if page.has_layout {
            losses.add(Loss::LabelLayout);
        }
        page.finish()
    }

    pub(super) fn of(plain: String) -> Self {
        Self { plain, styled: None }
    }

    pub(super) fn is_styled(&self) -> bool {
        self.styled.is_some()
    }

    pub(super) fn line_count(&self) -> usize {
        self.plain.lines().count()
    }

    pub(super) fn markup(&self) -> String {
        self.styled.clone().unwrap_or_else(|| escaped(&self.plain).replace('\n', "<BR/>"))
    }

    /// Adds the lines of another below.
    pub(super) fn append(&mut self, other: &Self) {
        if self.is_styled() || other.is_styled() {
            let markup = self.styled.take().unwrap_or_else(|| self.markup());
            self.styled = Some(markup + "<BR/>" + &other.markup());
        }
        self.plain.extend(["\n", &other.plain]);
    }

    /// Breaks plain lines between words, so that they have at most so many characters.
    pub(super) fn wrap(&mut self, most: usize) {
        let mut wrapped = Vec::new();
        for line in self.plain.lines() {
            let mut length = usize::MAX / 2;
            for word in line.split(' ') {
                let letters = word.chars().count();
                length += 1 + letters;
                match wrapped.last_mut().filter(|_| length <= most) {
                    Some(open) => String::extend(open, [" ", word]),
                    None => {
                        wrapped.push(word.to_owned());
                        length = letters;
                    }
                }
            }
        }
        self.plain = wrapped.join("\n");
    }
}

fn escaped(text: &str) -> String {
    partial_escape(text).replace('\\', r"\\")
}

#[derive(Debug, Clone, Default, PartialEq)]
struct Style {
    /// DOT's tags without attributes, such as `B`.
    tags: Vec<&'static str>,
    colour: Option<String>,
    size: Option<f64>,
}

impl Style {
    fn add(&mut self, tag: &'static str) {
        if !self.tags.contains(&tag) {
            self.tags.push(tag);
        }
    }

    fn around(&self, text: &str) -> String {
        let tagged = |inner, tag| format!("<{tag}>{inner}</{tag}>");
        let inner = self.tags.iter().fold(escaped(text), tagged);
        let colour = self.colour.iter().map(|colour| format!(" COLOR=\"{colour}\""));
        let size = self.size.iter().map(|size| format!(" POINT-SIZE=\"{size}\""));
        match colour.chain(size).collect::<String>() {
            font if font.is_empty() => inner,
            font => format!("<FONT{font}>{inner}</FONT>"),
        }
    }
}

#[derive(Default)]
struct Page {
    lines: Vec<Vec<(String, Style)>>,
    /// The open tags, each with the style inside it.
    open: Vec<(String, Style)>,
    /// Inside a style sheet or the like.
    is_muted: bool,
    has_layout: bool,
}

impl Page {
    fn style(&self) -> Style {
        self.open.last().map(|open| open.1.clone()).unwrap_or_default()
    }

    fn tag(&mut self, tag: &str) {
        let (tag, closes) = (tag.to_ascii_lowercase(), tag.starts_with('/'));
        let name = tag.split(char::is_whitespace).next().unwrap_or_default().trim_matches('/');
        let heading = name.strip_prefix('h').and_then(|level| level.parse::<usize>().ok());
        let is_block = matches!(name, "p" | "div" | "li" | "tr" | "hr" | "center" | "ul" | "ol");
        let is_begun = self.lines.last().is_some_and(|line| !line.is_empty());
        if name == "br" || is_begun && (is_block || heading.is_some()) {
            self.lines.push(Vec::new());
        }
        match name {
            "br" | "hr" => return,
            "style" | "script" | "title" => return self.is_muted = !closes,
            "img" => return self.has_layout = true,
            _ if closes => {
                let opened = self.open.iter().rposition(|open| open.0 == name);
                return self.open.truncate(opened.unwrap_or(self.open.len()));
            }
            "li" => self.words("• "),
            "td" | "th" if is_begun => {
                self.has_layout = true;
                self.words(" ");
            }
            _ => {}
        }
        if self.open.len() < DEEPEST {
            self.open.push((name.to_owned(), restyled(self.style(), name, heading, &tag)));
        }
    }

    fn words(&mut self, text: &str) {
        let style = self.style();
        let Some(line) = self.lines.last_mut().filter(|_| !self.is_muted) else { return };
        let mut after_space = line.last().is_none_or(|run| run.0.ends_with(' '));
        let mut text = text.replace(|c: char| c.is_ascii_whitespace(), " ");
        text.retain(|c| !(std::mem::replace(&mut after_space, c == ' ') && c == ' '));
        let text = entities::decode(text);
        match line.last_mut() {
            _ if text.is_empty() => {}
            Some(run) if run.1 == style => run.0.push_str(&text),
            _ => line.push((text, style)),
        }
    }

    fn finish(mut self) -> RichText {
        for line in &mut self.lines {
            line.pop_if(|run| {
                run.0.truncate(run.0.trim_end_matches(' ').len());
                run.0.is_empty()
            });
        }
        while self.lines.pop_if(|line| line.is_empty()).is_some() {}
        let spelt = |run: fn(&(String, Style)) -> String, line_break| {
            let lines = self.lines.iter().map(|line| line.iter().map(run).collect::<String>());
            lines.collect::<Vec<_>>().join(line_break)
        };
        let is_styled = self.lines.iter().flatten().any(|run| run.1 != Style::default());
        RichText {
            plain: spelt(|run| run.0.clone(), "\n"),
            styled: is_styled.then(|| spelt(|run| run.1.around(&run.0), "<BR/>")),
        }
    }
}

/// `tag` is all that stands between the brackets, in lower case.
fn restyled(mut style: Style, name: &str, heading: Option<usize>, tag: &str) -> Style {
    let says = |property, word| setting(tag, property).is_some_and(|value| value == word);
    let is = |names: &[&str]| names.contains(&name);
    for (wanted, added) in [
        (is(&["b", "strong", "th"]) || heading.is_some() || says("font-weight", "bold"), "B"),
        (is(&["i", "em", "cite"]) || says("font-style", "italic"), "I"),
        (is(&["u", "a"]) || says("text-decoration", "underline"), "U"),
        (is(&["s", "strike", "del"]) || says("text-decoration", "line-through"), "S"),
        (is(&["sub"]), "SUB"),
        (is(&["sup"]), "SUP"),
    ] {
        if wanted {
            style.add(added);
        }
    }
    style.colour = setting(tag, "color").and_then(colour).or(style.colour);
    let step = setting(tag, "size").filter(|_| name == "font").and_then(|size| {
        Some(size.parse::<i8>().ok()?.saturating_add(if size.starts_with(['+', '-']) {
            3
        } else {
            0
        }))
    });
    let step = step.or(heading.map(|level| 7 - level.min(6) as i8));
    let stated = setting(tag, "font-size").and_then(|size| {
        size.trim_end_matches(['p', 't', 'x']).parse().ok().filter(|size| (1.0..1e3).contains(size))
    });
    style.size =
        stated.or(step.map(|step| FONT_SIZES[step.clamp(1, 7) as usize - 1])).or(style.size);
    style
}

/// The first word of an attribute of a tag, or of a property in its `style`.
fn setting<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    let is_mark = |c: char| c.is_whitespace() || "=:;\"'".contains(c);
    tag.split(is_mark).filter(|word| !word.is_empty()).skip_while(|&word| word != name).nth(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn html_as_people_type_it() {
        for (written, markup) in [
            ("a < b <br>c<d", "a &lt; b<BR/>c&lt;d"),
            ("\n<p>one\n two</p><p>three<br><br>four<br>", "one two<BR/>three<BR/><BR/>four"),
            ("<B>a <i>b</B> c\\N", r"<B>a </B><I><B>b</B></I> c\\N"),
            ("<font color=red size=+2>&alpha;", r#"<FONT COLOR="red" POINT-SIZE="18">α</FONT>"#),
            (
                "<p style='background-color:red; color: #00FF00'>a",
                r##"<FONT COLOR="#00ff00">a</FONT>"##,
            ),
            ("<style>p{}</style><!-- c --><ul><li>a<li>b", "• a<BR/>• b"),
        ] {
            assert_eq!(
                RichText::read(&format!("<html>{written}"), &Losses::default()).markup(),
                markup
            );
        }
    }

    #[test]
    fn wrapping_keeps_words_and_line_ends() {
        let mut text = RichText::of("a bc def ghijklmn\no".into());
        text.wrap(5);
        assert_eq!(text.plain, "a bc\ndef\nghijklmn\no");
    }
}
