//! Eases the curves that were fitted into corridors, and spreads their ends.
//!
//! A rounded corner stays on the inner side of its polyline, where the obstacle is, so it is tight
//! even if there is room on the outer side. Here each curve becomes an elastic [`strand`], which
//! takes the shape of least bending between the [`walls`] and its neighbours ([`relax`]). Ends
//! that crowd at a node move apart ([`ends`]), and the fewest [`beziers`] that follow the strand
//! replace the route. A curve that cannot be eased, or for which no work is left, keeps its fit.
//!
//! The constants of this directory were tuned on diagrams from documentation and the callers' files.

mod beziers;
mod ends;
mod energy;
mod labels;
mod line;
mod neighbours;
mod relax;
mod strand;
#[cfg(test)]
mod tests;
mod walls;

use rustc_hash::FxHashMap;

use self::line::Line;
use self::strand::Strand;
use self::walls::{Wall, WallKind};
use crate::geometry::Rect;
use crate::model::structure::Structure;
use crate::model::{Guide, Label, LabelRole, PerEdge, Route, Routing};
use crate::solve::Budget;
use crate::sort::SortByNumber;

/// In a drawing with more edges, or longer ones in all, single curves no longer catch the eye.
const MOST_EDGES: usize = 1_000;
const MOST_INK: f64 = 200_000.0;
/// The sharpest strands are relaxed, up to this length in all. It falls to 0 at `MOST_INK`.
const MOST_LENGTH: f64 = 40_000.0;
/// Comparisons of a strand's point with a neighbour or a wall: a flat sum, and a figure for each strand.
const WORK: (f64, f64) = (200_000.0, 500.0);
/// A strand moves in steps, since what lies beside it changes on the way.
const ROUNDS: usize = 6;
/// A curve that nowhere bends more tightly than this radius is left as it was fitted.
const GENTLE_RADIUS: f64 = 80.0;
/// A strand that bends more tightly gets a second chance once the ends are spread.
const TIGHT_RADIUS: f64 = 45.0;
/// The gentle radius for parallel edges up to this length, whose even fan should stay.
const FAN_RADIUS: f64 = 25.0;
const LONGEST_FAN: f64 = 130.0;
/// A strand that has moved less than this has come to rest.
const AT_REST: f64 = 2.5;
/// In a drawing with fewer edges each curve shows more, and time does not matter: so
/// `GENTLE_RADIUS` grows and `AT_REST` shrinks, by up to this factor.
const FEW_EDGES: f64 = 100.0;
const MOST_CARE: f64 = 4.0;

/// How far around its first course a strand looks for what may get in its way.
const OUTLOOK: f64 = 45.0;

pub(super) fn ease(structure: &Structure, guides: &PerEdge<Guide>, routing: &mut Routing) {
    let ends = routing
        .routes
        .iter()
        .flatten()
        .filter_map(|route| route.points.first().zip(route.points.last()));
    let ink: f64 = ends.map(|(first, last)| first.distance(*last)).sum();
    if structure.edges.len() > MOST_EDGES || ink > MOST_INK {
        return;
    }
    let mut field = Field::new(structure, guides, routing);
    ends::join_arrowheads(&mut field);
    let care = (FEW_EDGES / field.strands.len().max(1) as f64).clamp(1.0, MOST_CARE);
    let mut bent =
        field.strained(structure, GENTLE_RADIUS * care, MOST_LENGTH * (1.0 - ink / MOST_INK));
    // The longer edge is mostly the outer one, which must make way first.
    bent.sort_by_number(|&index| -field.strands[index].length());
    let mut budget = Budget::linear(WORK.0, WORK.1, field.strands.len());
    let mut moving = bent.clone();
    for round in 0..ROUNDS {
        if round == ROUNDS / 2 {
            ends::spread(&mut field);
            // Those that came to rest in a tight bend may have more room by now.
            let is_tight = |index: &usize| field.strands[*index].sharpness() > 1.0 / TIGHT_RADIUS;
            moving = bent
                .iter()
                .copied()
                .filter(|index| is_tight(index) || moving.contains(index))
                .collect();
        }
        moving.retain(|&index| {
            !budget.is_spent() && relax::relax(&mut field, index, &mut budget) > AT_REST / care
        });
    }
    ends::spread(&mut field);
    field.hand_over(routing);
}

/// All visible edges, and what they must keep clear of. They are too few to be worth an index.
struct Field<'a> {
    strands: Vec<Strand<'a>>,
    walls: Vec<Wall<'a>>,
    /// What curves and labels must stay in.
    extent: Rect,
    /// For each strand, once it has been asked for.
    surroundings: Vec<Option<Surroundings>>,
}

#[derive(Default)]
struct Surroundings {
    strands: Vec<usize>,
    /// Without those that the strand passes through by right, such as its cluster's border.
    walls: Vec<usize>,
}

impl<'a> Field<'a> {
    fn new(structure: &'a Structure, guides: &PerEdge<Guide>, routing: &Routing) -> Self {
        let overhang = |guide: &Guide| {
            if let Guide::Corridor(corridor) = guide { corridor.overhang } else { 0.0 }
        };
        let overhang = guides.iter().map(overhang).fold(0.0, f64::max);
        let extent = routing.extent(structure).inflate(overhang, overhang);
        let visible = structure.edges.keys().filter(|&edge| structure.edges[edge].visible);
        let strands = visible.filter_map(|edge| {
            let route = routing.routes[edge].as_ref().filter(|route| route.points.len() >= 4)?;
            let may_move =
                matches!(&guides[edge], Guide::Corridor(corridor) if !corridor.is_shared);
            Some(Strand::new(structure, &routing.boxes, edge, route, may_move, extent))
        });
        let strands: Vec<Strand> = strands.collect();
        let surroundings = strands.iter().map(|_| None).collect();
        Self { strands, walls: Wall::all(structure, &routing.boxes), extent, surroundings }
    }

