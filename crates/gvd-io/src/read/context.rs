//! What the readers of all formats are given, and what they give back.

use super::content::Content;
use super::limits::Budget;
use super::options::Reader;
use super::plan::{Aside, Plan};
use crate::{Layer, Notes, Result};

/// What the readers of one file share.
pub(super) struct Context<'a> {
    pub reader: &'a Reader,
    pub budget: Budget,
    pub notes: Notes,
    pub plan: &'a mut Plan,
    /// Whether the domain has been read from the same file.
    pub is_of_domain: bool,
    pub asides: Vec<Aside>,
}

/// A layer's name, and the layer or why it cannot be read.
pub(super) type Candidate = (String, Result<Layer>);

impl Context<'_> {
    /// The attributes of domains and barriers are never used.
    pub fn wants_attributes(&self) -> bool {
        matches!(self.reader.content, Content::Points | Content::Pairs)
    }

    /// Whether the user asked for this layer.
    pub fn is_named(&self, name: &str) -> bool {
        self.reader.layer.is_some() && !self.passes_over(name)
    }

    /// Whether a layer can be left unread because the user named another.
    pub fn passes_over(&self, name: &str) -> bool {
        self.reader.layer.as_ref().is_some_and(|wanted| !wanted.eq_ignore_ascii_case(name))
    }
}
