//! Colours a scene by site, by distance or by a column, and marks what lies beyond a limit.

use geodesic_voronoi_gis::{Column, Error, Levels, Result, Solution};

use crate::classes;
use crate::colour::{BEYOND, CUT_OFF, Colour, PAPER};
use crate::details::{Colouring, Details};
use crate::legend::Symbol;
use crate::neighbours::distinct_colours;
use crate::scene::Scene;

impl Scene {
    /// Gives each cell a colour-blind-safe colour. Cells that share an edge differ.
    pub fn colour_by_site(&mut self) {
        self.colour_cells(distinct_colours(&self.sites));
    }

    fn colour_cells(&mut self, colours: Vec<Colour>) {
        self.sites.iter_mut().zip(colours).for_each(|(site, colour)| site.colour = colour);
    }

    pub(crate) fn add_colours(
        &mut self,
        solution: &Solution,
        details: &Details,
        levels: Option<&Levels>,
    ) -> Result<()> {
        match (&details.colouring, levels) {
            (Colouring::Distance, Some(levels)) => {
                let limits = solution.band_limits(levels, &details.options)?;
                let (colours, entries) = classes::of_bands(&limits, &self.lengths());
                self.colour_cells(vec![PAPER; self.sites.len()]);
                self.add_zones((solution, details), &limits, &colours)?;
                (self.legend.heading, self.legend.classes) = ("Distance".to_owned(), entries);
            }
            (Colouring::Column(column), _) => {
                let (values, sites) = (column.values.len(), self.sites.len());
                if values != sites {
                    let fault = format!("there are {values} values to colour {sites} sites by");
                    return Err(Error::new(fault + "; give one each"));
                }
                let measure = self.as_measure(column, solution);
                let column = measure.as_ref().unwrap_or(column);
                let (colours, entries) = classes::of_column(column);
                self.colour_cells(colours);
                (self.legend.heading, self.legend.classes) = (column.name.clone(), entries);
            }
            _ => self.colour_by_site(),
        }
        self.limit = details.options.limit()?;
        let mut entries = Vec::new();
        if let Some(limit) = self.limit {
            self.fade();
            self.ground = CUT_OFF;
            let is_met = solution.distance_range()[1] <= limit;
            self.add_zones((solution, details), &[limit, f64::INFINITY], &[BEYOND])?;
            let words =
                self.lengths().range([limit, f64::INFINITY]) + if is_met { ": none" } else { "" };
            entries.push((Symbol::area(BEYOND), words));
        }
        if solution.unreached_area() > 0.0 {
            entries.push((Symbol::area(self.ground), "No way to a site".to_owned()));
        }
        self.legend.others.splice(..0, entries);
        Ok(())
    }

    /// The column with its unit, if it measures the cells and is not the sites' own.
    fn as_measure(&self, column: &Column, solution: &Solution) -> Option<Column> {
        let (name, is_area) = match column.name.as_str() {
            "area" => ("Area", true),
            "max_distance" => ("Longest walk", false),
            _ => return None,
        };
        let is_ours = solution.measures().iter().any(|ours| ours.values == column.values);
        is_ours.then(|| self.lengths().column(name, &column.values, is_area))
    }

    /// Paints the band between each of `limits` and the next.
    fn add_zones(
        &mut self,
        (solution, details): (&Solution, &Details),
        limits: &[f64],
        colours: &[Colour],
    ) -> Result<()> {
        for part in solution.parts() {
            for band in solution.outgoing(part, &details.options)?.bands_in_plane(limits, true)?.0 {
                let index = limits.partition_point(|&limit| limit < band.limits[0]);
                self.zones.push((band.shape, colours[index]));
            }
        }
        Ok(())
    }

    fn fade(&mut self) {
        let in_legend = self.legend.classes.iter_mut().flat_map(|(symbol, _)| match symbol {
            Symbol::Area(colours) => &mut colours[..],
            _ => &mut [],
        });
        let of_sites = self.sites.iter_mut().map(|site| &mut site.colour);
        let of_zones = self.zones.iter_mut().map(|(_, colour)| colour);
        of_sites.chain(of_zones).chain(in_legend).for_each(|c| *c = c.faded());
    }
}
