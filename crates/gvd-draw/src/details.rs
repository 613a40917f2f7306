//! The choices for a picture.

use geodesic_voronoi_gis::{Column, Levels, Monitor, Result, Solution, TableOptions};

/// What a picture of a diagram shows. The [crate's example](crate) uses it.
#[derive(Default)]
pub struct Details {
    /// The tolerance, the column of names, and the distance beyond which all is red.
    pub options: TableOptions,
    /// One name for each site, in place of their own. An empty one is not shown.
    pub labels: Option<Vec<String>>,
    /// Whether over a hundred sites are named too.
    pub all_names: bool,
    /// What the colours tell.
    pub colouring: Colouring,
    /// Where contours run and bands end.
    pub levels: Option<Levels>,
    /// Whether each cell's longest walk is drawn.
    pub walks: bool,
    /// Whether the edges of subcells are drawn.
    pub subcells: bool,
    /// Whether the scene is for a page, which needs the subcells to answer the pointer.
    pub is_page: bool,
    /// The heading, in place of the usual one.
    pub title: Option<String>,
    /// The unit of the coordinates, where no coordinate system tells it.
    pub unit: Option<String>,
}

/// What the colours of a picture tell. The [crate's example](crate) uses it.
#[derive(Clone, Debug, Default)]
pub enum Colouring {
    /// Which cell a place is in.
    #[default]
    Site,
    /// Which band of distance it is in.
    Distance,
    /// A value for each site.
    Column(Column),
}

impl Colouring {
    /// `site`, `distance`, a column of the sites, or a field of the cells such as `area`.
    ///
    /// # Errors
    /// If the name is none of these.
    pub fn named(name: &str, solution: &Solution, monitor: &Monitor) -> Result<Self> {
        Ok(match name {
            "site" => Self::Site,
            "distance" => Self::Distance,
            _ => Self::Column(solution.attribute(name, "colour", monitor)?),
        })
    }
}
