//! xdot's drawing operations as JSON.

use crate::write::text::{Decimal, Joined, Json, put};

/// An array of objects, or `None` if the text is not xdot.
pub(super) fn transcribe(xdot: &str) -> Option<String> {
    let (mut input, mut out) = (Operands(xdot), String::from("["));
    while let Some(code) = input.word() {
        // The letters for curves are the opposite of xdot's, as in Graphviz.
        let letter = match code {
            "b" => "B",
            "B" => "b",
            other => other,
        };
        let separator = if out.len() > 1 { "," } else { "" };
        put!(&mut out, separator, r#"{"op":"#, Json(letter));
        operation(code, &mut input, &mut out)?;
        out.push('}');
    }
    Some(out + "]")
}

fn operation(code: &str, input: &mut Operands, out: &mut String) -> Option<()> {
    match code {
        "E" | "e" => put!(out, r#","rect":"#, input.array(4)?),
        "P" | "p" | "L" | "B" | "b" => {
            let points = (0..input.count()?).map(|_| input.array(2)).collect::<Option<Vec<_>>>()?;
            put!(out, r#","points":["#, Joined(&points, ","), "]");
        }
        "T" => {
            put!(out, r#","pt":"#, input.array(2)?);
            let align = match input.word()? {
                "-1" => "l",
                "0" => "c",
                _ => "r",
            };
            put!(out, r#","align":"#, Json(align), r#","width":"#, input.number()?);
            put!(out, r#","text":"#, Json(&input.string()?));
        }
        "t" => put!(out, r#","fontchar":"#, input.count()?),
        "C" | "c" => paint(&input.string()?, out)?,
        "F" => put!(out, r#","size":"#, input.number()?, r#","face":"#, Json(&input.string()?)),
        "S" => put!(out, r#","style":"#, Json(&input.string()?)),
        "I" => put!(out, r#","pos":"#, input.array(4)?, r#","name":"#, Json(&input.string()?)),
        _ => return None,
    }
    Some(())
}

/// A colour, a linear gradient in square brackets, or a radial one in round ones.
fn paint(text: &str, out: &mut String) -> Option<()> {
    let (kind, numbers) = match text.chars().next() {
        Some('[') => ("linear", 2),
        Some('(') => ("radial", 3),
        _ => {
            put!(out, r#","grad":"none","color":"#, Json(text));
            return Some(());
        }
    };
    let mut input = Operands(&text[1..]);
    put!(out, r#","grad":"#, Json(kind), r#","p0":"#, input.array(numbers)?);
    put!(out, r#","p1":"#, input.array(numbers)?, r#","stops":["#);
    for index in 0..input.count()? {
        put!(out, if index == 0 { "" } else { "," }, r#"{"frac":"#, input.number()?);
        put!(out, r#","color":"#, Json(&input.string()?), "}");
    }
    out.push(']');
    Some(())
}

/// What is left to read.
struct Operands<'a>(&'a str);

impl<'a> Operands<'a> {
    fn word(&mut self) -> Option<&'a str> {
        let text = self.0.trim_ascii_start();
        let length = text.bytes().take_while(|byte| !byte.is_ascii_whitespace()).count();
        self.0 = &text[length..];
        (length > 0).then(|| &text[..length])
    }

    fn count(&mut self) -> Option<usize> {
        self.word()?.parse().ok()
    }

    fn number(&mut self) -> Option<Decimal> {
        let number = self.word()?.parse().ok().filter(|number: &f64| number.is_finite());
        Some(Decimal(number?, 4))
    }

    fn array(&mut self, length: usize) -> Option<String> {
        let mut array = String::new();
        for index in 0..length {
            put!(&mut array, if index == 0 { "[" } else { "," }, self.number()?);
        }
        Some(array + "]")
    }

    /// `5 -hello`. A doubled backslash counts as one byte.
    fn string(&mut self) -> Option<String> {
        let length = self.count()?;
        let mut characters = self.0.trim_ascii_start().strip_prefix('-')?.chars();
        let mut string = String::new();
        while string.len() < length {
            if characters.as_str().starts_with(r"\\") {
                characters.next();
            }
            string.push(characters.next()?);
        }
        self.0 = characters.as_str();
        Some(string)
    }
}
