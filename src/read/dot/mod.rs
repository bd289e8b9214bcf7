//! The DOT language, with the meaning that Graphviz gives it.
//!
//! Subgraphs are the only construct that nests. Each open one is a [`Scope`] on a stack,
//! which also holds the statement that the subgraph interrupted, so nothing recurses.

mod hints;
mod lexer;
#[cfg(feature = "cli")]
mod splitter;
mod tokens;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::builder::{Budget, Builder};
use super::{Overrides, attributes_of};
use crate::error::{Error, Source};
use crate::graph::{Attributes, Graph, Value};
use crate::limits;
use crate::warnings::Warnings;
pub(crate) use lexer::is_bare;
use lexer::{Keyword, Kind};
#[cfg(feature = "cli")]
pub(crate) use splitter::Splitter;
use tokens::{Identifier, Tokens};

pub(super) fn read(
    graphs: &mut Vec<Graph>,
    source: &Arc<Source>,
    follows_graph: bool,
    overrides: &Overrides,
    warnings: &mut Warnings,
) -> Result<(), Error> {
    let mut tokens = Tokens::new(source, warnings);
    let mut budget = Budget::default();
    if follows_graph {
        tokens.take_mark(b';');
    }
    while tokens.next.kind != Kind::End {
        let graph = limits::GRAPHS
            .check(graphs.len() + 1)
            .and_then(|()| header(&mut tokens))
            .and_then(|graph| {
                let builder = Builder::new(graph, source, &mut budget);
                Parser::new(&mut tokens, builder, overrides).body()
            });
        graphs.push(graph.map_err(|error| error.at(source.place(tokens.next.start)))?);
        tokens.take_mark(b';');
    }
    Ok(())
}

/// Everything up to and including the opening brace.
fn header(tokens: &mut Tokens) -> Result<Graph, Error> {
    let strict = tokens.take(Kind::Keyword(Keyword::Strict));
    let directed = tokens.take(Kind::Keyword(Keyword::Digraph));
    if !directed && !tokens.take(Kind::Keyword(Keyword::Graph)) {
        return Err(tokens.unexpected("'graph' or 'digraph'"));
    }
    let mut graph = Graph::empty(directed);
    graph.strict = strict;
    graph.subgraphs[0].name = tokens.optional_name()?;
    tokens.expect_mark(b'{', "'{'")?;
    Ok(graph)
}

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// A graph or subgraph whose closing brace is still to come.
struct Scope {
    subgraph: usize,
    defaults: Defaults,
    /// What the statement in progress has joined so far.
    operands: Vec<Operand>,
}

/// What stands on one side of an edge operator, or alone as a statement.
enum Operand {
    Nodes(Vec<End>),
    Subgraph(usize),
}

struct End {
    node: usize,
    port: Option<Value>,
}

struct Parser<'p, 'a> {
    tokens: &'p mut Tokens<'a>,
    builder: Builder<'p>,
    overrides: &'p Overrides,
    scope: Scope,
    enclosing: Vec<Scope>,
    /// How many nodes the statements in progress have listed.
    listed: usize,
    /// The defaults that each named subgraph has set itself, which hold again when it is reopened.
    declared: FxHashMap<usize, Defaults>,
}

impl<'p, 'a> Parser<'p, 'a> {
    fn new(tokens: &'p mut Tokens<'a>, mut builder: Builder<'p>, overrides: &'p Overrides) -> Self {
        builder.graph.subgraphs[0].attributes = attributes_of(&overrides.graph);
        let defaults =
            Defaults { node: attributes_of(&overrides.node), edge: attributes_of(&overrides.edge) };
        Self {
            tokens,
            builder,
            overrides,
            scope: Scope { subgraph: 0, defaults, operands: Vec::new() },
            enclosing: Vec::new(),
            listed: 0,
            declared: FxHashMap::default(),
        }
    }

