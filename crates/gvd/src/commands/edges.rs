//! `gvd edges`

use gvd_io::{Column, Layer, Result};

use super::{Solved, with_diagram};
use crate::args::Edges;
use crate::console::Console;
use crate::output::{Output, Product};
use crate::picture::{self, Extras};
use crate::solution::{Solution, explain};

pub fn run(args: &Edges, output: &Output, console: &mut Console) -> Result<()> {
    with_diagram((&args.common, &args.diagram), None, output, console, |solved, _| {
        let Solved { ground, solutions, sites, .. } = &solved;
        if output.is_picture() {
            let scene = picture::diagram(
                ground,
                solutions,
                sites,
                &args.diagram,
                Extras::default(),
                output,
            );
            return scene.map(Product::Scene);
        }
        let mut layer = Layer::new("", ground.crs.clone());
        let (mut pairs, mut lengths) = (Vec::new(), Vec::new());
        for Solution { region, diagram, rows, tolerance, .. } in solutions {
            for edge in diagram.edges() {
                let line = edge.line_string(*tolerance).map_err(|error| explain(&error))?;
                layer.geometries.push(Some(region.restore(line)));
                pairs.push(edge.sites().map(|site| rows[site]));
                lengths.push(Some(edge.length()));
            }
        }
        let side = |side: usize| pairs.iter().map(move |pair| Some(pair[side]));
        layer.columns = vec![
            Column::indices("site_a", side(0)),
            Column::indices("site_b", side(1)),
            Column::reals("length", lengths),
        ];
        if let Some(name) = &args.diagram.label {
            let labels = sites.input.column(name, "--label")?;
            layer.columns.push(labels.pick(side(0)).named("label_a"));
            layer.columns.push(labels.pick(side(1)).named("label_b"));
        }
        Ok(Product::Layer(layer))
    })
}
