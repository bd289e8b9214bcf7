//! Small graphs that are valid and awkward: every feature that layout sees, mixed at random.
//!
//! Each graph uses only some of the features, so that one does not mask the faults of another.
//! Every statement has a line of its own, so a failing graph can be cut down line by line.

use rand::RngExt;

use crate::random::{Random, seeded};

const SHAPES: [&str; 12] = [
    "box",
    "ellipse",
    "circle",
    "doublecircle",
    "diamond",
    "triangle",
    "hexagon",
    "point",
    "plaintext",
    "cylinder",
    "note",
    "star",
];
const SIZES: [&str; 6] = [
    "width=0 height=0 margin=0 label=\"\"",
    "width=0.01 height=0.01 fixedsize=true label=\"\"",
    "width=0.3 height=0.3 fixedsize=true",
    "width=12",
    "height=9",
    "width=20 height=15",
];
const RECORDS: [&str; 3] = [
    "shape=record label=\"<a> a|<b> b|<c> c\"",
    "shape=Mrecord label=\"{<a> first|{<b> b|<c> wide field}|last}\"",
    "shape=plain label=<<table><tr><td port=\"a\">a</td><td port=\"b\">b</td></tr>\
     <tr><td colspan=\"2\" port=\"c\">c</td></tr></table>>",
];
const TEXTS: [&str; 4] = ["x", "yes", "two\\nlines", "a rather long piece of text"];
const COMPASS: [&str; 9] = ["n", "ne", "e", "se", "s", "sw", "w", "nw", "c"];

/// The DOT text of the graph with this seed. It names neither an engine nor an edge style.
pub(crate) fn nasty(seed: u64) -> String {
    let mut writer = Writer {
        random: seeded(seed, 0),
        lines: vec!["digraph {".into()],
        has_fields: Vec::new(),
        clusters_around: Vec::new(),
    };
    writer.graph_attributes();
    writer.nodes();
    if !writer.has_fields.is_empty() {
        writer.clusters();
        writer.rank_sets();
        writer.edges();
        // From a stream of their own, so that the hardest seeds keep what made them hard.
        writer.random = seeded(seed, 1);
        writer.fans();
        writer.captions();
        writer.edges_to_clusters();
        writer.packing_and_looks();
    }
    writer.lines.join("\n") + "\n}\n"
}

struct Writer {
    random: Random,
    lines: Vec<String>,
    has_fields: Vec<bool>,
    clusters_around: Vec<Vec<usize>>,
}

impl Writer {
    fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    /// How often this graph uses a feature.
    fn rate(&mut self) -> f64 {
        self.pick(&[0.0, 0.0, 0.0, 0.1, 0.2, 0.5])
    }

    fn node(&mut self) -> usize {
        self.random.random_range(0..self.has_fields.len())
    }

    /// One of the values, now and then.
    fn attribute(&mut self, rate: f64, name: &str, values: &[&str]) -> Option<String> {
        let used = self.chance(rate);
        used.then(|| format!("{name}=\"{}\"", self.pick(values)))
    }

    fn graph_attributes(&mut self) {
        let choices: [(f64, &str, &[&str]); 8] = [
            (0.6, "rankdir", &["LR", "RL", "BT"]),
            (0.15, "nodesep", &["0.05", "0.6"]),
            (0.15, "ranksep", &["0.1", "1", "0.4 equally"]),
            (0.15, "label", &TEXTS),
            (0.1, "ordering", &["out", "in"]),
            (0.05, "concentrate", &["true"]),
            (0.05, "pack", &["true"]),
            (0.8, "compound", &["true"]),
        ];
        self.some_of(&choices);
    }

