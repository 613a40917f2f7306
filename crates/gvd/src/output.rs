//! Where the result goes, and in what form.

use std::io::Write;
use std::path::Path;

use geodesic_voronoi_gis::{Solution, TableOptions};
use gvd_draw::{Scene, Size};
use gvd_io::{Destination, Error, Format, GeoTiff, Layer, Result};

use crate::args::{Command, Parts};
use crate::console::Console;
use crate::form::Form;

pub struct Output {
    pub form: Form,
    pub stats: Option<Destination>,
    destination: Destination,
    layer: String,
    size: Option<Size>,
}

impl Output {
    /// Checks the output files before any work is done.
    pub fn new(command: &Command) -> Result<Self> {
        let Parts { common, diagram, map, inputs, .. } = command.parts();
        let layer = match command {
            Command::Cells(args) if args.subcells => "subcells",
            _ => command.name(),
        };
        let usual = match command {
            Command::Distance(args) if !args.paths => Format::Csv,
            Command::Matrix(_) => Format::Csv,
            _ => Format::GeoJson,
        };
        let form = command.form().map_err(Error::new)?.unwrap_or(Form::Data(usual));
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
        Ok(Self { form, stats, destination, layer, size: map.and_then(|map| map.size) })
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
                let bytes = scene.draw(picture, self.size, &mut console.monitor)?;
                self.destination.write_with(|out| out.write_all(&bytes))
            }
            (Product::Raster(raster), Form::Raster) => {
                let (file, solution, options) = *raster;
                console.follow();
                file.write(&solution, &options, &self.destination, &mut console.monitor)
            }
            _ => Err(Error::new("this result cannot be written in that format")),
        }
    }
}

/// What a command makes.
pub enum Product {
    Layer(Layer),
    Scene(Scene),
    /// Its pixels are filled while it is written.
    Raster(Box<(GeoTiff, Solution, TableOptions)>),
}
