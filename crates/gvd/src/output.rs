//! Where the result goes, and in what form.

use std::path::Path;

use gvd_draw::Scene;
use gvd_io::{Destination, Error, Format, Layer, Result};

use crate::args::{Command, Common};
use crate::console::Console;

#[derive(Clone, Copy, PartialEq)]
pub enum Picture {
    Svg,
    Png,
    Html,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Data(Format),
    Picture(Picture),
}

impl Form {
    /// The form that the user asked for, if any.
    pub fn of(common: &Common) -> Result<Option<Self>, String> {
        let path = common
            .output
            .as_deref()
            .filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")));
        let is_device =
            |path: &Path| path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        let named = path.filter(|path| path.extension().is_some() || !is_device(path));
        let ending = named.and_then(Path::extension).map(|ending| ending.to_string_lossy());
        let by_name = ending.as_deref().and_then(Self::from_ending);
        let known =
            ".geojson, .geojsonl, .gpkg, .fgb, .parquet, .shp, .csv, .wkt, .svg, .png or .html";
        let Some(asked) = common.format.as_deref().or(ending.as_deref()) else {
            return named.map_or(Ok(None), |path| {
                Err(format!("{} has no ending; pass --format, or add {known}", path.display()))
            });
        };
        let form = Self::from_ending(asked)
            .ok_or_else(|| format!("the ending {asked:?} names no output format; use {known}"))?;
        Err(match (form, named) {
            (_, Some(path)) if by_name.is_some_and(|other| other != form) => {
                format!("--format {asked} contradicts the name {}; change one", path.display())
            }
            (Self::Data(Format::GeoPackage), None) => format!("{asked} needs a file: pass -o"),
            (Self::Data(Format::Shapefile), _) if by_name.is_none() => {
                "a Shapefile is found by its ending: pass -o NAME.shp".to_owned()
            }
            _ => return Ok(Some(form)),
        })
    }

    fn from_ending(ending: &str) -> Option<Self> {
        Some(match ending.trim_start_matches('.').to_ascii_lowercase().as_str() {
            "svg" => Self::Picture(Picture::Svg),
            "png" => Self::Picture(Picture::Png),
            "html" | "htm" => Self::Picture(Picture::Html),
            other => Self::Data(Format::from_ending(other)?),
        })
    }
}

pub struct Output {
    pub form: Form,
    pub stats: Option<Destination>,
    destination: Destination,
    layer: String,
}

impl Output {
    /// Checks the output files before any work is done.
    pub fn new(command: &Command) -> Result<Self> {
        let (common, diagram, inputs) = command.parts();
        let layer = match command {
            Command::Cells(args) if args.subcells => "subcells",
            _ => command.name(),
        };
        let usual = match command {
            Command::Distance(args) if !args.paths => Format::Csv,
            Command::Matrix(_) => Format::Csv,
            _ => Format::GeoJson,
        };
        let form = Form::of(common).map_err(Error::new)?.unwrap_or(Form::Data(usual));
        // A GeoPackage that is read may gain a layer; `spare` guards the ones that are read.
        let guarded = if form == Form::Data(Format::GeoPackage) { &[][..] } else { &inputs };
        let destination = Destination::new(common.output.as_deref(), guarded)?;
        let stats = diagram.and_then(|diagram| diagram.stats.as_deref());
        if let Some(stats) = stats.filter(|&stats| destination.is(stats)) {
            return Err(
                Error::new("-o and --stats name the same file; change one").within(stats.display())
            );
        }
        let stats = stats.map(|path| Destination::new(Some(path), &inputs)).transpose()?;
        if !destination.is_file() && stats.as_ref().is_some_and(|stats| !stats.is_file()) {
            let fault = "the result and --stats would share standard output; give one a file";
            return Err(Error::new(fault));
        }
        let layer = common.output_layer.clone().unwrap_or_else(|| layer.to_owned());
        Ok(Self { form, stats, destination, layer })
    }

    /// Refuses to replace a layer that has been read.
    pub fn spare(&self, input: &Path, layer: &str) -> Result<()> {
        if self.destination.is(input)
            && (layer.is_empty() || layer.eq_ignore_ascii_case(&self.layer))
        {
            let fault =
                "this is an input, and would be lost; choose another file or --output-layer";
            return Err(Error::new(fault).within(input.display()));
        }
        Ok(())
    }

    /// The layer of this input that the result will replace, if it goes there.
    pub fn replaces(&self, input: &Path) -> Option<String> {
        self.destination.is(input).then(|| self.layer.clone())
    }

    pub fn is_picture(&self) -> bool {
        matches!(self.form, Form::Picture(_))
    }

    pub fn write(&self, result: Product, console: &mut Console) -> Result<()> {
        // Standard output may be the same terminal as the progress.
        if self.destination.is_file() {
            console.step("writing")
        } else {
            console.flush()
        }
        match (result, self.form) {
            (Product::Layer(mut layer), Form::Data(format)) => {
                layer.name.clone_from(&self.layer);
                self.destination.write(&layer, format, &mut console.monitor.notes)
            }
            (Product::Scene(scene), Form::Picture(picture)) => {
                self.destination.write_with(|out| match picture {
                    Picture::Svg => scene.write_svg(out),
                    Picture::Png => scene.write_png(out),
                    Picture::Html => scene.write_html(out),
                })
            }
            _ => Err(Error::new("this result cannot be written in that format")),
        }
    }
}

/// What a command makes.
pub enum Product {
    Layer(Layer),
    Scene(Scene),
}
