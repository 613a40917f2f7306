//! Refuses flags that cannot work together, before any file is read.

use std::path::Path;

use clap::CommandFactory;
use gvd_draw::Picture;
use gvd_io::Format;

use crate::args::{Cli, Command, Matrix, Outside, Parts};
use crate::form::Form;

pub fn checked(cli: Cli) -> Result<Cli, clap::Error> {
    let Some(fault) = fault(&cli.command) else { return Ok(cli) };
    let mut gvd = Cli::command();
    gvd.build();
    let mut command = gvd.find_subcommand(cli.command.name()).unwrap_or(&gvd).clone();
    Err(command.error(clap::error::ErrorKind::ArgumentConflict, fault))
}

fn fault(command: &Command) -> Option<String> {
    let Parts { common, drawing, map, inputs, .. } = command.parts();
    let form = match command.form() {
        Ok(form) => form,
        Err(fault) => return Some(fault),
    };
    let has_contours = drawing.is_some_and(|drawing| drawing.contours.is_some());
    let of_maps = [
        ("--contours", has_contours),
        ("--colour", drawing.is_some_and(|drawing| drawing.colour.is_some())),
        ("--title", map.is_some_and(|map| map.title.is_some())),
        ("--size", map.is_some_and(|map| map.size.is_some())),
        ("--unit", map.is_some_and(|map| map.unit.is_some())),
    ];
    let idle = of_maps.into_iter().find(|flag| flag.1 && !matches!(form, Some(Form::Picture(_))));
    let fault = match command {
        _ if inputs.iter().filter(|&&input| input == Path::new("-")).count() > 1 => {
            "only one input can be `-`, standard input"
        }
        _ if common.max_snap.is_some() && common.outside != Some(Outside::Snap) => {
            "--max-snap needs --outside snap"
        }
        Command::Bands(_) | Command::Contours(_) if has_contours => {
            "here --step or --breaks places the contours; leave out --contours"
        }
        _ if form == Some(Form::Picture(Picture::Html))
            && map.is_some_and(|m| m.size.is_some()) =>
        {
            "a page fills its window; leave out --size"
        }
        _ if common.output_layer.is_some() && form != Some(Form::Data(Format::GeoPackage)) => {
            "--output-layer needs a GeoPackage: -o result.gpkg"
        }
        Command::Raster(args) if args.float64 && args.is_of_sites() => {
            "sites are whole numbers; leave out --float64"
        }
        Command::Distance(_) if common.sites_crs.is_some() || common.sites_layer.is_some() => {
            "pairs are not sites; use --points-crs and --points-layer"
        }
        Command::Matrix(Matrix { to: None, source, .. })
            if source.points_crs.is_some() || source.points_layer.is_some() =>
        {
            "--points-crs and --points-layer are for TO; FROM takes --sites-crs and --sites-layer"
        }
        Command::Distance(args) if form == Some(Form::Data(Format::Wkt)) && !args.paths => {
            "WKT holds only geometry; pass --paths, or write .csv"
        }
        Command::Distance(_) if common.x.is_some() => "name the columns of pairs x1, y1, x2, y2",
        _ => {
            return idle.map(|(flag, _)| {
                format!("{flag} needs a picture: -o map.svg, .png, .pdf or .html")
            });
        }
    };
    Some(fault.to_owned())
}
