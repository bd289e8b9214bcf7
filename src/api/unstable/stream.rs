//! Reading from a pipe that its writer may keep open.

use std::io::{self, BufRead};

use crate::api::{Document, Reader};
use crate::read::{Origin, Splitter, count_lines};

/// Gives a document for each DOT graph as soon as its closing brace has arrived, up to the first
/// error. The limits hold for each graph alone.
#[derive(Debug)]
pub struct Stream<'a, R> {
    reader: &'a Reader,
    name: String,
    input: R,
    splitter: Splitter,
    /// The text of the last graph, with its [`Origin::after`].
    previous: Option<(Vec<u8>, Option<usize>)>,
    has_ended: bool,
}

impl<'a, R: BufRead> Stream<'a, R> {
    /// Messages call the input `name`.
    pub fn new(reader: &'a Reader, name: String, input: R) -> Self {
        let (splitter, previous) = Default::default();
        Self { reader, name, input, splitter, previous, has_ended: false }
    }

    /// The bytes up to the end of the next graph or of the input, or more than a reader accepts.
    fn next_text(&mut self) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        loop {
            let arrived = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                arrived => arrived?,
            };
            let end = arrived.iter().position(|&byte| self.splitter.ends_graph(byte));
            let length = end.map_or(arrived.len(), |end| end + 1);
            text.extend(&arrived[..length]);
            self.input.consume(length);
            self.has_ended = length == 0 || text.len() > Reader::MAX_INPUT_BYTES;
            if self.has_ended || end.is_some() && !self.splitter.doubts(&text) {
                return Ok(text);
            }
        }
    }

    fn read(&mut self, text: Vec<u8>) -> Document {
        let read =
            |text: &[u8], after| self.reader.read_from(Origin { name: &self.name, after }, text);
        let previous = self.previous.take();
        let after = previous.as_ref().map(|(text, after)| after.unwrap_or(0) + count_lines(text));
        let mut document = read(&text, after);
        if let Some((previous, after)) = previous.filter(|_| document.error.is_some()) {
            // The last graph may have been closed too early, and the hint needs to see that.
            document.error = read(&[&previous[..], &text].concat(), after).error.or(document.error);
        }
        self.previous = Some((text, after));
        document
    }
}

impl<R: BufRead> Iterator for Stream<'_, R> {
    type Item = io::Result<Document>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let document = self.next_text().map(|text| self.read(text));
        self.has_ended |= !document.as_ref().is_ok_and(|document| document.error.is_none());
        Some(document)
    }
}
