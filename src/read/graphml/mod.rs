//! GraphML, in the dialects that real tools write, as the DOT graph that shows the same.
//!
//! `docs/graphml.md` says what becomes of what.

mod edges;
mod keys;
mod label;
mod lanes;
mod look;
mod losses;
mod marks;
mod naming;
pub(crate) mod native;
mod nodes;
mod pictures;
mod plain;
mod rich_text;
mod survey;
mod symbols;
mod trace;
mod xml;
mod yed;
mod yed_live;

use std::sync::Arc;

use super::builder::{Budget, Builder};
use super::{Overrides, attributes_of};
use crate::error::{Error, Source, abridged};
use crate::graph::data::{Data, Datum, Domain, FileData, GroupData, as_attributes};
use crate::graph::{Attributes, Graph, Value};
use crate::limits;
use crate::warnings::Warnings;
use keys::{Content, Keys};
use losses::{Loss, Losses};
use native::Outline;
use nodes::Placed;
use pictures::Pictures;
use plain::{Facts, Projection, Units};
use survey::Survey;
use xml::{Document, Element};
pub(crate) use yed::ARROWS as YED_ARROWS;
use yed::{Resources, Yed};
use yed_live::Shared;

pub(super) fn read(
    graphs: &mut Vec<Graph>,
    source: &Arc<Source>,
    overrides: &Overrides,
    warnings: &mut Warnings,
) -> Result<(), Error> {
    let document = Document::parse(source, warnings)?;
    let mut budget = Budget::default();
    for root in document.roots() {
        let mut file = File::new(&document, root, overrides)?;
        for element in root.children_named("graph") {
            let survey = Survey::of(element, warnings)?;
            let builder = Builder::new(Graph::empty(survey.directed), source, &mut budget);
            let graph = (limits::GRAPHS.check(graphs.len() + 1))
                .and_then(|()| Assembly::new(&mut file, &survey, builder).run(element));
            graphs.push(graph.map_err(|error| element.blame(error))?);
        }
        file.losses.report(warnings);
    }
    Ok(())
}

/// What the graphs of one `<graphml>` element share.
struct File<'a> {
    keys: Keys<'a>,
    data: Vec<Datum>,
    shared: Shared<'a>,
    resources: Resources<'a>,
    pictures: Pictures,
    losses: Losses,
    /// Whether yEd's graphics are written back. Those that we made are made anew.
    keeps_graphics: bool,
    kept: Arc<FileData>,
    /// Only a file that we wrote has one.
    outline: Option<Outline<'a>>,
    /// By [`Domain`]: the defaults of the keys, under those from outside the file.
    defaults: [Attributes; 3],
    overrides: [Attributes; 3],
}

impl<'a> File<'a> {
    fn new(document: &Document, root: Element<'a>, overrides: &Overrides) -> Result<Self, Error> {
        if root.name() != "graphml" {
            let cause =
                format!("the XML starts with <{}>, not <graphml>", abridged(root.name(), 40));
            return Err(root
                .error("", &cause)
                .with_hint("only DOT and GraphML can be read; export the graph as GraphML"));
        }
        let graphs = root.children_named("graph").take(2).count();
        if graphs == 0 {
            return Err(root.error("", "<graphml> holds no <graph>"));
        }
        let mut keys = Keys::of(root)?;
        let content = keys.content(root, Domain::Graph)?;
        let overrides =
            [&overrides.graph, &overrides.node, &overrides.edge].map(|pairs| attributes_of(pairs));
        let outline =
            content.markup(native::OUTLINE).filter(|_| graphs == 1).and_then(Outline::new);
        let keeps_graphics = outline.as_ref().is_none_or(Outline::has_authors_graphics);
        let resources = yed::resources(&content);
        let kept = content.markup("resources").filter(|_| keeps_graphics && !resources.is_empty());
        Ok(Self {
            shared: Shared::of(&content),
            resources,
            pictures: Pictures::default(),
            losses: Losses::default(),
            keeps_graphics,
            kept: Arc::new(FileData {
                namespaces: document.namespaces.clone(),
                resources: kept.map(Element::written),
                keys: keys.meanings(),
            }),
            outline,
            data: content.data,
            defaults: [0, 1, 2].map(|domain| {
                let mut defaults = as_attributes(&keys.defaults[domain]);
                defaults.set_all(&overrides[domain]);
                defaults
            }),
            overrides,
            keys,
        })
    }

    fn yed(&self) -> Yed<'a, '_> {
        Yed { resources: &self.resources, pictures: &self.pictures, losses: &self.losses }
    }

    /// yEd's graphics under this name, to be written back.
    fn graphics(&self, content: &Content, name: &str) -> Option<Arc<str>> {
        let is_yeds = |data: &Element| data.children().next().is_some();
        content
            .markup(name)
            .filter(|data| self.keeps_graphics && is_yeds(data))
            .map(Element::written)
    }