    fn nodes(&mut self) {
        let most = self.pick(&[3, 8, 8, 14, 14, 30]);
        let [records, shapes, sizes, labels, xlabels, groups, hidden] =
            std::array::from_fn(|_| self.rate());
        let positioned = self.pick(&[0.0, 0.0, 0.8, 1.0, 1.0]);
        let step = self.pick(&[1, 40, 120]);
        for node in 0..self.random.random_range(0..=most) {
            let mut attributes = Vec::new();
            let has_fields = self.chance(records);
            if has_fields {
                attributes.push(self.pick(&RECORDS).to_owned());
            } else {
                attributes.extend(self.attribute(2.0 * shapes, "shape", &SHAPES));
                attributes.extend(self.attribute(labels, "label", &TEXTS));
                if self.chance(sizes) {
                    attributes.push(self.pick(&SIZES).to_owned());
                }
            }
            attributes.extend(self.attribute(xlabels / 2.0, "xlabel", &TEXTS));
            attributes.extend(self.attribute(groups, "group", &["g", "h"]));
            attributes.extend(self.attribute(hidden / 4.0, "style", &["invis"]));
            if self.chance(positioned) {
                let [x, y] = std::array::from_fn(|_| step * self.random.random_range(0..8));
                attributes.push(format!("pos=\"{x},{y}\""));
            }
            self.lines.push(format!("n{node} [{}]", attributes.join(", ")));
            self.has_fields.push(has_fields);
        }
    }

    /// Opens and closes clusters at random while going through the nodes. Some stay empty.
    fn clusters(&mut self) {
        let rate = self.rate();
        let (mut open, mut count) = (Vec::new(), 0);
        for node in 0..self.has_fields.len() {
            while open.len() < 4 && self.chance(rate) {
                self.lines.push(format!("subgraph cluster_{count} {{"));
                let looks = [
                    self.attribute(0.5, "label", &TEXTS),
                    self.attribute(0.1, "labelloc", &["b"]),
                    self.attribute(0.1, "margin", &["0", "30"]),
                ];
                self.lines.extend(looks.into_iter().flatten());
                open.push(count);
                count += 1;
            }
            let inside = !open.is_empty() && self.chance(0.85);
            if inside {
                let ranked = self.attribute(0.1, "rank", &["min", "max", "same"]);
                self.lines.push(match ranked {
                    Some(rank) => format!("{{ {rank} n{node} }}"),
                    None => format!("n{node}"),
                });
            }
            let around = if inside { open.clone() } else { Vec::new() };
            self.clusters_around.push(around);
            while !open.is_empty() && self.chance(0.3) {
                open.pop();
                self.lines.push("}".into());
            }
        }
        self.lines.extend(open.iter().map(|_| "}".into()));
    }

    fn rank_sets(&mut self) {
        for _ in 0..self.pick(&[0, 0, 0, 1, 2, 4]) {
            let kind = self.pick(&["same", "same", "same", "same", "min", "max", "source", "sink"]);
            let members: Vec<String> =
                (0..self.random.random_range(1..5)).map(|_| format!("n{}", self.node())).collect();
            self.lines.push(format!("{{ rank={kind} {} }}", members.join(" ")));
        }
    }

    fn edges(&mut self) {
        let choices: [(&str, &[&str]); 13] = [
            ("label", &TEXTS),
            ("xlabel", &TEXTS),
            ("headlabel", &TEXTS[..2]),
            ("taillabel", &TEXTS[..2]),
            ("minlen", &["0", "0", "2", "5"]),
            ("constraint", &["false"]),
            ("weight", &["0", "3", "100"]),
            ("dir", &["both", "back", "none"]),
            ("len", &["0.2", "3"]),
            ("samehead", &["p", "q"]),
            ("sametail", &["p", "q"]),
            ("arrowsize", &["0.3", "2"]),
            ("style", &["invis", "bold", "dashed"]),
        ];
        let rates = choices.map(|_| self.rate());
        let [loops, repeats, hub, ports, compound] = std::array::from_fn(|_| self.rate());
        let acyclic = self.chance(0.4);
        let count = self.has_fields.len() * self.pick(&[1, 2, 3, 3, 4, 6]) / 2;
        let (mut tail, mut head) = (self.node(), self.node());
        for _ in 0..count {
            if !self.chance(repeats) {
                tail = if self.chance(hub) { 0 } else { self.node() };
                head = if self.chance(loops / 2.0) { tail } else { self.node() };
            }
            if (acyclic && tail > head) || (!acyclic && self.chance(0.3)) {
                (tail, head) = (head, tail);
            }
            let mut attributes = Vec::new();
            for ((name, values), rate) in choices.into_iter().zip(rates) {
                attributes.extend(self.attribute(rate, name, values));
            }
            for (name, own, other) in [("ltail", tail, head), ("lhead", head, tail)] {
                let mut around = self.clusters_around[own].clone();
                around.retain(|cluster| !self.clusters_around[other].contains(cluster));
                if !around.is_empty() && self.chance(compound) {
                    attributes.push(format!("{name}=cluster_{}", self.pick(&around)));
                }
            }
            let [from, to] = [tail, head].map(|node| self.end(node, ports));
            self.lines.push(format!("{from} -> {to} [{}]", attributes.join(", ")));
        }
    }