    fn body(mut self) -> Result<Graph, Error> {
        loop {
            let wants_operand = !self.scope.operands.is_empty();
            match self.tokens.next.kind {
                Kind::Keyword(Keyword::Subgraph) | Kind::Mark(b'{') => self.open_subgraph()?,
                _ if wants_operand => {
                    let first =
                        self.tokens.identifier("a node or a subgraph at the end of the edge")?;
                    self.node_list(first)?;
                }
                Kind::Mark(b'}') => {
                    self.tokens.advance();
                    let Some(outer) = self.enclosing.pop() else {
                        return self.builder.finish();
                    };
                    let inner = std::mem::replace(&mut self.scope, outer);
                    self.follow_operand(Operand::Subgraph(inner.subgraph))?;
                }
                Kind::Keyword(target @ (Keyword::Graph | Keyword::Node | Keyword::Edge)) => {
                    self.tokens.advance();
                    self.tokens.skip_macro_name();
                    if self.tokens.next.kind != Kind::Mark(b'[') {
                        return Err(self.tokens.unexpected("'['"));
                    }
                    let attributes = self.tokens.attribute_lists()?;
                    self.declare(target, attributes)?;
                }
                _ => {
                    let first = self.tokens.identifier("a statement or '}'")?;
                    if self.tokens.take_mark(b'=') {
                        let mut attributes = Attributes::default();
                        self.tokens.value_into(&mut attributes, &first.text)?;
                        self.declare(Keyword::Graph, attributes)?;
                    } else {
                        self.node_list(first)?;
                    }
                }
            }
        }
    }

    fn open_subgraph(&mut self) -> Result<(), Error> {
        limits::SUBGRAPH_DEPTH.check(self.enclosing.len() + 1)?;
        let name = if self.tokens.take(Kind::Keyword(Keyword::Subgraph)) {
            self.tokens.optional_name()?
        } else {
            None
        };
        self.tokens.expect_mark(b'{', "'{'")?;
        let subgraph = self.builder.subgraph(self.scope.subgraph, name)?;
        let mut defaults = self.scope.defaults.clone();
        if let Some(declared) = self.declared.get(&subgraph) {
            self.builder.budget.assign(&mut defaults.node, &declared.node)?;
            self.builder.budget.assign(&mut defaults.edge, &declared.edge)?;
        }
        let inner = Scope { subgraph, defaults, operands: Vec::new() };
        self.enclosing.push(std::mem::replace(&mut self.scope, inner));
        Ok(())
    }

    /// Carries out `graph […]`, `node […]`, `edge […]` or `name=value`.
    fn declare(&mut self, target: Keyword, mut attributes: Attributes) -> Result<(), Error> {
        self.tokens.take_mark(b';');
        let Scope { subgraph, defaults, .. } = &mut self.scope;
        let Builder { graph, budget, .. } = &mut self.builder;
        let declared = self.declared.entry(*subgraph).or_default();
        let (in_force, declared, overrides) = match target {
            Keyword::Node => (&mut defaults.node, Some(&mut declared.node), &self.overrides.node),
            Keyword::Edge => {
                attributes.remove("key");
                (&mut defaults.edge, Some(&mut declared.edge), &self.overrides.edge)
            }
            _ => (&mut graph.subgraphs[*subgraph].attributes, None, &self.overrides.graph),
        };
        if *subgraph == 0 {
            for (name, _) in overrides {
                attributes.remove(name);
            }
        } else if let Some(declared) = declared {
            budget.assign(declared, &attributes)?;
        }
        budget.spend_attributes(&attributes)?;
        budget.assign(in_force, &attributes)
    }

