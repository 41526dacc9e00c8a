//! Works out from a column's numbers whether a point or a comma starts the decimals.

/// A point or a comma.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Point,
    Comma,
}

impl Mark {
    pub fn letter(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// The value of `--decimal`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// What one number says about the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// It has neither mark.
    Silent,
    /// It can be read with this decimal mark only.
    Shows(Mark),
    /// Like `1,250`, its one mark may start decimals or set off thousands.
    Doubtful(Mark),
}

pub fn evidence(text: &str) -> Evidence {
    // A point after a unit, as in `12 in.`, is no mark.
    let last_digit = text.bytes().rposition(|byte| byte.is_ascii_digit());
    let bytes = &text.as_bytes()[..last_digit.map_or(0, |at| at + 1)];
    let Some(at) = bytes.iter().rposition(|byte| matches!(byte, b'.' | b',')) else {
        return Evidence::Silent;
    };
    let last = if bytes[at] == b'.' {
        Mark::Point
    } else {
        Mark::Comma
    };
    let (before, after) = (&bytes[..at], &bytes[at + 1..]);
    if before.contains(&bytes[at]) {
        return Evidence::Shows(last.other());
    }
    let before = before.strip_prefix(b"+").unwrap_or(before);
    let leads_group = matches!(before, [b'1'..=b'9', ..])
        && before.len() <= 3
        && before.iter().all(u8::is_ascii_digit);
    if leads_group && after.len() == 3 && after.iter().all(u8::is_ascii_digit) {
        Evidence::Doubtful(last)
    } else {
        Evidence::Shows(last)
    }
}

/// The decimal marks that a file has shown so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub fn observe_size(&mut self, text: &str) {
        if let Evidence::Shows(mark) = evidence(text) {
            self.show(mark);
        }
    }

    pub fn observe_quantity(&mut self, text: &str) {
        self.weigh_quantity(evidence(text), text);
    }

    /// Observes `text` as a size, and in `as_quantities` as a quantity, for little more than one.
    pub fn observe_either(&mut self, text: &str, as_quantities: &mut Self) {
        let evidence = evidence(text);
        if let Evidence::Shows(mark) = evidence {
            self.show(mark);
        }
        as_quantities.weigh_quantity(evidence, text);
    }

    /// A quantity is whole, so the comma of `1,250` can only set off thousands.
    fn weigh_quantity(&mut self, evidence: Evidence, text: &str) {
        match evidence {
            Evidence::Shows(mark) => self.show(mark),
            Evidence::Doubtful(mark) if !text.contains("000") => self.show(mark.other()),
            _ => {}
        }
    }

    /// Adds what another column has shown.
    pub fn join(&mut self, other: Self) {
        self.point |= other.point;
        self.comma |= other.comma;
    }

    pub fn show(&mut self, mark: Mark) {
        self.point |= mark == Mark::Point;
        self.comma |= mark == Mark::Comma;
    }

    /// The one mark that the file has shown.
    pub fn settled(self) -> Option<Mark> {
        match (self.point, self.comma) {
            (true, false) => Some(Mark::Point),
            (false, true) => Some(Mark::Comma),
            _ => None,
        }
    }

    pub fn is_silent(self) -> bool {
        !self.point && !self.comma
    }
}
