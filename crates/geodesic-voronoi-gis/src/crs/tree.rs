//! The bracket structure of a coordinate system's WKT.

/// `KEYWORD["text", 1.5, CHILD[...]]`
#[derive(Debug, Default)]
pub(super) struct Node {
    keyword: String,
    values: Vec<String>,
    children: Vec<Node>,
}

impl Node {
    pub fn parse(text: &str) -> Option<Self> {
        const DEEPEST: usize = 16;
        let mut open = vec![Self::default()];
        let (mut token, mut quoted) = (String::new(), false);
        for c in text.chars() {
            match c {
                '"' => quoted = !quoted,
                _ if quoted => token.push(c),
                '[' | '(' if open.len() > DEEPEST => return None,
                '[' | '(' => {
                    let keyword = std::mem::take(&mut token).to_ascii_uppercase();
                    open.push(Self { keyword, ..Self::default() });
                }
                ',' | ']' | ')' => {
                    if !token.is_empty() {
                        open.last_mut()?.values.push(std::mem::take(&mut token));
                    }
                    if c != ',' {
                        let closed = open.pop()?;
                        open.last_mut()?.children.push(closed);
                    }
                }
                _ if c.is_whitespace() => {}
                _ => token.push(c),
            }
        }
        open.pop().filter(|_| open.is_empty())?.children.into_iter().next()
    }

    /// The part that describes x and y, out of any compound or bound system.
    pub fn horizontal(&self) -> Option<&Self> {
        let planar = ["PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
        if self.is_geographic() || planar.contains(&self.keyword.as_str()) {
            return Some(self);
        }
        self.children.iter().find_map(Self::horizontal)
    }

    pub fn is_geographic(&self) -> bool {
        let keywords = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"];
        keywords.contains(&self.keyword.as_str())
    }

    pub fn epsg(&self) -> Option<u32> {
        let mut ids = self.all("AUTHORITY").chain(self.all("ID"));
        ids.find(|id| id.name().eq_ignore_ascii_case("epsg"))?.values.get(1)?.parse().ok()
    }

    pub fn all(&self, keyword: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.keyword == keyword)
    }

    pub fn child(&self, keyword: &'static str) -> Option<&Self> {
        self.all(keyword).next()
    }

    /// The first child with one of the keywords, which dialects spell differently.
    pub fn any(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| keywords.contains(&child.keyword.as_str()))
    }

    /// The geographic system under a projected one, or else this.
    pub fn base(&self) -> &Self {
        self.any(&["GEOGCS", "BASEGEOGCRS", "BASEGEODCRS"]).unwrap_or(self)
    }

    pub fn datum(&self) -> Option<&Self> {
        self.base().any(&["DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"])
    }

    /// In metres or radians: its own, or that of its first axis.
    pub fn unit(&self) -> Option<f64> {
        let own = self.any(&["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"]);
        own.map_or_else(|| self.child("AXIS")?.unit(), Self::number)
    }

    pub fn values(&self) -> &[String] {
        &self.values
    }

    pub fn value(&self, index: usize) -> Option<&str> {
        self.values.get(index).map(String::as_str)
    }

    pub fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    /// The number that follows the name.
    pub fn number(&self) -> Option<f64> {
        self.values.get(1)?.parse().ok()
    }
}
