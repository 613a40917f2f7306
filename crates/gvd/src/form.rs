//! The format of a result, from the name of its file or from `--format`.

use std::path::Path;

use gvd_draw::Picture;
use gvd_io::Format;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Data(Format),
    Picture(Picture),
    Raster,
}

/// The formats that a subcommand writes.
#[derive(Clone, Copy, PartialEq)]
pub enum Offer {
    Shapes,
    Table,
    Raster,
}

impl Offer {
    pub fn endings(self) -> &'static str {
        match self {
            Self::Shapes => {
                ".geojson, .geojsonl, .gpkg, .fgb, .parquet, .shp, .csv, .wkt, or a map: .svg, .png, \
                 .pdf, .html"
            }
            Self::Table => ".csv, .parquet, .gpkg, .geojson, .geojsonl, .fgb, .shp",
            Self::Raster => ".tif",
        }
    }

    /// The help of `--output`.
    pub fn help(self) -> String {
        match self {
            Self::Raster => format!("A GeoTIFF: {}", self.endings()),
            _ => format!("{} [default: standard output]", self.endings()),
        }
    }

    fn refusal(self, form: Form) -> Option<&'static str> {
        match (self, form) {
            (Self::Raster, Form::Raster) => None,
            (Self::Raster, _) => Some("a raster is written as GeoTIFF: pass -o NAME.tif"),
            (Self::Table, Form::Picture(_) | Form::Raster | Form::Data(Format::Wkt)) => {
                Some("a matrix has no geometry; write it as .csv")
            }
            (_, Form::Raster) => {
                Some("only gvd raster writes GeoTIFF; use that, or another format")
            }
            _ => None,
        }
    }
}

impl Form {
    /// The form that the user asked for, if any.
    pub fn of(
        output: Option<&Path>,
        format: Option<&str>,
        offer: Offer,
    ) -> Result<Option<Self>, String> {
        let path = output.filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")));
        let is_device =
            |path: &Path| path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        let named = path.filter(|path| path.extension().is_some() || !is_device(path));
        if offer == Offer::Raster && named.is_none() {
            return Err("a GeoTIFF needs a file: pass -o NAME.tif".to_owned());
        }
        let ending = named.and_then(Path::extension).map(|ending| ending.to_string_lossy());
        let (by_name, known) = (ending.as_deref().and_then(Self::from_ending), offer.endings());
        let Some(asked) = format.or(ending.as_deref()) else {
            return named.map_or(Ok(None), |path| {
                Err(format!("{} has no ending; pass --format, or add {known}", path.display()))
            });
        };
        let form = Self::from_ending(asked)
            .ok_or_else(|| format!("the ending {asked:?} names no output format; use {known}"))?;
        if let Some(refusal) = offer.refusal(form) {
            return Err(refusal.to_owned());
        }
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
        match ending.trim_start_matches('.').to_ascii_lowercase().as_str() {
            "tif" | "tiff" => Some(Self::Raster),
            other => Picture::from_ending(other)
                .map(Self::Picture)
                .or(Format::from_ending(other).map(Self::Data)),
        }
    }
}