    /// Forks and joins of like edges, which share trunks. Their far ends may be new nodes.
    fn fans(&mut self) {
        for fan in 0..self.pick(&[0, 0, 0, 0, 1, 2]) {
            let (hub, is_fork) = (format!("n{}", self.node()), self.chance(0.6));
            let look = self.pick(&["", "", "style=dashed", "dir=back", "minlen=2"]);
            for leaf in 0..self.pick(&[2, 3, 5, 12]) {
                let known = self.chance(0.3);
                let far =
                    if known { format!("n{}", self.node()) } else { format!("f{fan}_{leaf}") };
                let [tail, head] = if is_fork { [&hub, &far] } else { [&far, &hub] };
                self.lines.push(format!("{tail} -> {head} [{look}]"));
            }
            let merging = self.attribute(0.5, "concentrate", &["true", "true", "false"]);
            self.lines.extend(merging);
        }
    }

    /// Icons with their names above or below, inside the node or beside it.
    fn captions(&mut self) {
        for icon in 0..self.pick(&[0, 0, 0, 0, 0, 1, 3]) {
            let (text, side, other) = (self.pick(&TEXTS), self.pick(&["t", "b"]), self.node());
            let look = match self.chance(0.5) {
                true => format!("shape=none, width=1.4, height=1.9, label=\"{text}\""),
                false => format!("width=0.4, height=0.4, label=\"\", xlabel=\"{text}\""),
            };
            self.lines.push(format!("i{icon} [fixedsize=true, labelloc={side}, {look}]"));
            self.lines.push(format!("n{other} -> i{icon} []"));
        }
    }

    /// Under `fdp` they end on the cluster, and elsewhere on a node of its name.
    fn edges_to_clusters(&mut self) {
        let clusters = self.clusters_around.concat();
        for _ in 0..self.pick(&[0, 0, 0, 1, 3]).min(clusters.len()) {
            let head = self.pick(&clusters);
            let tail = match self.chance(0.5) {
                true => format!("n{}", self.node()),
                false => format!("cluster_{}", self.pick(&clusters)),
            };
            self.lines.push(format!("{tail} -> cluster_{head} []"));
        }
    }

    fn packing_and_looks(&mut self) {
        let choices: [(f64, &str, &[&str]); 4] = [
            (0.06, "packmode", &["graph", "node", "array", "array_c2", "array_tl3"]),
            (0.2, "theme", &["dark", "auto"]),
            (0.1, "bridges", &["true"]),
            (0.05, "newrank", &["true"]),
        ];
        self.some_of(&choices);
    }

    /// Each graph attribute at its rate.
    fn some_of(&mut self, choices: &[(f64, &str, &[&str])]) {
        for &(rate, name, values) in choices {
            let line = self.attribute(rate, name, values);
            self.lines.extend(line);
        }
    }

    fn end(&mut self, node: usize, compass_rate: f64) -> String {
        let mut end = format!("n{node}");
        if self.has_fields[node] && self.chance(0.7) {
            end += self.pick(&[":a", ":b", ":c"]);
        }
        if self.chance(compass_rate) {
            end = format!("{end}:{}", self.pick(&COMPASS));
        }
        end
    }
}
