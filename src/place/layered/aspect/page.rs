//! The page, and what a drawing of some size costs on it.
//!
//! Costs are logarithms: 0.1 is worth as much as text that is a tenth larger.

use crate::geometry::Size;
use crate::model::options::Options;
use crate::place::layered::frame::Frame;

/// What it would cost if every edge ran against the flow.
pub(crate) const AGAINST_FLOW: f64 = 0.8;
/// A drawing whose shape is within this factor of the page's stays as it is.
const TOLERANCE: f64 = 1.1;
/// What it costs to overrun `size` at all.
const OVERRUN: f64 = 2.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Page {
    /// Its area is 1.
    shape: Size,
    /// A drawing gains nothing by needing less than this many times `shape`.
    least_scale: f64,
    /// What the drawing must fit into at its natural scale.
    cap: Option<Size>,
}

impl Page {
    pub(crate) fn of(options: &Options) -> Self {
        let (frame, side) = (Frame::new(options.flow), options.aspect.sqrt());
        Self {
            shape: frame.size(Size::new(side, side.recip())),
            least_scale: options.max_size.map_or(0.0, |size| size.width / side),
            cap: options.max_size.map(|size| frame.size(size)),
        }
    }

    /// The page for a part of a drawing that covers `area` in all.
    pub(crate) fn shared(self, area: f64) -> Self {
        Self { least_scale: self.least_scale.max(area.sqrt()), ..self }
    }

    /// A strip across the page, with this share of its height.
    pub(crate) fn strip(self, share: f64) -> Self {
        let Size { width, height } = self.shape;
        Self {
            shape: Size::new(width / share.sqrt(), height * share.sqrt()),
            least_scale: self.least_scale * share.sqrt(),
            cap: self.cap.map(|cap| Size::new(cap.width, cap.height * share)),
        }
    }

    /// A smaller cap to aim for, if a drawing was `promised` to fit and then did not.
    pub(crate) fn tightened(self, promised: Size, drawn: Size) -> Option<Self> {
        let by = 0.97 / self.overrun(drawn);
        (self.holds(promised) && !self.holds(drawn)).then(|| Self {
            least_scale: self.least_scale * by,
            cap: self.cap.map(|cap| cap * by),
            ..self
        })
    }

    /// By what factor a drawing is larger than the cap; 1 if it is not.
    fn overrun(self, size: Size) -> f64 {
        self.cap.map_or(1.0, |cap| times(cap, size).max(1.0))
    }

    pub(crate) fn holds(self, size: Size) -> bool {
        self.overrun(size) == 1.0
    }

    /// The least page that a drawing fits on.
    pub(crate) fn around(self, size: Size) -> Size {
        let page = self.shape * times(self.shape, size).max(self.least_scale);
        self.cap.map_or(page, |cap| page.min(cap * self.overrun(size)))
    }

    /// How far a drawing of this least `size` may spread: to the page's edge, and by the share
    /// `ease` in any case, as long as the cap allows.
    pub(crate) fn breadth(self, size: Size, ease: f64) -> f64 {
        let limit = self.cap.filter(|_| self.holds(size)).map_or(f64::INFINITY, |cap| cap.width);
        self.around(size).width.max(size.width * (1.0 + ease)).min(limit)
    }

    /// The width that goes with a height.
    pub(crate) fn width_for(self, height: f64) -> f64 {
        self.around(Size::new(0.0, height)).width
    }

    pub(crate) fn is_too_wide(self, size: Size) -> bool {
        size.width > self.width_for(size.height)
    }

    /// Whether there is no reason to rearrange a drawing.
    pub(crate) fn suits(self, size: Size) -> bool {
        let shape = size.width / self.shape.width / (size.height / self.shape.height);
        let shaped = (TOLERANCE.recip()..=TOLERANCE).contains(&shape);
        self.holds(size) && (shaped || times(self.shape, size) <= self.least_scale)
    }

    pub(crate) fn cost(self, size: Size) -> f64 {
        let overrun = if self.holds(size) { 0.0 } else { OVERRUN + libm::log(self.overrun(size)) };
        libm::log(times(self.shape, size).max(self.least_scale).max(1.0)) + overrun
    }
}

/// How many times as large as `unit` a box must be to hold `size`.
fn times(unit: Size, size: Size) -> f64 {
    (size.width / unit.width).max(size.height / unit.height)
}
