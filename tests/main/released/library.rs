//! Every public item. The types are spelt out, so that a changed signature does not compile.

#![allow(clippy::type_complexity)]

use std::fmt::Debug;
use std::hash::Hash;
use std::io::{self, Write};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use orthodot::{
    AttributesMut, Bounds, Document, Drawing, EdgeRef, Engine, Error, ErrorKind, Format, Graph,
    Keep, NodeRef, Options, PlacedCluster, PlacedEdge, PlacedNode, Position, Reader, SubgraphRef,
};

use super::{ENGINES, FORMATS};

macro_rules! implement {
    ($($type:ty),+: $($bounds:tt)+) => {{
        fn holds<T: Debug + Send + Sync + Unpin + RefUnwindSafe + $($bounds)+>() {}
        $(holds::<$type>();)+
    }};
}

/// The compiler is the judge of this.
#[expect(dead_code)]
fn traits_and_signatures<'a, T: ToString, W: Write>(_: &'a ()) {
    implement!(AttributesMut: Sized);
    implement!(Document, Drawing: UnwindSafe + 'static);
    implement!(Graph: Clone + UnwindSafe + FromStr<Err = Error> + 'static);
    implement!(Error: Clone + UnwindSafe + std::error::Error + 'static);
    implement!(Options, Reader: Clone + Default + UnwindSafe + 'static);
    implement!(PlacedNode, PlacedEdge, PlacedCluster: Clone + UnwindSafe);
    implement!(NodeRef, EdgeRef, SubgraphRef: Copy + UnwindSafe);
    implement!(Position, Bounds: Copy + PartialEq + UnwindSafe);
    implement!(Engine, Keep: Copy + Eq + Default + UnwindSafe);
    implement!(ErrorKind: Copy + Eq + UnwindSafe);
    implement!(Format: Copy + Eq + Hash + UnwindSafe);

    let _: [fn() -> Graph; 2] = [Graph::directed, Graph::undirected];
    let _: fn(&Graph) -> Option<&str> = Graph::name;
    let _: fn(&Graph) -> bool = Graph::is_directed;
    let _: fn(&'a Graph, &str) -> Option<&'a str> = Graph::attribute;
    let _: fn(&'a Graph, &str) -> Option<NodeRef<'a>> = Graph::node;
    let _: fn(&mut Graph) -> AttributesMut = Graph::attributes_mut;
    let _: fn(&'a mut Graph, &str) -> AttributesMut<'a> = Graph::add_node;
    let _: fn(&'a mut Graph, &str, &str) -> AttributesMut<'a> = Graph::add_edge;
    let _: fn(&'a mut Graph, &[&str], Vec<String>) -> AttributesMut<'a> = Graph::add_subgraph;
    let _: fn(&mut Graph, usize) -> Option<AttributesMut> = Graph::edge_mut;
    let _: fn(&mut Graph, &Graph) -> usize = Graph::use_sketch;
    let _: fn(&Graph) -> String = Graph::to_dot;
    let _: fn(&Graph) -> Vec<String> = Graph::spelling_hints;
    let _: fn(&Graph, Format, W) -> io::Result<()> = Graph::write;
    let _: [fn(AttributesMut<'a>, &str, T) -> AttributesMut<'a>; 3] =
        [AttributesMut::set, AttributesMut::set_text, AttributesMut::set_html];

    let _: fn(NodeRef<'a>) -> &'a str = NodeRef::name;
    let _: fn(NodeRef<'a>, &str) -> Option<&'a str> = NodeRef::attribute;
    let _: [fn(EdgeRef<'a>) -> NodeRef<'a>; 2] = [EdgeRef::tail, EdgeRef::head];
    let _: fn(EdgeRef<'a>, &str) -> Option<&'a str> = EdgeRef::attribute;
    let _: fn(SubgraphRef<'a>) -> Option<&'a str> = SubgraphRef::name;
    let _: fn(SubgraphRef<'a>, &str) -> Option<&'a str> = SubgraphRef::attribute;

    const _: usize = Reader::MAX_INPUT_BYTES;
    let _: fn() -> Reader = Reader::new;
    let _: [fn(Reader, &str, T) -> Reader; 3] =
        [Reader::graph_attribute, Reader::node_attribute, Reader::edge_attribute];
    let _: fn(&Reader, &str, &[u8]) -> Document = Reader::read;
    let _: fn(Document) -> Result<Vec<Graph>, Error> = Document::into_result;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: [fn(&Error) -> Option<usize>; 2] = [Error::line, Error::column];
    let _ = [ErrorKind::Syntax, ErrorKind::Value, ErrorKind::Limit, ErrorKind::Output];

    let _: fn() -> Options = Options::new;
    let _: fn(Options, Engine) -> Options = Options::engine;
    let _: fn(Options, Keep) -> Options = Options::keep;
    let _: [fn(Options, bool) -> Options; 3] =
        [Options::straight_edges, Options::safe, Options::y_downwards];
    let _ = [Keep::Nothing, Keep::Positions, Keep::PositionsAndRoutes];
    let _: fn(&str) -> Option<Engine> = Engine::from_name;
    let _: fn(&str) -> Option<Format> = Format::from_name;
    let _: fn(Format) -> bool = Format::needs_layout;

    let _: fn(Graph, &Options) -> Result<Drawing, Error> = Drawing::new;
    let _: fn(&Drawing) -> &Graph = Drawing::graph;
    let _: fn(&Drawing) -> &[String] = Drawing::warnings;
    let _: fn(&Drawing) -> String = Drawing::to_svg;
    let _: fn(&Drawing, Format, W) -> io::Result<Vec<String>> = Drawing::write;
    let _: fn(&Drawing) -> Bounds = Drawing::bounds;

    let _: fn(Document) -> (Vec<Graph>, Vec<String>, Option<Error>) =
        |it| (it.graphs, it.warnings, it.error);
    let _: fn(Position) -> [f64; 2] = |it| [it.x, it.y];
    let _: fn(Bounds) -> (Position, f64, f64) = |it| (it.center, it.width, it.height);
    let _: fn(PlacedNode<'a>) -> (&'a str, Bounds) = |it| (it.name, it.bounds);
    let _: fn(PlacedCluster<'a>) -> (Option<&'a str>, Bounds) = |it| (it.name, it.bounds);
    let _: fn(PlacedEdge<'a>) -> ([&'a str; 2], Vec<Position>, [Option<Position>; 3]) =
        |it| ([it.tail, it.head], it.curve, [it.tail_tip, it.head_tip, it.label]);
}

fn count<T>(items: impl ExactSizeIterator<Item = T> + Send + Sync) -> usize {
    items.len()
}

fn pairs<'a>(items: impl Iterator<Item = (&'a str, &'a str)> + Send + Sync) -> String {
    items.map(|(name, value)| format!("{name}={value};")).collect()
}

#[test]
fn a_graph_is_built_walked_and_drawn() {
    let mut source = petgraph::graph::DiGraph::new();
    let (one, two) = (source.add_node("one"), source.add_node("two"));
    source.add_edge(one, two, 7);
    let mut graph = Graph::from_petgraph(
        &source,
        |name, node| node.set_text("label", name),
        |weight, edge| edge.set("label", weight),
    );
    graph.add_subgraph(&["cluster_a", "inner"], ["1"]).set("color", "red");
    graph.attributes_mut().set("ranksep", 1);

    assert_eq!((count::<NodeRef>(graph.nodes()), count::<EdgeRef>(graph.edges())), (2, 1));
    assert_eq!(count::<SubgraphRef>(graph.subgraphs()), 1);
    let outer = graph.subgraphs().next().unwrap();
    assert_eq!((count::<NodeRef>(outer.nodes()), count::<SubgraphRef>(outer.subgraphs())), (1, 1));
    assert_eq!(pairs(graph.attributes()), "ranksep=1;");
    assert_eq!(pairs(graph.node("1").unwrap().attributes()), "label=two;");
    assert_eq!(pairs(graph.edges().next().unwrap().attributes()), "label=7;");
    assert_eq!(pairs(outer.subgraphs().next().unwrap().attributes()), "color=red;");

    let drawing = Drawing::new(graph, &Options::new()).unwrap();
    assert_eq!(count::<PlacedNode>(drawing.nodes()), 2);
    assert_eq!(count::<PlacedEdge>(drawing.edges()), 1);
    assert_eq!(count::<PlacedCluster>(drawing.clusters()), 1);
    let edge = drawing.edges().next().unwrap();
    assert!(edge.label.is_some() && edge.curve[0].y > edge.head_tip.unwrap().y);
}

#[test]
fn names_and_defaults_keep_their_meanings() {
    assert_eq!((Engine::default(), Keep::default()), (Engine::Dot, Keep::Nothing));
    for (name, engine) in ENGINES {
        assert_eq!(Engine::from_name(name), Some(engine));
    }
    let listed: Vec<&'static str> = Format::names().collect();
    for &(names, format, _) in FORMATS {
        assert_eq!(format.needs_layout(), !["canon", "dot_json"].contains(&names));
        for name in names.split(' ') {
            assert_eq!((Format::from_name(name), listed.contains(&name)), (Some(format), true));
        }
    }
}
