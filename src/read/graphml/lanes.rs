//! Swimlanes and tables: rows, and the columns within them, as clusters inside that of their group.

use rustc_hash::FxHashSet;

use super::Assembly;
use super::label::Label;
use super::look::{NodeLook, Stroke};
use crate::error::Error;
use crate::geometry::{Point, Rect};
use crate::graph::Attributes;

/// A row or a column.
#[derive(Debug, Clone)]
pub(super) struct Lane {
    pub id: String,
    /// From the top left corner of the table, with its header.
    pub rect: Rect,
    /// The lane that it is a part of, which comes before it.
    pub parent: Option<usize>,
    pub is_divided: bool,
    pub is_row: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Table {
    /// The rows and then the columns.
    pub lanes: Vec<Lane>,
    pub line: Option<String>,
}

impl NodeLook {
    /// The lanes that hold a member, outermost first. One that is alone and has no name is none.
    pub(super) fn lanes_around(&self, member: Option<&Self>) -> Vec<usize> {
        let centre = || Some((member?.frame?.center() - self.frame?.origin()).to_point());
        let (Some(table), Some(centre)) = (&self.table, centre()) else { return Vec::new() };
        let innermost = |is_row: bool| {
            let lanes = table.lanes.iter().enumerate().filter(|(_, lane)| lane.is_row == is_row);
            let is_alone = lanes.clone().count() == 1;
            let mut around =
                lanes.filter(|(_, lane)| !lane.is_divided && lane.rect.contains(centre));
            let found = around.find(|(_, lane)| !is_alone || self.name_of(lane).is_some());
            std::iter::successors(found.map(|found| found.0), |&lane| table.lanes[lane].parent)
        };
        let mut lanes: Vec<_> = innermost(false).chain(innermost(true)).collect();
        lanes.reverse();
        lanes
    }

    fn name_of(&self, lane: &Lane) -> Option<usize> {
        self.labels.iter().position(|label| label.lane.as_ref() == Some(&lane.id))
    }

    /// All its labels but the names of the lanes that become clusters.
    pub(super) fn labels_beside(&self, used: &FxHashSet<usize>) -> Vec<&Label> {
        let lanes = self.table.iter().flat_map(|table| table.lanes.iter().enumerate());
        let used = lanes.filter(|(index, _)| used.contains(index));
        let names: FxHashSet<_> = used.filter_map(|(_, lane)| self.name_of(lane)).collect();
        let labels = self.labels.iter().enumerate().filter(|(index, _)| !names.contains(index));
        labels.map(|(_, label)| label).collect()
    }
}

impl Assembly<'_, '_> {
    /// The subgraph for a member of `group` that lies in these lanes. It is made if it is new.
    pub(super) fn lane_subgraph(
        &mut self,
        group: usize,
        look: &NodeLook,
        lanes: &[usize],
    ) -> Result<usize, Error> {
        let mut subgraph = self.placed[group].subgraph;
        let (Some(table), Some(frame)) = (&look.table, look.frame) else { return Ok(subgraph) };
        let mut rect = frame.size().to_rect();
        let mut name = self.survey.members[group].id.to_owned();
        for &index in lanes {
            let lane = &table.lanes[index];
            rect = rect.intersect(lane.rect);
            name = format!("{name}_{}", crate::error::abridged(&lane.id, 40));
            if let Some(&known) = self.placed[group].lanes.get(&(subgraph, index)) {
                subgraph = known;
                continue;
            }
            // A column has a cluster in each row, and in the stored drawing its name shows once.
            let is_first = self.placed[group].named_lanes.insert(index);
            let title = look.name_of(lane).map(|name| {
                let label = look.labels[name].clone();
                let frame = label.frame.map(|frame| frame - (rect.origin() - Point::ZERO));
                Label { frame: frame.filter(|_| is_first), ..label }
            });
            let cell = NodeLook {
                frame: Some(rect + frame.origin().to_vec2()),
                stroke: Stroke { colour: table.line.clone(), ..Stroke::default() },
                ..NodeLook::default()
            };
            let mut own = Attributes::default();
            cell.dress_group(&mut own, &Vec::from_iter(&title));
            let inner = self.add_cluster(&name, subgraph, &own)?;
            self.placed[group].lanes.insert((subgraph, index), inner);
            subgraph = inner;
        }
        Ok(subgraph)
    }
}
