//! From attribute strings to a diagram.

mod attached;
mod body;
mod cluster;
mod edge;
mod labels;
mod layers;
mod links;
mod node;
mod options;
mod packing;
mod page;
#[cfg(test)]
mod tests;
mod usage;

use std::hash::Hash;

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::appearance::{Appearance, Presence};
use super::font::TextStyle;
use super::image::Images;
use super::label::Ports;
use super::label::escapes::Names;
use super::lookup::Lookup;
use super::style::{Band, Filling, Style};
use super::{Diagram, Settings, colour, nets, ports};
use crate::diagram::{Colour, Dash, Pen};
use crate::error::Error;
use crate::graph::{Attributes, Graph};
use crate::limits;
use crate::model::NodeId;
use crate::model::options::{Engine, Keep, Options};
use crate::model::structure::Structure;
use crate::warnings::Warnings;
use cluster::Nesting;
use layers::Layers;
use usage::Usage;
#[cfg(feature = "cli")]
pub(crate) use {cluster::is_cluster, packing::parse_array};

pub(crate) fn resolve(
    graph: &Graph,
    settings: &Settings,
    warnings: &mut Warnings,
) -> Result<Diagram, Error> {
    let attributes = &graph.root().attributes;
    let root = Lookup { graph, attributes };
    let usage = Usage::for_graph(graph)?;
    let options = options::read(root, settings, warnings)?;
    let mut nesting = Nesting::of(graph, warnings);
    nesting.add_stand_ins(graph, &options);
    let mut resolver = Resolver {
        graph,
        root,
        options: &options,
        nesting: &nesting,
        safe: settings.safe,
        warnings,
        layers: Layers::of(root)?,
        images: Images::new(root.text("imagepath"), settings),
        typefaces: FxHashMap::default(),
        ports: FxHashMap::default(),
        words: Numbering::default(),
        edge_looks: Numbering::default(),
        arrow_looks: Numbering::default(),
        usage,
    };

    let (title, graph_look) = resolver.page()?;
    let (nodes, node_looks) = each(graph.nodes.len(), |node| resolver.node(node))?;
    let (mut edges, edge_looks) = each(graph.edges.len(), |edge| resolver.edge(edge))?;
    let (clusters, cluster_looks) = each(nesting.clusters.len(), |id| resolver.cluster(id))?;
    for end in edges.iter_mut().flat_map(|edge| [&mut edge.tail, &mut edge.head]) {
        end.candidates = ports::candidates(&nodes[end.node], end.port).into();
    }
    nets::assign(&mut edges, &nodes, &options);
    Ok(Diagram {
        structure: Structure {
            nodes,
            edges,
            clusters,
            rank_sets: nesting.rank_sets,
            title,
            options,
        },
        appearance: Appearance {
            graph: graph_look,
            nodes: node_looks,
            edges: edge_looks,
            clusters: cluster_looks,
            lost_claims: nesting.lost_claims,
            stand_ins: (nesting.stand_ins.iter())
                .map(|(&node, &cluster)| (node, nesting.clusters[cluster].0))
                .collect(),
        },
    })
}

/// The structure and the appearance of all objects of a kind.
type Halves<I, A, B> = (TiVec<I, A>, TiVec<I, B>);

fn each<I: From<usize>, A, B>(
    count: usize,
    mut resolve: impl FnMut(I) -> Result<(A, B), Error>,
) -> Result<Halves<I, A, B>, Error> {
    let mut both = (TiVec::with_capacity(count), TiVec::with_capacity(count));
    for index in 0..count {
        both.extend([resolve(I::from(index))?]);
    }
    Ok(both)
}

/// What the objects of one graph share while they are resolved.
struct Resolver<'a> {
    graph: &'a Graph,
    root: Lookup<'a>,
    options: &'a Options,
    nesting: &'a Nesting<'a>,
    safe: bool,
    warnings: &'a mut Warnings,
    layers: Layers<'a>,
    images: Images,
    typefaces: FxHashMap<String, TextStyle>,
    ports: FxHashMap<NodeId, Ports>,
    /// For `group`, `samehead` and `sametail`.
    words: Numbering<(&'static str, &'a str)>,
    edge_looks: Numbering<edge::LineKey<'a>>,
    arrow_looks: Numbering<edge::ArrowKey>,
    usage: Usage,
}

impl<'a> Resolver<'a> {
    fn lookup(&self, attributes: &'a Attributes) -> Lookup<'a> {
        Lookup { attributes, ..self.root }
    }

    /// Nodes are tiles then, and there are no edges.
    fn is_treemap(&self) -> bool {
        self.options.engine == Engine::Treemap && self.options.keep == Keep::Nothing
    }

    fn names(&self) -> Names<'a> {
        Names { graph: self.graph.name().unwrap_or_default(), ..Names::default() }
    }

    fn style(&mut self, of: Lookup) -> Style {
        of.text("style").map_or_else(Style::default, |text| Style::parse(text, self.warnings))
    }

    /// The colour in the first of these attributes that is set.
    fn colour(&mut self, of: Lookup, names: &[&str]) -> Option<Colour> {
        Some(colour::single(of.first(names)?, of.text("colorscheme"), self.warnings))
    }

    fn pen(&mut self, of: Lookup, style: Style, colours: &[&str]) -> Result<Pen, Error> {
        let styled = of.within("style", style.width.unwrap_or(1.0), limits::LENGTH)?;
        Ok(Pen {
            colour: self.colour(of, colours).unwrap_or(Colour::BLACK),
            width: of.points("penwidth")?.unwrap_or(styled.max(0.0)),
            dash: style.dash.unwrap_or(Dash::Solid),
        })
    }

    fn bands(&mut self, of: Lookup, list: Option<&str>) -> Result<Vec<Band>, Error> {
        let Some(list) = list else {
            return Ok(Vec::new());
        };
        self.usage.spend_pieces(list.matches(':').count())?;
        Ok(colour::list(list, of.text("colorscheme"), self.warnings))
    }

    /// Where an object shows whose `layer` is the union of these ranges.
    fn presence<'b>(
        &mut self,
        style: Style,
        ranges: impl IntoIterator<Item = &'b str>,
    ) -> Result<Presence, Error> {
        let presence =
            if style.invisible { Presence::Hidden } else { self.layers.presence(ranges) };
        if let Presence::InLayers(layers) = &presence {
            self.usage.spend_pieces(layers.len())?;
        }
        Ok(presence)
    }

    /// The layers of a node.
    fn layer_of(&self, node: NodeId) -> &'a str {
        self.graph.nodes[node.index()].attributes.text("layer").unwrap_or("all")
    }

    /// The filling from the first of these attributes that is set.
    fn filling(
        &mut self,
        of: Lookup,
        style: Style,
        names: &[&str],
    ) -> Result<Option<Filling>, Error> {
        let bands = self.bands(of, of.first(names))?;
        let angle = of.signed("gradientangle", limits::NUMBER)?;
        Ok(style.filling(&bands, angle.unwrap_or(0.0)))
    }
}

/// Gives equal keys equal numbers, counting from 0.
struct Numbering<K>(FxHashMap<K, usize>);

impl<K> Default for Numbering<K> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Hash + Eq> Numbering<K> {
    fn of(&mut self, key: K) -> usize {
        let next = self.0.len();
        *self.0.entry(key).or_insert(next)
    }
}
