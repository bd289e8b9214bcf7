//! What the flags, the environment and the program's name together ask for.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ArgMatches;
use orthodot::{Engine, Format, Graph, Keep, Options, Reader, unstable};

use super::flags;
use super::input::Input;
use super::report::{Refusal, Report};

/// The names for `-K`, in alphabetical order.
pub(super) const ENGINES: [&str; 14] = [
    "circo",
    "dot",
    "fdp",
    "grid",
    "layered-aspect",
    "neato",
    "nop",
    "nop2",
    "osage",
    "partition",
    "patchwork",
    "sfdp",
    "sketch-ortho",
    "twopi",
];

const SKETCH_ENGINE: &str = "sketch-ortho";

pub(super) struct Job {
    pub program: String,
    pub inputs: Vec<Input>,
    pub targets: Vec<Target>,
    /// The distinct places that all inputs write to. `None` is standard output.
    pub shared_outputs: Vec<Option<PathBuf>>,
    pub reader: Reader,
    pub options: Options,
    /// The graph of `--sketch`.
    pub sketch: Option<Graph>,
    pub quiet: bool,
    pub verbose: bool,
}

/// One `-T`.
pub(super) struct Target {
    pub format: Format,
    pub output: Output,
}

pub(super) enum Output {
    /// An index into [`Job::shared_outputs`].
    Shared(usize),
    /// `-O`: a file for each graph, with this after the input's name.
    Suffix(String),
}

/// The flags of the environment, and then the caller's, which win.
struct Layers<'a>(Vec<&'a ArgMatches>);

impl<'a> Layers<'a> {
    fn last<T: Clone + Send + Sync + 'static>(&self, id: &str) -> Option<&'a T> {
        self.0.iter().rev().find_map(|layer| layer.get_one(id))
    }

    fn any(&self, id: &str) -> bool {
        self.0.iter().any(|layer| layer.get_flag(id))
    }

    /// The settings of `-A` and of `-G`, `-N` or `-E`, weakest first. A bare name is true.
    fn attributes(&self, id: &'static str) -> impl Iterator<Item = (&'a str, &'a str)> {
        let lists = self
            .0
            .iter()
            .flat_map(move |layer| [flags::ALL, id].map(|id| layer.get_many::<String>(id)));
        let settings = lists.flatten().flatten();
        settings.map(|setting| setting.split_once('=').unwrap_or((setting, "true")))
    }
}

impl Job {
    pub(super) fn new(
        program: &str,
        given: &ArgMatches,
        defaults: Option<&ArgMatches>,
        report: &mut Report,
    ) -> Result<Self> {
        let layers = Layers(defaults.into_iter().chain([given]).collect());
        let quiet = layers.last::<String>(flags::QUIET).is_some();
        report.quiet = quiet;
        // To start `neato` is to choose an engine, while `dot` is what callers start by default.
        let by_name = Some(program).filter(|name| !name.ends_with("dot"));
        let by_flag = given.get_one::<String>(flags::ENGINE).map(String::as_str);
        let by_default = layers.last::<String>(flags::ENGINE).map(String::as_str);
        let sketch = layers.last::<PathBuf>(flags::SKETCH);
        let by_sketch = sketch.map(|_| SKETCH_ENGINE);
        let engine = by_flag.or(by_sketch).or(by_name).or(by_default);
        if let Some(engine) = engine.filter(|&engine| sketch.is_some() && engine != SKETCH_ENGINE) {
            report.warning(format_args!("--sketch is meant for -K{SKETCH_ENGINE}, not -K{engine}"));
        }
        let mut job = Self {
            program: program.to_owned(),
            inputs: Input::all(flags::inputs(given)),
            targets: Vec::new(),
            shared_outputs: Vec::new(),
            reader: reader(&layers),
            options: options(&layers, engine)?,
            sketch: sketch.and_then(|path| read_sketch(path, program, report)),
            quiet,
            verbose: layers.last::<String>(flags::VERBOSE).is_some(),
        };
        job.add_targets(given, defaults)?;
        Ok(job)
    }

