//! What subgraphs mean: clusters, rank sets and edge ordering.

use rustc_hash::FxHashMap;

use super::Resolver;
use crate::diagram::appearance::ClusterLook;
use crate::diagram::label::escapes::Names;
use crate::diagram::lookup::Lookup;
use crate::diagram::style::Filling;
use crate::diagram::{Colour, values};
use crate::error::{Error, abridged};
use crate::geometry::{Point, Rect, Side};
use crate::graph::{Graph, Subgraph};
use crate::limits;
use crate::model::options::{EdgeOrdering, Engine, Keep, Options};
use crate::model::structure::{Cluster, RankKind, RankSet, Title};
use crate::model::{ClusterId, NodeId, PerCluster, PerNode};
use crate::warnings::Warnings;

const DEFAULT_MARGIN: f64 = 8.0;

pub(super) const ORDERINGS: &[(&str, EdgeOrdering)] =
    &[("out", EdgeOrdering::Out), ("in", EdgeOrdering::In)];

const RANKS: &[(&str, RankKind)] = &[
    ("same", RankKind::Same),
    ("min", RankKind::Min),
    ("source", RankKind::Source),
    ("max", RankKind::Max),
    ("sink", RankKind::Sink),
];

pub(super) struct Nesting<'a> {
    /// The subgraph and the parent of each cluster.
    pub clusters: PerCluster<(usize, Option<ClusterId>)>,
    pub by_name: FxHashMap<&'a str, ClusterId>,
    /// The innermost cluster of each node.
    pub cluster_of: PerNode<Option<ClusterId>>,
    /// For each node, that of the outermost subgraph that has one.
    pub orderings: PerNode<Option<EdgeOrdering>>,
    pub rank_sets: Vec<RankSet>,
    /// The nodes that stand for the clusters of their names.
    pub stand_ins: FxHashMap<NodeId, ClusterId>,
    pub lost_claims: Vec<(usize, NodeId)>,
}

impl<'a> Nesting<'a> {
    pub(super) fn of(graph: &'a Graph, warnings: &mut Warnings) -> Self {
        let mut nesting = Self {
            clusters: PerCluster::new(),
            by_name: FxHashMap::default(),
            cluster_of: vec![None; graph.nodes.len()].into(),
            orderings: vec![None; graph.nodes.len()].into(),
            rank_sets: Vec::new(),
            stand_ins: FxHashMap::default(),
            lost_claims: Vec::new(),
        };
        let lookup =
            |index: usize| Lookup { graph, attributes: &graph.subgraphs[index].attributes };
        let ranks_clusters = lookup(0).is_on("newrank");
        let has_clusters = !matches!(lookup(0).text("clusterrank"), Some("none" | "global"));
        let mut innermost = vec![None; graph.subgraphs.len()];
        for (index, subgraph) in graph.subgraphs.iter().enumerate() {
            let of = lookup(index);
            if let Some(ordering) = of.keyword("ordering", ORDERINGS) {
                for node in members(subgraph) {
                    nesting.orderings[node].get_or_insert(ordering);
                }
            }
            let Some(parent) = subgraph.parent else {
                continue;
            };
            let is_cluster = has_clusters && is_cluster(graph, subgraph);
            let outer = innermost[parent];
            let own = is_cluster.then(|| nesting.add_cluster(graph, index, outer, warnings));
            innermost[index] = own.flatten().or(outer);
            let rank = of.keyword("rank", RANKS).filter(|_| !is_cluster || ranks_clusters);
            if let Some(kind) = rank.filter(|_| !subgraph.nodes.is_empty()) {
                let nodes = members(subgraph).collect();
                nesting.rank_sets.push(RankSet { kind, nodes, cluster: outer });
            }
        }
        nesting
    }

    /// A node that unrelated clusters claim stays in the first. A cluster without nodes is dropped.
    fn add_cluster(
        &mut self,
        graph: &'a Graph,
        index: usize,
        parent: Option<ClusterId>,
        warnings: &mut Warnings,
    ) -> Option<ClusterId> {
        let (subgraph, cluster) = (&graph.subgraphs[index], self.clusters.next_key());
        let mut kept = 0;
        for node in members(subgraph) {
            if self.cluster_of[node] == parent {
                self.cluster_of[node] = Some(cluster);
                kept += 1;
            } else {
                self.lost_claims.push((index, node));
            }
        }
        if kept < subgraph.nodes.len() {
            let name = abridged(name_of(subgraph), 60);
            warnings.add(format!(
                "{name} has nodes that are already in another cluster; they stay there"
            ));
        }
        (kept > 0).then(|| {
            self.clusters.push((index, parent));
            self.by_name.entry(name_of(subgraph)).or_insert(cluster);
            cluster
        })
    }

    /// Under `fdp` an edge may name a cluster. The node of that name becomes an unseen member of it.
    /// In a drawing that is kept, such a node is one without a position.
    pub(super) fn add_stand_ins(&mut self, graph: &Graph, options: &Options) {
        let stands_in = |&node: &usize| match options.keep {
            Keep::Nothing => options.engine == Engine::Force,
            _ => graph.nodes[node].attributes.text("pos").is_none(),
        };
        for (&name, &cluster) in &self.by_name {
            let node = graph.find_node(name).filter(stands_in).map(NodeId::from);
            // An edge that is written inside a cluster puts its ends there, which must not be left empty.
            let is_plain =
                |&node: &usize| !self.by_name.contains_key(&*graph.nodes[node].name.text);
            let keeps_a_node =
                |home: ClusterId| graph.subgraphs[self.clusters[home].0].nodes.iter().any(is_plain);
            let is_free = |node: &NodeId| self.cluster_of[*node].is_none_or(keeps_a_node);
            if let Some(node) = node.filter(is_free) {
                self.cluster_of[node] = Some(cluster);
                self.stand_ins.insert(node, cluster);
            }
        }
    }

