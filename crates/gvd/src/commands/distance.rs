//! `gvd distance`

use geo_types::{LineString, MultiPolygon};
use gvd_draw::Site;
use gvd_io::{Column, Content, Layer, Placed, Result};
use rayon::prelude::*;

use super::warn_of_unreachable;
use crate::args::Distance;
use crate::console::Console;
use crate::inputs::{Ground, Points, Source};
use crate::output::{Output, Product};
use crate::picture;

pub fn run(args: &Distance, output: &Output, console: &mut Console) -> Result<()> {
    let source = Source::points(&args.pairs, Content::Pairs, &args.source);
    let (ground, mut points) = Ground::load(&args.common, &[source], output, console)?;
    let Points { input, placed, .. } = points.remove(0);
    let pairs: Vec<_> = placed.chunks_exact(2).map(|ends| ends[0].zip(ends[1])).collect();

    let with_routes = args.paths || output.is_picture();
    let progress = console.batch("finding shortest paths", pairs.len());
    let measure = |pair: &Option<(Placed, Placed)>| -> (Option<f64>, Option<LineString>) {
        progress.inc(1);
        let Some((from, to)) = pair.filter(|(from, to)| from.region == to.region) else {
            return (None, None);
        };
        let domain = ground.regions[from.region].domain();
        (
            domain.distance(from.at, to.at),
            with_routes.then(|| domain.path(from.at, to.at)).flatten(),
        )
    };
    let (distances, routes): (Vec<_>, Vec<_>) = pairs.par_iter().map(measure).unzip();
    let unreached = pairs.iter().flatten().count() - distances.iter().flatten().count();
    warn_of_unreachable(unreached, pairs.len(), "pairs have no path between them", console);

    if output.is_picture() {
        let mut scene = picture::backdrop(&ground)?;
        let end = |end: &Placed| Site::new(end.at, "", MultiPolygon(Vec::new()));
        scene.title = "Shortest paths inside the shape".to_owned();
        scene.sites.extend(placed.iter().flatten().map(end));
        scene.routes.extend(routes.into_iter().flatten());
        return output.write(Product::Scene(scene), console);
    }
    let mut layer = Layer::new("", ground.crs.clone());
    layer.columns.push(Column::reals("distance", distances));
    for end in 0..2 {
        let columns = ground.placement(placed.iter().copied().skip(end).step_by(2));
        layer.columns.extend(columns.into_iter().map(|column| {
            let name = format!("{}{}", column.name, end + 1);
            column.named(&name)
        }));
    }
    layer.adopt(input.layer.columns, 0, &mut console.notes);
    if args.paths {
        let routes = routes.into_par_iter().zip(pairs);
        layer.geometries = routes
            .map(|(route, pair)| Some(ground.regions[pair?.0.region].restore(route?)))
            .collect();
    }
    output.write(Product::Layer(layer), console)
}