    /// The strands that are worth relaxing: they bend tightly, or run through a text.
    fn strained(&self, structure: &Structure, gentle_radius: f64, most_length: f64) -> Vec<usize> {
        let texts: Vec<&Wall> = self.walls.iter().filter(|wall| wall.is_text()).collect();
        let strikes = |strand: &Strand| {
            let mut hit = texts.iter().filter(|wall| wall.is_hit(&strand.line));
            hit.any(|wall| !wall.belongs_to(strand) && wall.bars(strand))
        };
        let mut between = FxHashMap::<_, usize>::default();
        self.strands.iter().for_each(|strand| *between.entry(strand.nodes()).or_default() += 1);
        let is_strained = |&index: &usize| {
            let strand = &self.strands[index];
            let is_fanned = between[&strand.nodes()] > 1
                && strand.length() < LONGEST_FAN
                && strand.ends.iter().all(|end| end.heading().is_none())
                && structure.edges[strand.edge].label.is_none();
            let radius = if is_fanned { FAN_RADIUS } else { gentle_radius };
            strand.is_pliable
                && (strand.has_stub() || strand.sharpness() > 1.0 / radius || strikes(strand))
        };
        let mut strained: Vec<(usize, f64)> = (0..self.strands.len())
            .filter(is_strained)
            .map(|index| (index, self.strands[index].sharpness()))
            .collect();
        strained.sort_by_number(|&(_, sharpness)| -sharpness);
        let mut left = most_length;
        let affordable = |&index: &usize| {
            left -= self.strands[index].length();
            left > 0.0
        };
        strained.into_iter().map(|(index, _)| index).take_while(affordable).collect()
    }

    /// Finds a strand's surroundings. It must be called before the strand first moves.
    fn survey(&mut self, own: usize) {
        if self.surroundings[own].is_some() {
            return;
        }
        let strand = &self.strands[own];
        let is_near =
            |other: usize| other != own && strand.line.is_near(&self.strands[other].line, OUTLOOK);
        let bars = |wall: &Wall| {
            strand.line.may_touch(wall.rect.inflate(OUTLOOK, OUTLOOK)) && wall.bars(strand)
        };
        self.surroundings[own] = Some(Surroundings {
            strands: (0..self.strands.len()).filter(|&other| is_near(other)).collect(),
            walls: (0..self.walls.len()).filter(|&wall| bars(&self.walls[wall])).collect(),
        });
    }

    /// Takes strands out of one's surroundings.
    fn overlook(&mut self, own: usize, others: &[usize]) {
        if let Some(around) = &mut self.surroundings[own] {
            around.strands.retain(|other| others.binary_search(other).is_err());
        }
    }

    fn around(&self, own: usize) -> &Surroundings {
        static NOTHING: Surroundings = Surroundings { strands: Vec::new(), walls: Vec::new() };
        self.surroundings[own].as_ref().unwrap_or(&NOTHING)
    }

    /// Whether a strand would keep out of the walls around it if it took this course.
    /// Its own label and nodes do not count, nor a text that it strikes already.
    fn is_free(&self, own: usize, course: &Line) -> bool {
        let walls = self.around(own).walls.iter().map(|&wall| &self.walls[wall]);
        let strand = &self.strands[own];
        let mut hit = walls.filter(|wall| !wall.belongs_to(strand) && wall.is_hit(course));
        hit.all(|wall| wall.is_text() && wall.is_hit(&strand.line))
    }

    /// Whether a strand's last course hits a node or a border that its `fit` does not. Its
    /// surroundings can lack one: it may have moved beyond them, or its legs may have cut a corner.
    fn hits_anew(&self, strand: &Strand, course: &Line, fit: &Route) -> bool {
        let mut hit = self.walls.iter().filter(|wall| wall.is_hit(course));
        hit.any(|wall| !wall.is_text() && !wall.belongs_to(strand) && !wall.is_hit(&Line::of(fit)))
    }

    fn hand_over(self, routing: &mut Routing) {
        for (index, strand) in self.strands.iter().enumerate().filter(|(_, s)| s.has_moved) {
            let routes = [beziers::LOOSE, beziers::CLOSE].into_iter().map(|by| strand.route(by));
            let Some(fit) = &routing.routes[strand.edge] else { continue };
            let is_free = |route: &Route| {
                let course = Line::of(route);
                self.is_free(index, &course) && !self.hits_anew(strand, &course, fit)
            };
            let Some(route) = routes.into_iter().find(is_free) else { continue };
            routing.routes[strand.edge] = Some(route);
            for wall in self.around(index).walls.iter().map(|&wall| &self.walls[wall]) {
                if wall.kind == WallKind::Label(strand.edge) {
                    let label = Label::Edge(strand.edge, LabelRole::Middle);
                    routing.boxes.labels.set(label, wall.rect.center());
                }
            }
        }
    }
}
