//! The library as a WebAssembly module with no imports. `../src/module.ts` is the other side.
//!
//! The caller writes a request where [`reserve`] says, calls [`render`] or [`describe`], and reads
//! the reply at [`reply_start`]. Both are lists of [records](records).

mod records;
mod request;

use std::cell::RefCell;

use orthodot::{Engine, Format};

use records::Reply;
use request::Request;

thread_local! {
    /// The request, and then the reply to it.
    static MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    MESSAGE.set(vec![0; length]);
    MESSAGE.with_borrow_mut(Vec::as_mut_ptr)
}

/// Replies with an `output` for each format or with an `error`, and with any `warning`.
#[unsafe(no_mangle)]
pub extern "C" fn render() {
    // A panic ends in a trap, after which the caller can still read why.
    std::panic::set_hook(Box::new(|panic| {
        let mut reply = Reply::default();
        reply.push(&["panic", &panic.to_string()]);
        MESSAGE.set(reply.into_bytes());
    }));
    let (message, mut reply) = (MESSAGE.take(), Reply::default());
    if let Err(failure) = Request::parse(&message).and_then(|request| request.answer(&mut reply)) {
        let [line, column] = failure.place.map(|number| number.unwrap_or(0).to_string());
        reply.push(&["error", &failure.message, &line, &column]);
    }
    MESSAGE.set(reply.into_bytes());
}

/// Replies with every `engine` and `format`.
#[unsafe(no_mangle)]
pub extern "C" fn describe() {
    let mut reply = Reply::default();
    engine_names().iter().for_each(|name| reply.push(&["engine", name]));
    format_names().for_each(|name| reply.push(&["format", name]));
    MESSAGE.set(reply.into_bytes());
}

/// Where the reply is.
#[unsafe(no_mangle)]
pub extern "C" fn reply_start() -> *const u8 {
    MESSAGE.with_borrow(Vec::as_ptr)
}

/// How many bytes the reply has.
#[unsafe(no_mangle)]
pub extern "C" fn reply_length() -> usize {
    MESSAGE.with_borrow(Vec::len)
}

fn engine_names() -> Vec<&'static str> {
    let mut names: Vec<_> = Engine::names().chain(request::KEEPING.map(|(name, _)| name)).collect();
    names.sort();
    names.dedup();
    names
}

fn format_names() -> impl Iterator<Item = &'static str> {
    Format::names().filter(|name| text_format(name).is_some())
}

/// The interface gives its output as strings.
fn text_format(name: &str) -> Option<Format> {
    Format::from_name(name).filter(|&format| format != Format::Svgz)
}
