//! Syntax errors that say what the author probably meant.
//!
//! The first line of a message is Graphviz's, for the programs that read it. The parser keeps no
//! history: after an error the text is scanned once more, for the usual slips.

use super::lexer::{Keyword, Kind, Lexer, Token};
use crate::error::{Error, ErrorKind, Source, abridged};

const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

/// What word processors and web pages put in the place of a space or a dash.
const LOOKALIKES: [(char, &str); 6] = [
    ('\u{a0}', "a no-break space; type a plain space"),
    ('\u{200b}', "a zero-width space; delete it"),
    ('\u{3000}', "a wide space; type a plain space"),
    ('–', "a typographic dash; an edge is '->' or '--'"),
    ('—', "a typographic dash; an edge is '->' or '--'"),
    ('→', "an arrow character; an edge is '->'"),
];

pub(super) fn syntax_error(source: &Source, found: Token, expected: &str) -> Error {
    let line = source.line(found.start);
    let near = match (found.kind, found.text.as_bytes()) {
        (Kind::End, _) => String::new(),
        (Kind::Unclosed, [b'"', ..]) => " scanning a quoted string".to_owned(),
        (Kind::Unclosed, [b'<', ..]) => " scanning a HTML string".to_owned(),
        (Kind::Unclosed, _) => " scanning a /*...*/ comment".to_owned(),
        _ => format!(" near '{}'", abridged(found.text, 40)),
    };
    let context = Context::new(&source.text, found);
    let slip = (context.open_quote())
        .or_else(|| context.unclosed())
        .or_else(|| context.typography())
        .or_else(|| context.bare_colour())
        .or_else(|| context.edge_operator())
        .or_else(|| context.keyword())
        .or_else(|| context.open_bracket())
        .or_else(|| context.punctuation())
        .unwrap_or_else(|| slip(found.start, format!("expected {expected}")));
    let message = format!("syntax error in line {line}{near}");
    Error::new(ErrorKind::Syntax, message).at(source.place(slip.offset)).with_hint(slip.advice)
}

/// A warning for text that is valid DOT and is seldom what the author meant.
pub(super) fn doubt(token: Token, next: Token) -> Option<String> {
    let touching = token.end() == next.start;
    let word = || abridged(&[token.text, next.text].concat(), 40);
    match (token.kind, next.kind) {
        (Kind::Number, Kind::Name | Kind::Keyword(_) | Kind::Number) if touching => Some(format!(
            "syntax ambiguity - badly delimited number '{}' splits into two tokens; quote it to keep it whole",
            word()
        )),
        (Kind::Name, Kind::Number) if touching => {
            Some(format!("'{}' splits into a name and a number; quote it to keep it whole", word()))
        }
        (Kind::Name, _) if !token.text.is_ascii() => lookalike(token).map(|slip| slip.advice),
        _ => None,
    }
}

struct Slip {
    offset: usize,
    advice: String,
}

fn slip(offset: usize, advice: impl Into<String>) -> Slip {
    let advice = advice.into();
    Slip { offset, advice }
}

fn lookalike(token: Token) -> Option<Slip> {
    if token.text.starts_with(CURLY_QUOTES) {
        let advice = "curly quotes do not quote in DOT; use straight ones: \"";
        return Some(slip(token.start, advice));
    }
    LOOKALIKES.iter().find_map(|&(character, what)| {
        let advice = format!("U+{:04X} is {what}", u32::from(character));
        Some(slip(token.start + token.text.find(character)?, advice))
    })
}

/// What came before the token at which the parser stopped.
struct Context<'a> {
    text: &'a str,
    found: Token<'a>,
    previous: Option<Token<'a>>,
    /// Where the line of the previous token starts.
    line_start: usize,
    /// The open braces, each with the indentation of its line.
    braces: Vec<(usize, usize)>,
    /// The first brace that was closed by one indented less, which was then meant for another.
    orphan: Option<usize>,
    bracket: Option<usize>,
    /// The strings that end right before a word, or span lines up to a `=`.
    suspects: Vec<Token<'a>>,
}

