//! The shapes that are small pictures: documents, and the glyphs of synthetic biology (SBOL).

use super::Symbol;
use crate::geometry::{Point, Rect, Size, Vec2};

/// What a symbol is drawn with.
pub(crate) struct Picture {
    pub areas: Vec<Vec<Point>>,
    pub lines: Vec<Vec<Point>>,
}

/// What `orientation` does to a symbol. As in Graphviz it is mirrored, so that it fits its box.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mirror {
    x: bool,
    y: bool,
}

impl Mirror {
    pub(super) const NONE: Self = Self { x: false, y: false };

    /// For the nearest quarter turn.
    pub(in crate::diagram) fn of_orientation(degrees: f64) -> Self {
        let quarters = (degrees / 90.0).round().rem_euclid(4.0) as u8;
        Self { x: matches!(quarters, 1 | 2), y: matches!(quarters, 2 | 3) }
    }
}

impl Symbol {
    pub(crate) fn picture(self, rect: Rect, mirror: Mirror) -> Picture {
        let points_left =
            matches!(self, Self::LeftPromoter | Self::LeftArrow | Self::ThreePrimeOverhang);
        let [across, up] =
            [points_left != mirror.x, mirror.y].map(|on| if on { -1.0 } else { 1.0 });
        let place = |&(x, y): &(f64, f64)| rect.center() + Vec2::new(across * x, up * y);
        let placed = |figures: Vec<Points>| {
            figures.iter().map(|points| points.iter().map(place).collect()).collect()
        };
        let (areas, lines) = figures(self, rect.size());
        Picture { areas: placed(areas), lines: placed(lines) }
    }

    /// Whether edges end on its one area, and not on its box.
    pub(super) fn is_own_outline(self) -> bool {
        matches!(
            self,
            Self::Cds
                | Self::Signature
                | Self::RightPromoter
                | Self::LeftPromoter
                | Self::RightArrow
                | Self::LeftArrow
        )
    }
}

type Points = Vec<(f64, f64)>;