    /// Reads `a`, `a:port` or `a, b, c`, of which the first name has been taken.
    fn node_list(&mut self, mut name: Identifier<'a>) -> Result<(), Error> {
        let mut ends = Vec::with_capacity(1);
        loop {
            let node = match self.builder.graph.find_node(&name.text) {
                Some(node) => node,
                None => {
                    self.builder.add_node(name.into_value(), self.scope.defaults.node.heir())?
                }
            };
            self.builder.enrol_node(node, self.scope.subgraph)?;
            let port = self.tokens.port()?;
            ends.push(End { node, port });
            self.listed += 1;
            limits::EDGES.check(self.listed)?;
            if !self.tokens.take_mark(b',') {
                return self.follow_operand(Operand::Nodes(ends));
            }
            name = self.tokens.identifier("a node after ','")?;
        }
    }

    /// Takes the edge operator after `operand`, or else ends the statement.
    fn follow_operand(&mut self, operand: Operand) -> Result<(), Error> {
        self.scope.operands.push(operand);
        let directed = self.builder.graph.directed;
        if self.tokens.take(if directed { Kind::Arrow } else { Kind::Line }) {
            return limits::EDGES.check(self.scope.operands.len());
        }
        let mut operands = std::mem::take(&mut self.scope.operands);
        let attributes = match operands.len() {
            1 => self.tokens.attribute_lists()?,
            _ => self.tokens.attribute_lists_of_edge()?,
        };
        self.builder.budget.spend_attributes(&attributes)?;
        for operand in &operands {
            if let Operand::Nodes(ends) = operand {
                self.listed -= ends.len();
            }
        }
        if let [Operand::Nodes(ends)] = &operands[..] {
            for end in ends {
                let node = &mut self.builder.graph.nodes[end.node];
                self.builder.budget.assign(&mut node.attributes, &attributes)?;
            }
        }
        for pair in operands.windows(2) {
            self.join(&pair[0], &pair[1], &attributes)?;
        }
        operands.clear();
        self.scope.operands = operands;
        self.tokens.take_mark(b';');
        Ok(())
    }

    /// Makes an edge from every node of `tails` to every node of `heads`.
    fn join(
        &mut self,
        tails: &Operand,
        heads: &Operand,
        attributes: &Attributes,
    ) -> Result<(), Error> {
        let [tail_count, head_count] = [tails, heads].map(|operand| match operand {
            Operand::Nodes(ends) => ends.len(),
            Operand::Subgraph(subgraph) => self.builder.graph.subgraphs[*subgraph].nodes.len(),
        });
        let count = tail_count.saturating_mul(head_count);
        if count == 0 {
            return Ok(());
        }
        self.builder.budget.spend_edges(count)?;
        let (tails, heads) = (self.ends(tails), self.ends(heads));
        for &tail in &tails {
            for &head in &heads {
                self.add_edge(tail, head, attributes)?;
            }
        }
        Ok(())
    }

    fn ends<'o>(&self, operand: &'o Operand) -> Vec<(usize, Option<&'o Value>)> {
        match operand {
            Operand::Nodes(ends) => ends.iter().map(|end| (end.node, end.port.as_ref())).collect(),
            Operand::Subgraph(subgraph) => {
                let mut nodes = self.builder.graph.subgraphs[*subgraph].nodes.clone();
                nodes.sort_unstable();
                nodes.into_iter().map(|node| (node, None)).collect()
            }
        }
    }

    fn add_edge(
        &mut self,
        (tail, tail_port): (usize, Option<&Value>),
        (head, head_port): (usize, Option<&Value>),
        attributes: &Attributes,
    ) -> Result<(), Error> {
        let key = attributes.get("key");
        self.builder.budget.spend_text(key.map_or(0, |key| key.text.len()))?;
        let index = self.builder.edge((tail, head), key, &self.scope.defaults.edge);
        self.builder.enrol_edge(index, self.scope.subgraph)?;
        let edge = &mut self.builder.graph.edges[index];
        let mut ports = [tail_port, head_port];
        if edge.tail != tail {
            ports.reverse();
        }
        for (name, port) in ["tailport", "headport"].into_iter().zip(ports) {
            if let Some(port) = port {
                edge.attributes.set(name, port.clone());
            }
        }
        self.builder.budget.assign(&mut edge.attributes, attributes)
    }
}
