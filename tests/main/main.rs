//! Tests of the command as users run it. They are one binary, because each binary costs a link.

#![cfg(feature = "cli")]

mod arrangement;
mod aspect;
mod command_line;
mod common;
mod content;
mod embedders;
mod filters;
mod free_layouts;
mod graphml;
mod imports;
mod input;
mod layered;
mod output_files;
mod pages;
mod painting;
mod pictures;
mod pipes;
mod positions;
mod programs;
mod readers;
mod released;
mod sketch;
mod svg_output;
mod text_formats;
mod yed;
