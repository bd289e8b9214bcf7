//! The benchmark's tables. Means of ratios are geometric.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::Result;

use crate::Generated;
use crate::families::Family;
use crate::measure::{Cost, Runner};
use crate::setups::{SETUPS, Setup, sizes};

type Costs = Vec<Option<Cost>>;

/// Each setup on the same files, beside our default and beside Graphviz.
pub fn comparison(
    runner: &Runner,
    setups: &[&Setup],
    title: &str,
    files: &[PathBuf],
) -> Result<()> {
    println!("\n{title}: {} graphs", files.len());
    let headings =
        ["total s", "peak MB", "time/default", "speedup", "worst", "memory/gv", "compared"];
    row("", headings.map(String::from));
    let ours =
        |flags: &str| -> Result<Costs> { files.iter().map(|f| runner.ours(flags, f)).collect() };
    let default = ours(SETUPS[0].flags)?;
    let mut graphviz: HashMap<&str, Costs> = HashMap::new();
    for setup in setups {
        let own = match setup.name == SETUPS[0].name {
            true => default.clone(),
            false => ours(setup.flags)?,
        };
        if !graphviz.contains_key(setup.graphviz) {
            let costs = files.iter().map(|f| runner.graphviz(setup.graphviz, f));
            graphviz.insert(setup.graphviz, costs.collect::<Result<_>>()?);
        }
        let theirs = &graphviz[setup.graphviz];
        let speedups = ratios(theirs, &own, |cost| Some(cost.seconds));
        let at_least = if theirs.iter().flatten().any(|cost| cost.stopped) { ">" } else { "" };
        let finished = own.iter().flatten();
        let cells = [
            figure(Some(finished.clone().map(|cost| cost.seconds).sum())),
            figure(finished.filter_map(|cost| cost.megabytes).reduce(f64::max)),
            figure(mean(&ratios(&own, &default, |cost| Some(cost.seconds)))),
            format!("{at_least}{}", figure(mean(&speedups))),
            figure(speedups.iter().copied().reduce(f64::min)),
            figure(mean(&ratios(&own, theirs, |cost| cost.megabytes))),
            speedups.len().to_string(),
        ];
        row(setup.name, cells);
    }
    Ok(())
}

/// The cost at each size, and its factor over the size before.
pub fn growth(runner: &Runner, setups: &[&Setup], generated: &Generated, full: bool) -> Result<()> {
    println!("\nGrowth");
    row("", ["nodes", "s", "MB", "time factor", "memory factor"].map(String::from));
    for setup in setups {
        for &family in setup.grows_on {
            let mut before = None;
            for &nodes in sizes(family, full) {
                let cost = runner.ours(setup.flags, &generated.file(family, nodes)?)?;
                let factor = |of: fn(Cost) -> Option<f64>| ratios(&[cost], &[before], of).pop();
                let cells = [
                    nodes.to_string(),
                    figure(cost.map(|cost| cost.seconds)),
                    figure(cost.and_then(|cost| cost.megabytes)),
                    figure(factor(|cost| Some(cost.seconds))),
                    figure(factor(|cost| cost.megabytes)),
                ];
                row(&format!("{} {family:?}", setup.name), cells);
                before = cost;
                if cost.is_none() {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Freivalds and Glagolevs draw partial grids without a crossing.
pub fn grid_crossings(runner: &Runner, setups: &[&Setup], generated: &Generated) -> Result<()> {
    let columns = ["nodes", "crossings", "bends"];
    for (engine, sizes) in [("grid", [1_000, 5_000]), ("partition", [1_000, 10_000])] {
        if setups.iter().any(|setup| setup.name == engine) {
            println!("\nPartial grids");
            row("", columns.map(String::from));
            for nodes in sizes {
                let file = generated.file(Family::Grid, nodes)?;
                let metrics = runner.metrics(&format!("-K{engine}"), &file)?;
                row(engine, columns.map(|name| metrics[name].to_string()));
            }
        }
    }
    Ok(())
}

/// For each file that both finished, the first's figure over the second's.
fn ratios(over: &[Option<Cost>], under: &[Option<Cost>], of: fn(Cost) -> Option<f64>) -> Vec<f64> {
    let pairs = over.iter().zip(under);
    pairs.filter_map(|(&a, &b)| Some(of(a?)? / of(b?)?)).collect()
}

fn mean(ratios: &[f64]) -> Option<f64> {
    let logarithms = ratios.iter().map(|ratio| ratio.ln());
    (!ratios.is_empty()).then(|| (logarithms.sum::<f64>() / ratios.len() as f64).exp())
}

fn figure(value: Option<f64>) -> String {
    match value {
        None => "-".into(),
        Some(value @ ..1.0) => format!("{value:.3}"),
        Some(value) => format!("{value:.1}"),
    }
}

fn row<const N: usize>(name: &str, cells: [String; N]) {
    println!("{name:22}{}", cells.map(|cell| format!("{cell:>14}")).concat());
}
