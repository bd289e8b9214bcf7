//! Draws every graph of every input. Several files are drawn in parallel, and come out in order.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Instant;

use anyhow::{Context, Result};
use orthodot::{Drawing, Format, Graph, Progress};

use super::destination::Destination;
use super::input::Input;
use super::job::{Job, Output};
use super::progress;
use super::report::Report;

/// A graph with fewer nodes and edges than this is drawn before anyone could wonder.
const ALWAYS_QUICK: usize = 200;

pub(super) fn run(job: &Job, report: &mut Report) -> Result<()> {
    let paths = job.shared_outputs.iter().cloned();
    let mut outputs: Vec<_> = paths.map(Destination::new).collect();
    match &job.inputs[..] {
        [input] => {
            orthodot::unstable::enlist_this_thread();
            // The process is about to end, which frees a drawing much faster than we could.
            std::mem::forget(draw_input(job, input, &mut outputs, report, Report::print)?);
        }
        _ => draw_in_parallel(job, &mut outputs, report)?,
    }
    if report.has_failed() {
        return Ok(());
    }
    Destination::commit_all(outputs)
}

/// Returns the last graph. Faults of the input go to the report. Only a failure to write is an error.
fn draw_input(
    job: &Job,
    input: &Input,
    shared: &mut [impl Write],
    report: &mut Report,
    after_graph: fn(&mut Report),
) -> Result<Option<Subject>> {
    let (mut index, mut last) = (0, None);
    input.each_graph(&job.reader, &job.program, report, |graph, report| {
        drop(last.take());
        last = FileRun { job, input, report }.draw(graph, index, shared)?;
        after_graph(report);
        index += 1;
        Ok(())
    })?;
    Ok(last)
}

fn draw_in_parallel(job: &Job, outputs: &mut [Destination], report: &mut Report) -> Result<()> {
    let (abandoned, done) = (&AtomicBool::new(false), &AtomicUsize::new(0));
    let draw = |input| {
        let (mut buffers, mut report) =
            (vec![Vec::new(); job.shared_outputs.len()], Report::new(job.quiet));
        if !abandoned.load(Ordering::Relaxed)
            && let Err(error) = draw_input(job, input, &mut buffers, &mut report, |_| {})
        {
            report.failure(&error);
        }
        done.fetch_add(1, Ordering::Relaxed);
        (buffers, report)
    };
    let status = || format!("Drawn {} of {} files", done.load(Ordering::Relaxed), job.inputs.len());
    let mut draw_all = || {
        rayon::in_place_scope_fifo(|scope| {
            let start = |input| {
                let (sender, result) = mpsc::sync_channel(1);
                scope.spawn_fifo(move |_| drop(sender.send(draw(input))));
                result
            };
            let results: Vec<_> = job.inputs.iter().map(start).collect();
            let mut drawn = results.iter().flat_map(mpsc::Receiver::recv);
            let written = drawn.try_for_each(|(buffers, messages)| {
                report.absorb(messages);
                report.print();
                let mut pairs = outputs.iter_mut().zip(buffers);
                pairs.try_for_each(|(output, bytes)| {
                    output.write_all(&bytes).and_then(|()| output.flush())
                })
            });
            abandoned.store(true, Ordering::Relaxed);
            written.context("could not write")
        })
    };
    if job.quiet { draw_all() } else { progress::showing(status, draw_all) }
}

/// A graph, laid out if any format needs that.
enum Subject {
    Graph(Graph),
    Drawing(Box<Drawing>),
}

impl Subject {
    fn write(&self, format: Format, out: impl Write) -> io::Result<Vec<String>> {
        match self {
            Self::Graph(graph) => graph.write(format, out).map(|()| Vec::new()),
            Self::Drawing(drawing) => drawing.write(format, out),
        }
    }
}

struct FileRun<'a> {
    job: &'a Job,
    input: &'a Input,
    report: &'a mut Report,
}

impl FileRun<'_> {
    fn draw(
        &mut self,
        graph: Graph,
        index: usize,
        shared: &mut [impl Write],
    ) -> Result<Option<Subject>> {
        match self.lay_out(graph) {
            Ok(subject) => return self.write(&subject, index, shared).map(|()| Some(subject)),
            Err(error) => self.report.error(format_args!("{}: {error}", self.input.name())),
        }
        Ok(None)
    }

    fn lay_out(&mut self, mut graph: Graph) -> Result<Subject, orthodot::Error> {
        let job = self.job;
        if job.verbose {
            self.warn(&graph.spelling_hints());
        }
        if job.sketch.as_ref().is_some_and(|sketch| graph.use_sketch(sketch) == 0) {
            self.warn(&["the sketch places none of this graph's nodes".into()]);
        }
        if !job.targets.iter().any(|target| target.format.needs_layout()) {
            return Ok(Subject::Graph(graph));
        }
        let (nodes, edges, start) = (graph.nodes().len(), graph.edges().len(), Instant::now());
        let progress = Progress::new();
        let work = || Drawing::new(graph, &job.options.clone().progress(progress.clone()));
        let drawing = if job.quiet || job.inputs.len() > 1 || nodes + edges < ALWAYS_QUICK {
            work()
        } else {
            progress::showing(|| progress::of_layout(&progress, nodes, edges), work)
        }?;
        self.warn(drawing.warnings());
        if job.verbose {
            let (name, bounds, time) = (self.input.name(), drawing.bounds(), start.elapsed());
            self.report.line(format_args!(
                "{name}: {nodes} nodes and {edges} edges on {:.0} x {:.0} pt, laid out in {time:.1?}",
                bounds.width, bounds.height,
            ));
        }
        Ok(Subject::Drawing(Box::new(drawing)))
    }

    fn write(&mut self, subject: &Subject, index: usize, shared: &mut [impl Write]) -> Result<()> {
        let input = self.input;
        let failed = || format!("could not write the drawing of {}", input.name());
        for target in &self.job.targets {
            let warnings = match &target.output {
                Output::Shared(output) => {
                    let output = &mut shared[*output];
                    let warnings =
                        subject.write(target.format, &mut *output).with_context(failed)?;
                    output.flush().with_context(failed)?;
                    warnings
                }
                Output::Suffix(suffix) => {
                    let mut file = Destination::new(Some(self.input.output_name(index, suffix)));
                    let warnings = subject.write(target.format, &mut file).with_context(failed)?;
                    file.commit()?;
                    warnings
                }
            };
            self.warn(&warnings);
        }
        Ok(())
    }

    /// Among several files, a warning says which one it is about.
    fn warn(&mut self, warnings: &[String]) {
        for warning in warnings {
            let name = self.input.name();
            if self.job.inputs.len() == 1 || warning.contains(&name) {
                self.report.warning(warning);
            } else {
                self.report.warning(format_args!("{name}: {warning}"));
            }
        }
    }
}
