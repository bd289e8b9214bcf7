//! Every shape of Graphviz's manual, by name.

use super::{Form, Kind, Mirror, Polygon, Shape, Symbol, Trim};
use crate::diagram::{spelling, values};

pub(in crate::diagram) fn named(name: &str) -> Option<Shape> {
    values::keyword(name, SHAPES)
}

/// The shape that an unknown name is probably a slip for.
pub(in crate::diagram) fn closest(name: &str) -> Option<&'static str> {
    spelling::closest(name, SHAPES.iter().map(|&(name, _)| name))
}

impl Shape {
    pub(in crate::diagram) const ELLIPSE: Self = Self {
        kind: Kind::Ordinary,
        form: Form::Ellipse,
        trim: Trim::None,
        peripheries: 1,
        regular: false,
    };
    pub(in crate::diagram) const BOX: Self = polygon(4);

    const fn rings(self, peripheries: u32) -> Self {
        Self { peripheries, ..self }
    }

    const fn regular(self) -> Self {
        Self { regular: true, ..self }
    }

    const fn trimmed(self, trim: Trim) -> Self {
        Self { trim, ..self }
    }

    const fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }
}

const fn polygon(sides: u32) -> Shape {
    bent(sides, 0.0, 0.0, 0.0)
}

const fn bent(sides: u32, orientation: f64, distortion: f64, skew: f64) -> Shape {
    let form = Form::Polygon(Polygon { sides, orientation, distortion, skew });
    Shape { form, ..Shape::ELLIPSE }
}

const fn symbol(symbol: Symbol) -> Shape {
    Shape::BOX.trimmed(Trim::Symbol(symbol, Mirror::NONE))
}

const CIRCLE: Shape = Shape::ELLIPSE.regular();
const DIAMOND: Shape = bent(4, 45.0, 0.0, 0.0);
const RECORD: Shape = Shape::BOX.of_kind(Kind::Record);

#[rustfmt::skip]
const SHAPES: &[(&str, Shape)] = &[
    ("box", Shape::BOX),
    ("rect", Shape::BOX),
    ("rectangle", Shape::BOX),
    ("square", Shape::BOX.regular()),
    ("ellipse", Shape::ELLIPSE),
    ("oval", Shape::ELLIPSE),
    ("circle", CIRCLE),
    ("doublecircle", CIRCLE.rings(2)),
    ("point", CIRCLE.of_kind(Kind::Point)),
    ("record", RECORD),
    ("Mrecord", RECORD.trimmed(Trim::Rounded)),
    ("plaintext", Shape::BOX.rings(0)),
    ("none", Shape::BOX.rings(0)),
    ("plain", Shape::BOX.rings(0).of_kind(Kind::Plain)),
    ("underline", Shape::BOX.trimmed(Trim::Underline)),
    ("polygon", Shape::BOX.of_kind(Kind::Polygon)),
    ("diamond", DIAMOND),
    ("egg", bent(120, 0.0, -0.3, 0.0)),
    ("triangle", polygon(3)),
    ("invtriangle", bent(3, 180.0, 0.0, 0.0)),
    ("trapezium", bent(4, 0.0, -0.4, 0.0)),
    ("invtrapezium", bent(4, 180.0, -0.4, 0.0)),
    ("parallelogram", bent(4, 0.0, 0.0, 0.6)),
    ("house", bent(5, 0.0, -0.64, 0.0)),
    ("invhouse", bent(5, 180.0, -0.64, 0.0)),
    ("pentagon", polygon(5)),
    ("hexagon", polygon(6)),
    ("septagon", polygon(7)),
    ("octagon", polygon(8)),
    ("doubleoctagon", polygon(8).rings(2)),
    ("tripleoctagon", polygon(8).rings(3)),
    ("Mdiamond", DIAMOND.trimmed(Trim::Diagonals)),
    ("Msquare", Shape::BOX.regular().trimmed(Trim::Diagonals)),
    ("Mcircle", CIRCLE.trimmed(Trim::Diagonals)),
    ("star", Shape { form: Form::Star, ..Shape::ELLIPSE }),
    ("cylinder", Shape::BOX.trimmed(Trim::Cylinder)),
    ("note", symbol(Symbol::Note)),
    ("tab", symbol(Symbol::Tab)),
    ("folder", symbol(Symbol::Folder)),
    ("box3d", symbol(Symbol::Box3d)),
    ("component", symbol(Symbol::Component)),
    ("promoter", symbol(Symbol::Promoter)),
    ("cds", symbol(Symbol::Cds)),
    ("terminator", symbol(Symbol::Terminator)),
    ("utr", symbol(Symbol::Utr)),
    ("primersite", symbol(Symbol::PrimerSite)),
    ("restrictionsite", symbol(Symbol::RestrictionSite)),
    ("fivepoverhang", symbol(Symbol::FivePrimeOverhang)),
    ("threepoverhang", symbol(Symbol::ThreePrimeOverhang)),
    ("noverhang", symbol(Symbol::NoOverhang)),
    ("assembly", symbol(Symbol::Assembly)),
    ("signature", symbol(Symbol::Signature)),
    ("insulator", symbol(Symbol::Insulator)),
    ("ribosite", symbol(Symbol::RiboSite)),
    ("rnastab", symbol(Symbol::RnaStability)),
    ("proteasesite", symbol(Symbol::ProteaseSite)),
    ("proteinstab", symbol(Symbol::ProteinStability)),
    ("rpromoter", symbol(Symbol::RightPromoter)),
    ("lpromoter", symbol(Symbol::LeftPromoter)),
    ("rarrow", symbol(Symbol::RightArrow)),
    ("larrow", symbol(Symbol::LeftArrow)),
];