impl<'a> Context<'a> {
    fn new(text: &'a str, found: Token<'a>) -> Self {
        let mut context = Self {
            text,
            found,
            previous: None,
            line_start: 0,
            braces: Vec::new(),
            orphan: None,
            bracket: None,
            suspects: Vec::new(),
        };
        let mut indent = 0;
        for token in Lexer::new(text).take_while(|token| token.start < found.start) {
            let gap = context.previous.map_or(0, |previous| previous.end());
            if let Some(line_end) = text[gap..token.start].rfind('\n') {
                context.line_start = gap + line_end + 1;
                indent = token.start - context.line_start;
            }
            match token.kind {
                Kind::Mark(b'{') => context.braces.push((token.start, indent)),
                Kind::Mark(b'}') => {
                    let outdented = context.braces.pop().filter(|open| indent < open.1);
                    context.orphan = context.orphan.or(outdented.map(|open| open.0));
                }
                Kind::Mark(b'[') => context.bracket = Some(token.start),
                Kind::Mark(b']') => context.bracket = None,
                Kind::Quoted => context.note_string(token),
                _ => {}
            }
            context.previous = Some(token);
        }
        if found.kind == Kind::Quoted {
            context.note_string(found);
        }
        context
    }

    fn note_string(&mut self, string: Token<'a>) {
        let swallowed_a_setting = string.text.ends_with("=\"") && string.text.contains('\n');
        if self.suspects.len() < 1000 && (self.runs_on(&string) || swallowed_a_setting) {
            self.suspects.push(string);
        }
    }

    fn runs_on(&self, string: &Token) -> bool {
        let is_delimiter = |next: char| next.is_whitespace() || ",;:=+-[]{}".contains(next);
        !self.text[string.end()..].starts_with(is_delimiter)
    }

