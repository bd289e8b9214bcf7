//! Finds where each graph ends in input that is still arriving, and is not yet decoded.

/// Follows the lexer's strings and comments, a byte at a time, and counts braces outside them.
#[derive(Debug, Default)]
pub(crate) struct Splitter {
    state: State,
    braces: usize,
    has_begun: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Code,
    Slash,
    LineComment,
    BlockComment,
    BlockCommentStar,
    Quoted,
    QuotedBackslash,
    /// Within so many angle brackets.
    Html(usize),
    /// GraphML, UTF-16 and UTF-32 end only where the input does.
    Indivisible,
}

impl Splitter {
    /// Whether `byte` is the brace that closes a graph.
    pub(crate) fn ends_graph(&mut self, byte: u8) -> bool {
        use State::*;
        let is_code = matches!(self.state, Code | Slash);
        self.state = match (self.state, byte) {
            (Indivisible, _) | (_, 0) => Indivisible,
            (Slash, b'/') | (Code | Slash, b'#') => LineComment,
            (Slash, b'*') => BlockComment,
            (Code, b'/') => Slash,
            (Code | Slash, b'"') | (QuotedBackslash, _) => Quoted,
            (Code | Slash, b'<') if !self.has_begun => Indivisible,
            (Code | Slash, b'<') => Html(1),
            (Code | Slash, _) | (Quoted, b'"') | (Html(1), b'>') => Code,
            (LineComment, b'\n' | b'\r') | (BlockCommentStar, b'/') => Code,
            (BlockComment | BlockCommentStar, b'*') => BlockCommentStar,
            (BlockCommentStar, _) => BlockComment,
            (Quoted, b'\\') => QuotedBackslash,
            (Html(depth), b'<') => Html(depth + 1),
            (Html(depth), b'>') => Html(depth - 1),
            (state, _) => state,
        };
        self.has_begun |= is_code && byte.is_ascii_alphabetic();
        match byte {
            b'{' if is_code => self.braces += 1,
            b'}' if is_code => self.braces = self.braces.saturating_sub(1),
            _ => {}
        }
        is_code && byte == b'}' && self.braces == 0
    }

    /// In Big5 and Shift JIS, a character's second byte can look like a brace or a backslash.
    /// If `graph` may have one, no end is found from now on, and this one must not be trusted.
    pub(crate) fn doubts(&mut self, graph: &[u8]) -> bool {
        let may_mislead = |pair: &[u8]| !pair[0].is_ascii() && b"{}\\".contains(&pair[1]);
        if std::str::from_utf8(graph).is_err() && graph.windows(2).any(may_mislead) {
            self.state = State::Indivisible;
        }
        self.state == State::Indivisible
    }
}
