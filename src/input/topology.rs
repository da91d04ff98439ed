//! Which records are circles.

use super::{Format, Part};

/// How the ends of records are taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Topology {
    /// A record is a circle if it says so, as those of GenBank, EMBL and SnapGene can.
    #[default]
    AsDeclared,
    Circular,
    Linear,
}

impl Topology {
    /// Whether the part's record is searched across its origin.
    pub fn is_circle(self, part: &Part) -> bool {
        self == Topology::Circular || (self == Topology::AsDeclared && part.says_circular)
    }

    /// Whether any record of such an input can be.
    pub fn has_circles(self, format: Format) -> bool {
        self == Topology::Circular || (self == Topology::AsDeclared && format == Format::Flat)
    }
}
