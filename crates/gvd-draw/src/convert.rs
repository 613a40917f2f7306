//! PNG and PDF, both made from the SVG.

use geodesic_voronoi_gis::{Error, Result};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use crate::figure::Figure;
use crate::font;

/// Of a PNG whose size is given on paper.
const DOTS_PER_MM: f64 = 300.0 / 25.4;

impl Figure {
    fn tree(&self) -> Result<Tree> {
        let mut options = Options::default();
        options.fontdb_mut().load_font_data(font::FILE.to_vec());
        // Only then does a picture depend on the computer that draws it.
        if self.letters().any(font::lacks) {
            options.fontdb_mut().load_system_fonts();
        }
        Tree::from_str(&self.svg(), &options).map_err(fault)
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let (tree, is_in_mm) = (self.tree()?, self.sheet.is_in_mm);
        let zoom = self.sheet.zoom * if is_in_mm { DOTS_PER_MM } else { 1.0 };
        let [width, height] =
            [self.sheet.width, self.height].map(|side| (side * zoom).round() as u32);
        let mut image = Pixmap::new(width, height).ok_or_else(|| fault("it is too large"))?;
        image.fill(Color::WHITE);
        let scale = width as f32 / tree.size().width();
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut image.as_mut());

        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        // All is opaque, so the colours need not be divided by their alpha.
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Default);
        let (dots, unit) = ((1000.0 * DOTS_PER_MM).round() as u32, png::Unit::Meter);
        encoder.set_pixel_dims(is_in_mm.then_some(png::PixelDimensions {
            xppu: dots,
            yppu: dots,
            unit,
        }));
        let mut writer = encoder.write_header().map_err(fault)?;
        writer.write_image_data(image.data()).and_then(|()| writer.finish()).map_err(fault)?;
        Ok(bytes)
    }

    pub fn pdf(&self) -> Result<Vec<u8>> {
        // An inch has 96 of SVG's pixels.
        let page = svg2pdf::PageOptions { dpi: 96.0 };
        let pdf = svg2pdf::to_pdf(&self.tree()?, Default::default(), page).map_err(fault)?;
        Ok(with_sorted_resources(&pdf))
    }
}

/// `svg2pdf` lists resources in the order of a hash map, which differs from run to run. Each has a
/// line such as `/gs7 14 0 R`, so sorting them moves no object.
fn with_sorted_resources(pdf: &[u8]) -> Vec<u8> {
    let is_resource = |line: &[u8]| match line.strip_prefix(b"      /") {
        Some([a, b, b'0'..=b'9', ..]) => [b"gs", b"fo", b"cs", b"xo"].contains(&&[*a, *b]),
        _ => false,
    };
    let mut lines: Vec<_> = pdf.split_inclusive(|&byte| byte == b'\n').collect();
    lines.chunk_by_mut(|a, b| is_resource(a) && is_resource(b)).for_each(<[_]>::sort_unstable);
    lines.concat()
}

fn fault(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the picture cannot be drawn ({cause}); write it as .svg"))
}
