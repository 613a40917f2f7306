//! Fills a scene.

use geo_types::MultiPolygon;
use gvd_draw::Scene;
use gvd_io::{Error, Region, Result};

use crate::inputs::Ground;

/// The domain and its barriers.
pub fn backdrop(ground: &Ground) -> Result<Scene> {
    if ground.regions.len() > 1 && ground.regions[0].scale_error().is_some() {
        let fault = "with --separate, each feature in degrees has a plane of its own, so they cannot \
            share a picture; write .geojson or .gpkg";
        return Err(Error::new(fault).within(&ground.name));
    }
    let outlines = || ground.regions.iter().filter_map(Region::outline);
    let mut scene =
        Scene::new(MultiPolygon::from_iter(outlines().flat_map(|(shape, _)| shape.clone())));
    scene.barriers.extend(outlines().take(1).flat_map(|(_, barriers)| barriers.to_vec()));
    scene.unit = ground.unit().to_owned();
    Ok(scene)
}