    /// Pairs each `-T` with the `-o` of the same number.
    fn add_targets(&mut self, given: &ArgMatches, defaults: Option<&ArgMatches>) -> Result<()> {
        let names: Vec<&String> = given.get_many(flags::FORMAT).into_iter().flatten().collect();
        let paths: Vec<&PathBuf> = given.get_many(flags::OUTPUT).into_iter().flatten().collect();
        let default =
            defaults.and_then(|defaults| defaults.get_many::<String>(flags::FORMAT)?.next_back());
        for index in 0..names.len().max(paths.len()).max(1) {
            let path = paths.get(index).copied().filter(|path| *path != Path::new("-"));
            let extension = path.and_then(|path| path.extension()?.to_str());
            let name = (names.get(index).map(|name| name.as_str()))
                .or(extension.filter(|extension| Format::from_name(extension).is_some()))
                .or(names.last().copied().or(default).map(String::as_str))
                .unwrap_or("gv");
            let format = format_named(name)?;
            let output = if given.get_flag(flags::NAME_OUTPUTS) {
                Output::Suffix(name.rsplit(':').collect::<Vec<_>>().join("."))
            } else {
                Output::Shared(self.shared_output(path.cloned()))
            };
            self.targets.push(Target { format, output });
        }
        Ok(())
    }

    fn shared_output(&mut self, path: Option<PathBuf>) -> usize {
        let known = self.shared_outputs.iter().position(|other| *other == path);
        known.unwrap_or_else(|| {
            self.shared_outputs.push(path);
            self.shared_outputs.len() - 1
        })
    }
}

/// `png:` and `png:?` ask for a format's renderers. Callers pass the one that they like, and
/// every one means ours.
fn format_named(name: &str) -> Result<Format> {
    let refusal =
        |known| Refusal(format!("Format: \"{name}\" not recognized. Use one of: {known}"));
    let format = Format::from_name(name)
        .with_context(|| refusal(Format::names().collect::<Vec<_>>().join(" ")))?;
    match name.split_once(':') {
        Some((base, "" | "?")) => {
            let renderers = match base.to_ascii_lowercase().as_str() {
                "bmp" | "gif" | "jpe" | "jpeg" | "jpg" | "pdf" | "png" | "tif" | "tiff"
                | "webp" => "cairo:cairo".into(),
                _ => format!("{base}:core"),
            };
            Err(anyhow::Error::msg(refusal(format!("{base}:{renderers}"))))
        }
        _ => Ok(format),
    }
}

/// The first graph of a file. If there is none, the report says why.
fn read_sketch(path: &Path, program: &str, report: &mut Report) -> Option<Graph> {
    let document = Input(Some(path.into())).read(&Reader::new());
    let name = path.display().to_string();
    let document = document.map_err(|cause| report.missing_input(program, &name, &cause)).ok()?;
    let graphs = document.into_result().map_err(|error| report.error(error));
    let first = graphs.ok()?.into_iter().next();
    if first.is_none() {
        report.error(format_args!("{}: there is no graph in the sketch", path.display()));
    }
    first
}

fn reader(layers: &Layers) -> Reader {
    let mut reader = Reader::new();
    if let Some(scale) = layers.last::<f64>(flags::SCALE) {
        reader = reader.graph_attribute("inputscale", scale);
    }
    for (name, value) in layers.attributes(flags::GRAPH) {
        reader = reader.graph_attribute(name, value);
    }
    for (name, value) in layers.attributes(flags::NODE) {
        reader = reader.node_attribute(name, value);
    }
    for (name, value) in layers.attributes(flags::EDGE) {
        reader = reader.edge_attribute(name, value);
    }
    reader
}

fn options(layers: &Layers, chosen: Option<&str>) -> Result<Options> {
    let engine_name = chosen.unwrap_or("dot");
    let (name, kept_by_name) = match engine_name {
        "nop" | "nop1" => ("neato", 1),
        "nop2" => ("neato", 2),
        name => (name, 0),
    };
    let engine = Engine::from_name(name).with_context(|| {
        let known = ENGINES.join(" ");
        Refusal(format!("Layout type: \"{name}\" not recognized. Use one of: {known}"))
    })?;
    let keep = match layers.last::<u32>(flags::KEEP).unwrap_or(&kept_by_name) {
        0 => Keep::Nothing,
        1 => Keep::Positions,
        _ => Keep::PositionsAndRoutes,
    };
    let splines = layers.attributes(flags::GRAPH).filter(|&(name, _)| name == "splines").last();
    let options = match layers.last::<PathBuf>(flags::FILE_PATH) {
        Some(list) => unstable::confine_images(Options::new(), env::split_paths(list).collect()),
        None => Options::new(),
    };
    let options = if chosen.is_some() { options.engine(engine) } else { options };
    Ok(options
        .keep(keep)
        .straight_edges(matches!(splines, Some((_, "line" | "false"))))
        .safe(layers.any(flags::SAFE))
        .y_downwards(layers.any(flags::INVERT_Y)))
}