    fn tokens(&self) -> impl Iterator<Item = Token<'a>> {
        Lexer::new(self.text).take_while(|token| token.start <= self.found.start)
    }

    fn previous_kind(&self) -> Option<Kind> {
        self.previous.map(|token| token.kind)
    }

    /// A missing quote turns all later text inside out, so the parser fails far from it. The first
    /// sign is a string that ends right before a word, at what was meant to open the next string.
    fn open_quote(&self) -> Option<Slip> {
        let rest = &self.text[self.found.start..];
        let is_open = |token: Token| token.kind == Kind::Unclosed && token.text.starts_with('"');
        let odd = rest.contains('"') && Lexer::new(rest).any(is_open);
        let mut suspects = self.suspects.iter().copied();
        let opening = (suspects.clone())
            .find(|string| odd || self.runs_on(string) && string.text.contains('\n'))
            .or(Some(self.found).filter(|&found| is_open(found)));
        if let Some(opening) = opening {
            let advice = if opening.text.lines().next()?.contains("\\\"") {
                "this quote is never closed; a backslash before the closing quote must be doubled"
            } else {
                "this quote is never closed"
            };
            return Some(slip(opening.start, advice));
        }
        let inner =
            suspects.find(|string| string.start >= self.line_start && self.runs_on(string))?;
        Some(slip(inner.end() - 1, "write a quote inside a string as \\\""))
    }

    fn unclosed(&self) -> Option<Slip> {
        let advice = match self.found.kind {
            Kind::Unclosed if self.found.text.starts_with("<-") => {
                "DOT has no '<-'; swap the ends, or write '->' with dir=back or dir=both"
            }
            Kind::Unclosed if self.found.text.starts_with('<') => {
                "this HTML string is never closed; every '<' needs its '>', and a '<' in text is &lt;"
            }
            Kind::Unclosed => "this comment is never closed with */",
            Kind::End if self.bracket.is_none() => {
                let brace = self.orphan.unwrap_or(self.braces.last()?.0);
                return Some(slip(brace, "this '{' is never closed"));
            }
            Kind::Mark(b'}') if self.braces.is_empty() => "this '}' has no '{' to close",
            _ => return None,
        };
        Some(slip(self.found.start, advice))
    }

    fn typography(&self) -> Option<Slip> {
        if self.text[self.line_start..self.found.end()].is_ascii() {
            return None;
        }
        let names = self.tokens().filter(|token| token.kind == Kind::Name);
        (names.filter(|name| name.start >= self.line_start)).find_map(lookalike)
    }

    /// `color=#ff0000` loses the rest of its line to a comment.
    fn bare_colour(&self) -> Option<Slip> {
        let bracket = self.bracket.unwrap_or(self.line_start);
        self.text[bracket..self.found.start].find('#')?;
        let signs = (self.tokens()).filter(|token| token.kind == Kind::Mark(b'='));
        signs.filter(|sign| sign.start >= bracket).find_map(|sign| {
            let value = self.text[sign.end()..].trim_start_matches(' ');
            let digits = value.strip_prefix('#')?;
            let digits = digits.split(|c: char| !c.is_ascii_alphanumeric()).next()?;
            let advice = format!("'#' starts a comment; quote it: \"#{}\"", abridged(digits, 8));
            Some(slip(self.text.len() - value.len(), advice))
        })
    }

    fn edge_operator(&self) -> Option<Slip> {
        let previous = self.previous_kind()?;
        let after_end = previous == Kind::Mark(b'}') || self.previous?.is_identifier();
        let joins = after_end && self.bracket.is_none() && !self.braces.is_empty();
        let advice = match (previous, self.found.kind) {
            (Kind::Line | Kind::Mark(b'='), Kind::Mark(b'>')) => {
                "an edge is '->' in a digraph, and '--' in a graph"
            }
            (_, Kind::Line) if joins => {
                "a digraph's edges are '->'; for a line with no arrowhead, add [dir=none]"
            }
            (_, Kind::Arrow) if joins => {
                "a graph's edges are '--'; for arrows, write 'digraph' in the place of 'graph'"
            }
            (Kind::Mark(b']'), Kind::Arrow | Kind::Line) => {
                "attributes go at the end of the statement"
            }
            _ => return None,
        };
        Some(slip(self.found.start, advice))
    }

    fn keyword(&self) -> Option<Slip> {
        let is_keyword = |token: &Token| matches!(token.kind, Kind::Keyword(_));
        let opens_graph = |token: &Token| token.kind == Kind::Keyword(Keyword::Digraph);
        if let Some(&(brace, _)) = self.braces.last()
            && opens_graph(&self.found)
            && matches!(self.previous_kind()?, Kind::Mark(b';' | b'}'))
        {
            let advice =
                "this '{' is still open at the next 'digraph'; to nest one, write 'subgraph'";
            return Some(slip(self.orphan.unwrap_or(brace), advice));
        }
        let before = self.previous.filter(is_keyword).filter(|_| !self.braces.is_empty());
        let word = Some(self.found).filter(is_keyword).or(before)?;
        if let Some(slip) = self.punctuation() {
            return Some(slip);
        }
        let advice =
            format!("'{0}' is a keyword; to use it as a name, quote it: \"{0}\"", word.text);
        Some(slip(word.start, advice))
    }

    fn open_bracket(&self) -> Option<Slip> {
        let bracket = self.bracket?;
        let ends_list = matches!(
            self.found.kind,
            Kind::End | Kind::Arrow | Kind::Line | Kind::Mark(b'}' | b'[')
        );
        let alone = self.found.kind == Kind::Mark(b';') && bracket < self.line_start;
        (ends_list || alone).then(|| slip(bracket, "this '[' is never closed"))
    }

    /// A bare name has only letters, digits and underscores.
    fn punctuation(&self) -> Option<Slip> {
        let start = self.found.start;
        match self.found.kind {
            Kind::Mark(b'\'') => return Some(slip(start, "strings take double quotes: \"")),
            Kind::Mark(b'`') => return Some(slip(start, "remove the Markdown around the graph")),
            Kind::Mark(b'-' | b'.' | b'/' | b'\\' | b'@' | b'$' | b'%' | b'&' | b'(' | b'*') => {}
            Kind::Mark(b':') if self.previous_kind() == Some(Kind::Mark(b':')) => {}
            Kind::Number if self.previous?.end() == start => {}
            _ => return None,
        }
        let breaks = |c: char| c.is_whitespace() || "\",;=[]{}<>".contains(c);
        let before = self.text[..start].rsplit(breaks).next()?.rsplit("--").next()?;
        let after = self.text[start..].split(breaks).next()?.split("--").next()?;
        let name = [before, after.trim_end_matches('-')].concat();
        let advice = format!(
            "a bare name has only letters, digits and '_'; quote this one: \"{}\"",
            abridged(&name, 60)
        );
        name.contains(char::is_alphanumeric).then(|| slip(start, advice))
    }
}
