//! Arrowheads by name: up to four shapes in a row, each open or filled, whole or halved.

use crate::error::abridged;
use crate::warnings::Warnings;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ArrowShape {
    Normal,
    Inv,
    Vee,
    Crow,
    Tee,
    Box,
    Diamond,
    Dot,
    Curve,
    InvCurve,
    /// A stretch of plain line.
    Gap,
}

impl ArrowShape {
    /// In points, at `arrowsize=1`.
    pub(crate) fn length(self) -> f64 {
        match self {
            Self::Tee | Self::Gap => 5.0,
            Self::Dot => 8.0,
            Self::Diamond => 12.0,
            _ => 10.0,
        }
    }
}

/// The half that is kept, as seen along the edge towards the node.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Half {
    Left,
    Right,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ArrowPart {
    pub shape: ArrowShape,
    pub open: bool,
    pub half: Option<Half>,
}

/// The parts from the node outwards. The default is no arrowhead.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(crate) struct Arrow([Option<ArrowPart>; 4]);

const SHAPES: &[(&str, ArrowShape, bool)] = &[
    ("normal", ArrowShape::Normal, false),
    ("empty", ArrowShape::Normal, true),
    ("invempty", ArrowShape::Inv, true),
    ("inv", ArrowShape::Inv, false),
    ("vee", ArrowShape::Vee, false),
    ("open", ArrowShape::Vee, false),
    ("crow", ArrowShape::Crow, false),
    ("tee", ArrowShape::Tee, false),
    ("box", ArrowShape::Box, false),
    ("diamond", ArrowShape::Diamond, false),
    ("dot", ArrowShape::Dot, false),
    ("curve", ArrowShape::Curve, false),
    ("icurve", ArrowShape::InvCurve, false),
    ("none", ArrowShape::Gap, false),
];

impl Arrow {
    pub(super) const NORMAL: Self = {
        let normal = ArrowPart { shape: ArrowShape::Normal, open: false, half: None };
        Self([Some(normal), None, None, None])
    };

    pub(super) fn parse(name: &str, warnings: &mut Warnings) -> Self {
        let mut arrow = Self::default();
        let mut rest = name.trim();
        for slot in &mut arrow.0 {
            let Some((part, after)) = leading_part(rest) else {
                break;
            };
            (*slot, rest) = (Some(part), after);
        }
        if !rest.is_empty() {
            warnings.add(format!("unknown arrow type {}", abridged(name, 60)));
        }
        match arrow.0 {
            [None, ..] => Self::NORMAL,
            [Some(only), None, ..] if only.shape == ArrowShape::Gap => Self::default(),
            _ => arrow,
        }
    }

    pub(crate) fn parts(self) -> impl Iterator<Item = ArrowPart> {
        self.0.into_iter().flatten()
    }

    /// In points, at `arrowsize=1`.
    pub(crate) fn length(self) -> f64 {
        self.parts().map(|part| part.shape.length()).sum()
    }

    /// How far a thick pen's mitre would push the point into the node.
    pub(crate) fn overshoot(self, pen_width: f64) -> f64 {
        let mitre = match self.0[0].map(|part| part.shape) {
            None => 0.0,
            Some(ArrowShape::Normal | ArrowShape::Vee) => 1.4,
            Some(ArrowShape::Diamond) => 0.9,
            Some(_) => 0.5,
        };
        mitre * (pen_width - 1.0).max(0.0)
    }
}

fn leading_part(mut name: &str) -> Option<(ArrowPart, &str)> {
    let (mut open, mut half) = (false, None);
    loop {
        if let Some(&(word, shape, hollow)) = SHAPES.iter().find(|row| name.starts_with(row.0)) {
            let open = open || hollow;
            return Some((ArrowPart { shape, open, half }, &name[word.len()..]));
        }
        let modifiers = ["o", "e", "r", "l", "half"];
        let modifier = modifiers.into_iter().find(|word| name.starts_with(word))?;
        match modifier {
            "o" | "e" => open = true,
            "r" => half = Some(Half::Right),
            _ => half = Some(Half::Left),
        }
        name = &name[modifier.len()..];
    }
}
