//! The work of a build, in the units of the paper's Section 6.

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    /// Queries for the Voronoi vertex of three wavelets.
    pub potential_vertices: u64,
    pub splits: u64,
    /// Anchors passed while dividing, closing and comparing wavefronts, and tracing merge curves.
    pub anchors_visited: u64,
    pub diagram_vertices: u64,
    /// Probes of the searches that find a potential vertex and its triangle.
    pub vertex_query_steps: u64,
    /// Wavefronts that the `dijkstra` engine carried from one door to the next.
    pub relaxations: u64,
}

impl Counts {
    pub fn named(&self) -> [(&'static str, u64); 6] {
        [
            ("potential_vertices", self.potential_vertices),
            ("splits", self.splits),
            ("anchors_visited", self.anchors_visited),
            ("diagram_vertices", self.diagram_vertices),
            ("vertex_query_steps", self.vertex_query_steps),
            ("relaxations", self.relaxations),
        ]
    }
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.potential_vertices += other.potential_vertices;
        self.splits += other.splits;
        self.anchors_visited += other.anchors_visited;
        self.diagram_vertices += other.diagram_vertices;
        self.vertex_query_steps += other.vertex_query_steps;
        self.relaxations += other.relaxations;
    }
}
