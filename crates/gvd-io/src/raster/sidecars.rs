//! What the files beside a TIFF say of its place. GDAL and ArcGIS write them, and heed them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use quick_xml::events::BytesStart;

use crate::read::xml::{self, Visitor};
use crate::{Error, Result};

/// What `NAME.tif.aux.xml` states. It goes before the TIFF's own tags.
#[derive(Default)]
pub(super) struct Auxiliary {
    pub system: Option<String>,
    pub transform: Option<[f64; 6]>,
}

impl Auxiliary {
    pub fn beside(tiff: &Path) -> Result<Self> {
        let (mut path, mut found) = (tiff.as_os_str().to_owned(), Self::default());
        path.push(".aux.xml");
        if let Some(file) = open(Path::new(&path)) {
            xml::walk(file.take(1 << 28), &mut found).map_err(|e| e.within(path.display()))?;
        }
        Ok(found)
    }
}

impl Visitor for Auxiliary {
    fn open(&mut self, _: &[String], _: &str, _: &BytesStart) -> Result<()> {
        Ok(())
    }

    fn close(&mut self, path: &[String], element: &str, text: String) -> Result<()> {
        match element {
            _ if path != ["PAMDataset"] || text.trim().is_empty() => {}
            "SRS" => self.system = Some(text),
            "GeoTransform" => {
                let [c, a, b, f, d, e] = six_numbers(text.split(','))?;
                self.transform = Some([a, b, c, d, e, f]);
            }
            _ => {}
        }
        Ok(())
    }
}

/// The transform of a world file, which counts only where the TIFF has none.
pub(super) fn world_file(tiff: &Path) -> Result<Option<[f64; 6]>> {
    let paths = ["tfw", "TFW", "tifw", "tiffw", "wld"].map(|ending| tiff.with_extension(ending));
    let Some((path, file)) = paths.iter().find_map(|path| Some((path, open(path)?))) else {
        return Ok(None);
    };
    let mut bytes = Vec::new();
    file.take(4096).read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes).replace(',', ".");
    let terms = six_numbers(text.trim_start_matches('\u{feff}').split_whitespace());
    let [a, d, b, e, x, y] = terms.map_err(|error| error.within(path.display()))?;
    // It places the centre of the first pixel.
    Ok(Some([a, b, x - (a * 0.5 + b * 0.5), d, e, y - (d * 0.5 + e * 0.5)]))
}

fn open(path: &Path) -> Option<File> {
    path.is_file().then(|| File::open(path).ok())?
}

fn six_numbers<'a>(words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let numbers: Option<Vec<f64>> = words.take(6).map(|word| word.trim().parse().ok()).collect();
    let six = numbers.and_then(|numbers| numbers.try_into().ok());
    six.ok_or_else(|| Error::new("the place of the grid is not six numbers; export it again"))
}