/// The areas and the lines of a symbol around the origin. Those that point left are drawn pointing right.
#[rustfmt::skip]
fn figures(symbol: Symbol, size: Size) -> (Vec<Points>, Vec<Points>) {
    // The right and top sides, and the unit of all details.
    let (r, t) = (size.width / 2.0, size.height / 2.0);
    let u = (size.min_side() / 12.0).min(3.0);
    let units = |points: &[(f64, f64)]| -> Points { points.iter().map(|&(x, y)| (x * u, y * u)).collect() };
    let block = |x0: f64, y0: f64, x1: f64, y1: f64| vec![(x1, y1), (x0, y1), (x0, y0), (x1, y0)];
    let strand = || vec![(-r, 0.0), (r, 0.0)];
    let strands = |gap: f64| vec![vec![(-r, 0.0), (-gap, 0.0)], vec![(gap, 0.0), (r, 0.0)]];
    let pair = |x0: f64, x1: f64| vec![block(x0, 0.5 * u, x1, 2.5 * u), block(x0, -2.5 * u, x1, -0.5 * u)];
    let cross = || units(&[
        (1.0, 2.0), (1.0, 2.5), (0.5, 3.0), (1.0, 3.5), (1.0, 4.0), (0.5, 4.0), (0.0, 3.5), (-0.5, 4.0),
        (-1.0, 4.0), (-1.0, 3.5), (-0.5, 3.0), (-1.0, 2.5), (-1.0, 2.0), (-0.5, 2.0), (0.0, 2.5), (0.5, 2.0),
    ]);
    let knob = || units(&[(0.5, 2.0), (1.0, 2.5), (1.0, 3.5), (0.5, 4.0), (-0.5, 4.0), (-1.0, 3.5), (-1.0, 2.5), (-0.5, 2.0)]);
    let stem = || vec![units(&[(0.0, 0.0), (0.0, 2.0)]), strand()];
    let dashed_stem = || vec![units(&[(0.0, 0.0), (0.0, 0.5)]), units(&[(0.0, 1.0), (0.0, 1.5)]), strand()];
    // An arrow's neck and the top of its shaft; the depth of a fold and that of a tab.
    let (n, s) = (r - 6.0 * u, t - 2.0 * u);
    let (f, d) = (2.0 * u, 4.0 * u / 3.0);

    match symbol {
        Symbol::Note => (
            vec![vec![(r - f, t), (-r, t), (-r, -t), (r, -t), (r, t - f)]],
            vec![vec![(r - f, t), (r - f, t - f), (r, t - f)]],
        ),
        Symbol::Tab => (
            vec![vec![(r, t), (3.0 * d - r, t), (3.0 * d - r, t + d), (-r, t + d), (-r, -t), (r, -t)]],
            vec![vec![(-r, t), (3.0 * d - r, t)]],
        ),
        Symbol::Folder => (
            vec![vec![(r, t), (r - u, t + d), (r - 8.0 * u, t + d), (r - 9.0 * u, t), (-r, t), (-r, -t), (r, -t)]],
            vec![],
        ),
        Symbol::Box3d => (
            vec![vec![(r, t), (d - r, t), (-r, t - d), (-r, -t), (r - d, -t), (r, d - t)]],
            vec![vec![(-r, t - d), (r - d, t - d), (r - d, -t)], vec![(r - d, t - d), (r, t)]],
        ),
        Symbol::Component => {
            let lug = |x: f64, y: f64| vec![(-r, y + d), (x - r, y + d), (x - r, y), (-r, y)];
            let (upper, lower) = (t - 2.0 * d, d - t);
            let outline = [vec![(r, t), (-r, t)], lug(-d, upper), lug(-d, lower), vec![(-r, -t), (r, -t)]];
            (vec![outline.concat()], vec![lug(d, upper), lug(d, lower)])
        }
        Symbol::Promoter => {
            let (x0, x1, y) = (-r / 2.0, r / 4.0, 6.0 * u);
            let arrow = vec![
                (x1, y), (x0, y), (x0, 0.0), (x0 + f, 0.0), (x0 + f, y - f), (x1, y - f),
                (x1, y - 3.0 * u), (x1 + 4.0 * u, y - u), (x1, y + u),
            ];
            (vec![arrow], vec![strand()])
        }
        Symbol::Cds => (vec![vec![(r - 4.0 * u, s), (-r, s), (-r, -s), (r - 4.0 * u, -s), (r, 0.0)]], vec![]),
        Symbol::Terminator => (
            vec![units(&[(1.0, 0.0), (1.0, 2.0), (3.0, 2.0), (3.0, 4.0), (-3.0, 4.0), (-3.0, 2.0), (-1.0, 2.0), (-1.0, 0.0)])],
            vec![strand()],
        ),
        Symbol::Utr => (
            vec![units(&[(3.0, 0.0), (3.0, 1.0), (1.0, 3.0), (-1.0, 3.0), (-3.0, 1.0), (-3.0, 0.0)])],
            vec![strand()],
        ),
        Symbol::PrimerSite => (
            vec![vec![(4.0 * u, u), (0.0, 5.0 * u), (0.0, 3.0 * u), (-r / 2.0, 3.0 * u), (-r / 2.0, u)]],
            vec![strand()],
        ),
        Symbol::RestrictionSite => {
            let (inner, outer) = (r / 4.0, r / 4.0 + f);
            let half = [(outer, u), (-inner, u), (-inner, 3.0 * u), (-outer, 3.0 * u)];
            (vec![[half, half.map(|(x, y)| (-x, -y))].concat()], strands(outer))
        }
        Symbol::FivePrimeOverhang | Symbol::ThreePrimeOverhang => {
            let end = 8.0 * u - r;
            let ends = vec![block(-r, 0.5 * u, end, 2.5 * u), block(4.0 * u - r, -2.5 * u, end, -0.5 * u)];
            (ends, vec![vec![(end, 0.0), (r, 0.0)]])
        }
        Symbol::NoOverhang => ([pair(-4.5 * u, -0.5 * u), pair(0.5 * u, 4.5 * u)].concat(), strands(4.5 * u)),
        Symbol::Assembly => (pair(-4.0 * u, 4.0 * u), strands(4.0 * u)),
        Symbol::Signature => {
            let stroke = |rise: f64| vec![(u - r, rise), (f - r, -rise)];
            (vec![block(-r, -s, r, s)], vec![stroke(u / 2.0), stroke(-u / 2.0), vec![(u - r, u - s), (r - u, u - s)]])
        }
        Symbol::Insulator => {
            let ring = units(&[(3.0, 3.0), (-3.0, 3.0), (-3.0, -3.0), (3.0, -3.0), (3.0, 3.0)]);
            (vec![block(-f, -f, f, f)], [vec![ring], strands(3.0 * u)].concat())
        }
        Symbol::RiboSite => (vec![cross()], dashed_stem()),
        Symbol::RnaStability => (vec![knob()], dashed_stem()),
        Symbol::ProteaseSite => (vec![cross()], stem()),
        Symbol::ProteinStability => (vec![knob()], stem()),
        Symbol::RightPromoter | Symbol::LeftPromoter => (
            vec![vec![(n, s), (-r, s), (-r, -t), (-n, -t), (-n, -s), (n, -s), (n, -t), (r, 0.0), (n, t)]],
            vec![],
        ),
        Symbol::RightArrow | Symbol::LeftArrow => (
            vec![vec![(n, s), (-r, s), (-r, -s), (n, -s), (n, -t), (r, 0.0), (n, t)]],
            vec![],
        ),
    }
}