    pub(super) fn holds(&self, cluster: ClusterId, node: NodeId) -> bool {
        std::iter::successors(self.cluster_of[node], |&inner| self.clusters[inner].1)
            .any(|outer| outer == cluster)
    }
}

/// Braces that merely group nodes do not inherit `cluster=true`.
pub(crate) fn is_cluster(graph: &Graph, subgraph: &Subgraph) -> bool {
    let of = Lookup { graph, attributes: &subgraph.attributes };
    values::starts_with_any_case(name_of(subgraph), "cluster")
        || of.is_on("cluster") && (subgraph.name.is_some() || of.own("cluster").is_some())
}

fn members(subgraph: &Subgraph) -> impl Iterator<Item = NodeId> {
    subgraph.nodes.iter().copied().map(NodeId::from)
}

fn name_of(subgraph: &Subgraph) -> &str {
    subgraph.name.as_ref().map_or("", |name| &name.text)
}

impl Resolver<'_> {
    pub(super) fn cluster(&mut self, id: ClusterId) -> Result<(Cluster, ClusterLook), Error> {
        let (subgraph, parent) = self.nesting.clusters[id];
        let written = &self.graph.subgraphs[subgraph];
        let of = self.lookup(&written.attributes);
        let names = Names { graph: name_of(written), ..Names::default() };
        let style = self.style(of);

        let mut pen = self.pen(of, style, &["pencolor", "color"])?;
        if of.text("peripheries").and_then(values::number) == Some(0.0) {
            pen.colour = Colour::TRANSPARENT;
        }
        let filling = if style.filled {
            let filling = self.filling(of, style, &["fillcolor", "color", "bgcolor"])?;
            filling.or(Some(Filling::Solid(Colour::LIGHT_GREY)))
        } else {
            self.filling(of, style, &["bgcolor"])?
        };
        let given = given_box(of)?;
        let (title, label, stored_reach) = match given.filter(|&rect| self.is_stored(written, rect))
        {
            Some(rect) => {
                let (label, reach) = self.stored_labels(of, names, rect.size())?;
                (None, Some(label), Some(reach))
            }
            None => {
                let (title, label) = self.title(of, names, Side::North)?.unzip();
                (title.map(|title| as_dot_turns(title, self.options)), label, None)
            }
        };
        let band_height = match (stored_reach.and(given), of.point("labeloffset")?) {
            (Some(rect), Some(centre)) => Some(rect.height() - 2.0 * centre.y),
            _ => title.map(|title| title.size.height * title.side.outward().y),
        };

        let cluster = Cluster {
            parent,
            title,
            margin: of.points("margin")?.unwrap_or(DEFAULT_MARGIN),
            visible: !style.invisible
                && (pen.colour.alpha > 0 && pen.width > 0.0 || filling.is_some()),
            sort_value: of.count("sortv", limits::NUMBER)?.unwrap_or(0),
            array: super::packing::array(of),
            given,
            given_title: of.point_in("lp", of.own("lp").unwrap_or_default())?,
            stored_reach,
        };
        let ranges = match of.text("layer") {
            Some(range) => vec![range],
            None if self.root.text("layers").is_none() => Vec::new(),
            None => members(written).map(|node| self.layer_of(node)).collect(),
        };
        let look = ClusterLook {
            subgraph,
            presence: self.presence(style, ranges)?,
            pen,
            filling,
            rounded: style.rounded,
            band: self.colour(of, &["bandcolor"]).zip(band_height),
            tags: self.tags(of, names, label.as_ref())?,
            label,
        };
        Ok((cluster, look))
    }

    /// Where the node that stands for a cluster goes in a drawing that is kept.
    pub(super) fn given_centre(&self, id: ClusterId) -> Result<Option<Point>, Error> {
        let written = &self.graph.subgraphs[self.nesting.clusters[id].0];
        Ok(given_box(self.lookup(&written.attributes))?.map(|rect| rect.center()))
    }

    /// Whether a cluster's offsets apply: nodes keep their positions, and those of its own lie in `rect`.
    fn is_stored(&self, subgraph: &Subgraph, rect: Rect) -> bool {
        let lies_inside = |&node: &usize| {
            let position = self.lookup(&self.graph.nodes[node].attributes).point("pos");
            matches!(position, Ok(Some(at)) if rect.inflate(1.0, 1.0).contains(at))
        };
        let stay = match self.options.keep {
            Keep::Nothing => false,
            Keep::Positions => self.options.overlap.is_none(),
            Keep::PositionsAndRoutes => true,
        };
        stay && subgraph.attributes.text("labeloffset").is_some()
            && subgraph.nodes.iter().all(lies_inside)
    }
}

/// `dot` mirrors a cluster's title with the drawing when edges run upwards or to the left.
fn as_dot_turns(title: Title, options: &Options) -> Title {
    match (options.engine, options.flow) {
        (Engine::Dot | Engine::LayeredAspect, Side::North) => {
            Title { side: title.side.opposite(), ..title }
        }
        (Engine::Dot | Engine::LayeredAspect, Side::West) => {
            Title { justify: -title.justify, ..title }
        }
        _ => title,
    }
}

/// The cluster's own `bb`, as opposed to one that it inherits.
fn given_box(of: Lookup) -> Result<Option<Rect>, Error> {
    let text = of.own("bb").unwrap_or_default();
    let far = of.point_in("bb", text.splitn(3, ',').nth(2).unwrap_or_default())?;
    Ok(of.point_in("bb", text)?.zip(far).map(|(near, far)| Rect::from_points(near, far)))
}