    fn facts<'c>(&'c self, content: &'c Content, domain: Domain) -> Facts<'c> {
        Facts { own: &content.data, defaults: &self.keys.defaults[domain as usize] }
    }

    /// The attributes that an element states in so many words, and the label that its data implies.
    fn attributes(&self, element: Element, content: &Content, domain: Domain) -> Attributes {
        let mut attributes = self.defaults[domain as usize].heir();
        attributes.set_all(&as_attributes(&content.data));
        let facts = self.facts(content, domain);
        let label = if self.outline.is_some() {
            let label = content.markup(native::LABEL).map(Element::text);
            label.filter(|&label| Some(label) != element.attribute("id") || domain != Domain::Node)
        } else {
            facts.set_link(&mut attributes);
            let names: &[&str] = match domain {
                Domain::Graph => &["label"],
                Domain::Node => &plain::NODE_LABELS,
                Domain::Edge => &plain::EDGE_LABELS,
            };
            let imposed = self.overrides[domain as usize].get("label").is_some();
            let inline = || ["label", "name"].into_iter().find_map(|name| element.attribute(name));
            facts.first(names).or_else(inline).filter(|_| !imposed)
        };
        if let Some(label) = label {
            attributes.set("label", Value::literal(label));
        }
        attributes.set_all(&content.attributes);
        attributes
    }
}

/// One graph under construction.
struct Assembly<'a, 'b> {
    file: &'b mut File<'a>,
    survey: &'b Survey<'a>,
    builder: Builder<'b>,
    data: Data,
    /// For each member of the survey.
    placed: Vec<Placed>,
    /// How the coordinates in ordinary data become points, if there are any.
    projection: Option<(Projection, Units)>,
}

impl<'a, 'b> Assembly<'a, 'b> {
    fn new(file: &'b mut File<'a>, survey: &'b Survey<'a>, builder: Builder<'b>) -> Self {
        Self {
            data: Data {
                defaults: file.keys.defaults.clone(),
                file: file.kept.clone(),
                is_ours: file.outline.is_some(),
                hidden_edges: survey.hidden_links.iter().map(|link| link.written()).collect(),
                ..Data::default()
            },
            file,
            survey,
            builder,
            placed: Vec::new(),
            projection: None,
        }
    }

    fn run(mut self, element: Element<'a>) -> Result<Graph, Error> {
        let map = self.describe_graph(element)?;
        self.add_members(map)?;
        self.add_links()?;
        (0..self.survey.hidden_nodes).for_each(|_| self.file.losses.add(Loss::HiddenNode));
        if let Some(outline) = &self.file.outline {
            outline.enrol(&mut self.builder)?;
        }
        let mut graph = self.builder.finish()?;
        graph.data = Some(Arc::new(self.data));
        Ok(graph)
    }

    /// Sets the graph's own name and attributes, and tells the units of its map if it is one.
    fn describe_graph(&mut self, element: Element<'a>) -> Result<Option<Units>, Error> {
        let mut content = self.file.keys.content(element, Domain::Graph)?;
        content.data.extend(self.file.data.iter().cloned());
        let mut attributes = self.file.attributes(element, &content, Domain::Graph);
        attributes.set_all(&self.file.overrides[Domain::Graph as usize]);
        self.builder.budget.spend_copies(&attributes)?;
        let map = self.file.facts(&content, Domain::Graph).text("crs").map(Units::of_map);
        let graph = &mut self.builder.graph;
        graph.strict = self.file.outline.as_ref().is_some_and(Outline::is_strict);
        graph.subgraphs[0].attributes = attributes;
        graph.subgraphs[0].name = match &self.file.outline {
            Some(outline) => outline.name(),
            None => element.attribute("id").map(|id| element.value(id)),
        };
        self.data.subgraphs.push(GroupData { data: content.data, ..GroupData::default() });
        Ok(map)
    }

    /// Counts something that GraphML output cannot give back as it was.
    fn rewrite(&mut self, kind: &'static str) {
        *self.data.rewritten.entry(kind).or_default() += 1;
    }

    /// Leaves out the coordinates that became `pos`, unless they are places on a map.
    fn data_to_keep(&self, mut data: Vec<Datum>) -> Vec<Datum> {
        if self.projection.is_some_and(|(_, units)| !units.is_map()) {
            data.retain(|datum| !plain::GEOMETRY.contains(&&*datum.key.name));
        }
        data
    }
}

/// A number that can be drawn with. igraph writes `NaN` for a missing one.
fn number(text: &str) -> Option<f64> {
    const LONGEST: usize = 100;
    let number: f64 = Some(text).filter(|text| text.len() < LONGEST)?.trim().parse().ok()?;
    (number.abs() < 1e100).then_some(number)
}
