//! Reads the amounts of one file on one scale, and refuses those that could mean two things.

use std::cell::Cell;

use packspan::Number;

use super::super::wording::quoted;
use super::marks::{evidence, Evidence, Mark, Marks};
use super::numeral::Notation;
use super::plain::KnownForms;
use super::style::Style;
use super::typed::{
    parse, short_clock, small_integer, split_count, split_letter, whole, Amount, Clock, Scale,
};
use super::unit::{Dimension, Unit};
use super::{limit, list};

/// An exponent makes a long number of a few bytes. This caps the digits that a file's exponents may
/// add.
const MAX_EXPONENT_DIGITS: u64 = 1 << 26;

/// An exponent up to this leaves a number that is no dearer than its row.
const FREE_EXPONENT: u64 = 40;

/// A size with more digits is put to the library on its own, before the next is read.
const SUSPECT_DIGITS: u64 = 2400;

const CURRENCY_SIGNS: &str = " $€£¥₹";
const CURRENCY_CODES: [&str; 8] = ["USD", "EUR", "GBP", "CHF", "CAD", "AUD", "kr", "zł"];

#[derive(Debug, Default)]
pub struct AmountReader {
    /// The decimal mark that a flag gave.
    forced_mark: Option<Mark>,
    pub marks: Marks,
    /// Those that numbers showed as they were read. `marks` misses some, as in `5.5 ft 6,5 in`.
    marks_read: Cell<Marks>,
    /// Whether the file is of a kind in which `1.250` may well be over a thousand.
    pub doubts_points: bool,
    pub clock: Option<Clock>,
    /// The unit of bare numbers, from the column's header.
    pub header_unit: Option<Unit>,
    /// The unit that everything is converted to.
    pub target_unit: Option<Unit>,
    /// Whether `K`, `M`, `G` and `T` after a size count bytes.
    pub letters_are_bytes: bool,
    pub style: Style,
    /// The scale of the first size other than zero, and its text.
    first: Option<(Scale, String)>,
    /// Whether the last size was converted.
    pub has_converted: bool,
    pub known_forms: KnownForms,
    exponent_digits: u64,
    /// The last unit that was looked up, with its spelling. A file seldom has many.
    last_unit: Option<(String, Unit)>,
}

impl AmountReader {
    pub fn new(forced_mark: Option<Mark>, target_unit: Option<Unit>, clock: Option<Clock>) -> Self {
        Self {
            forced_mark,
            target_unit,
            clock,
            ..Self::default()
        }
    }

    /// A reader for another file, such as the stock, whose sizes are converted to this one's unit.
    pub fn for_other_file(&self) -> Self {
        Self {
            letters_are_bytes: self.counts_bytes(),
            ..Self::new(None, self.unit(), self.clock)
        }
    }

    /// Reads a size from the file. `row_unit` is from a column of units. The error is a sentence
    /// about `text`.
    pub fn size(&mut self, text: &str, row_unit: Option<Unit>) -> Result<Number, String> {
        let mut amount = self.on_own_scale(text, row_unit)?;
        self.has_converted = false;
        if let Some(target) = self.target_unit.map(Scale::Of) {
            if target != amount.scale {
                self.has_converted = true;
                amount.value = convert(text, amount.value, amount.scale, target)?;
                amount.scale = target;
                // The way it was typed suits the old unit: 90 minutes must not be shown as 0:01:30.
                amount.notation = Notation::Decimal {
                    places: 0,
                    grouping: None,
                };
            }
        }
        self.style.observe(amount.notation, amount.mark);
        match &self.first {
            Some((scale, _)) if *scale == amount.scale => {}
            _ if amount.value == Number::ZERO => {}
            None => self.first = Some((amount.scale, described(text, amount.scale))),
            Some((scale, first)) => {
                return Err(format!(
                    "{} and the earlier {first} are in mixed units{}",
                    described(text, amount.scale),
                    advice_on_mixing(*scale, amount.scale)
                ));
            }
        }
        if row_unit.is_none() && !self.has_converted && text.ends_with(char::is_numeric) {
            self.known_forms.learn(text);
        }
        Ok(amount.value)
    }

    /// Reads an amount that is added to a size, and converts it to the sizes' unit. `own_unit` is
    /// from its column's header.
    pub fn addend(&mut self, text: &str, own_unit: Option<Unit>) -> Result<Number, String> {
        let amount = self.on_own_scale(text, own_unit)?;
        convert(text, amount.value, amount.scale, self.scale())
    }

    /// The mark that settles a number such as `1,250`, if the file or a flag shows one.
    pub fn decimal_mark(&self) -> Option<Mark> {
        self.forced_mark.or(self.marks.settled())
    }

    /// Whether every number so far would read the same if a flag gave this `mark`.
    pub fn agrees_with(&self, mark: Mark) -> bool {
        let read = self.marks_read.get();
        read.is_silent() || read.settled() == Some(mark)
    }

    /// The mark that is taken to start the decimals of `1.250`, where nothing in the file shows it.
    pub fn assumed_mark(&self) -> Option<Mark> {
        if self.marks.is_silent() && self.style.has_three_places() {
            Some(Mark::Point)
        } else {
            None
        }
    }

    fn on_own_scale(&mut self, text: &str, row_unit: Option<Unit>) -> Result<Amount, String> {
        let mut amount = match self.short_decimal(text) {
            Some(amount) => amount,
            None => self.amount_with_unit(text)?,
        };
        if amount.scale == Scale::Bare {
            if let Some(unit) = row_unit.or(self.header_unit).or(self.target_unit) {
                amount.scale = Scale::Of(unit);
            }
        }
        Ok(amount)
    }

    fn amount_with_unit(&mut self, text: &str) -> Result<Amount, String> {
        if self.letters_are_bytes {
            if let Some((number, unit)) = split_letter(text) {
                let mut amount = match self.short_decimal(number) {
                    Some(amount) => amount,
                    None => self.long_amount(number)?,
                };
                amount.scale = Scale::Of(unit);
                return Ok(amount);
            }
        }
        match self
            .short_decimal_with_unit(text)
            .or_else(|| short_clock(text))
        {
            Some(amount) => Ok(amount),
            None => self.long_amount(text),
        }
    }

    /// The fast way for `12.5 mm`.
    fn short_decimal_with_unit(&mut self, text: &str) -> Option<Amount> {
        let number = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
        let name = &text[number.len()..];
        let unit = match &self.last_unit {
            Some((spelling, unit)) if spelling == name => *unit,
            _ => {
                let unit = Unit::named(name)?;
                self.last_unit = Some((name.to_owned(), unit));
                unit
            }
        };
        let mut amount = self.short_decimal(number.trim_end_matches(' '))?;
        amount.scale = Scale::Of(unit);
        Some(amount)
    }

    fn counts_bytes(&self) -> bool {
        self.unit()
            .is_some_and(|unit| unit.dimension == Dimension::Data)
    }

    /// Reads a size given as a flag, once the file is read. A bare number is on the file's scale.
    pub fn flag(&mut self, text: &str) -> Result<Number, String> {
        let upper_case = text.to_ascii_uppercase();
        let amount = match split_letter(text).or(split_letter(&upper_case)) {
            Some((number, unit)) if self.counts_bytes() => Amount {
                scale: Scale::Of(unit),
                ..self.flagged_amount(number)?
            },
            _ => self.flagged_amount(text)?,
        };
        if [Scale::Bare, self.scale()].contains(&amount.scale) {
            self.style.observe_flag(amount.notation);
        }
        match (amount.scale, self.scale()) {
            (Scale::Bare, _) => Ok(amount.value),
            (_, Scale::Bare) if self.first.is_none() => Ok(amount.value),
            (from, to) => convert(text, amount.value, from, to),
        }
    }

    /// Scripts pass `0.125` whatever the file's own mark is, so that decides only `1,250`.
    fn flagged_amount(&self, text: &str) -> Result<Amount, String> {
        let mark_of = |number: &str| match evidence(number) {
            _ if !text.contains(',') => Ok(Mark::Point),
            Evidence::Shows(mark) => Ok(mark),
            _ => self.mark_of(number, false),
        };
        parse(text, mark_of, self.clock)
    }

    /// Whether a flag such as `80,100,110` may be several sizes in place of one.
    pub fn may_be_list(&self, text: &str) -> bool {
        let is_decimal_comma = self.decimal_mark() == Some(Mark::Comma);
        list::may_be_list(text, is_decimal_comma, self.forced_mark.is_some())
    }

    /// Reads a price, which may have a currency before or after it.
    pub fn cost(&self, text: &str) -> Result<Number, String> {
        let mut bare = text.trim_matches(|letter: char| CURRENCY_SIGNS.contains(letter));
        for code in CURRENCY_CODES {
            bare = bare.trim_start_matches(code).trim_end_matches(code).trim();
        }
        let amount = self.amount(
            if bare.is_empty() { text } else { bare },
            self.doubts_points,
        )?;
        if amount.scale != Scale::Bare {
            return Err(format!("{} is not a price", quoted(text)));
        }
        Ok(amount.value)
    }

    /// Reads a quantity. `usual_mark` is the decimal mark to assume if the file shows none.
    #[inline]
    pub fn quantity(&self, text: &str, usual_mark: Option<Mark>) -> Result<u64, String> {
        if let Some(quantity) = small_integer(text) {
            return Ok(quantity);
        }
        let usual_mark = usual_mark.filter(|_| self.marks.is_silent());
        let mark_of = |number: &str| {
            let mark = self.mark_of(number, self.doubts_points);
            mark.or_else(|doubt| usual_mark.ok_or(doubt))
        };
        let number = split_count(text).unwrap_or(text);
        whole(text, parse(number, mark_of, None)?)
    }

    /// The unit that values count, if the file or a flag names one.
    pub fn unit(&self) -> Option<Unit> {
        match self.scale() {
            Scale::Of(unit) => Some(unit),
            _ => None,
        }
    }

    fn scale(&self) -> Scale {
        let declared = self
            .target_unit
            .or(self.header_unit)
            .map_or(Scale::Bare, Scale::Of);
        self.first.as_ref().map_or(declared, |(scale, _)| *scale)
    }

    /// The fast way for nearly all sizes: a few digits, and at most one mark.
    fn short_decimal(&self, text: &str) -> Option<Amount> {
        let digits = text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = small_integer(&text[..digits])?;
        let bare = |value: Number, places: usize, mark: Mark| Amount {
            value,
            notation: Notation::Decimal {
                places,
                grouping: None,
            },
            mark,
            scale: Scale::Bare,
        };
        let mark = match text.as_bytes().get(digits) {
            None => return Some(bare(whole.into(), 0, Mark::Point)),
            Some(b'.') => Mark::Point,
            Some(b',') => Mark::Comma,
            Some(_) => return None,
        };
        let after_mark = &text[digits + 1..];
        let decimals = small_integer(after_mark)?;
        // Only three digits can be a group of thousands.
        let is_plainly_decimal = after_mark.len() != 3 && self.forced_mark.is_none();
        if !is_plainly_decimal && self.mark_of(text, self.doubts_points) != Ok(mark) {
            return None;
        }
        let denominator = 10_u64.pow(after_mark.len() as u32);
        let numerator = whole.checked_mul(denominator)?.checked_add(decimals)?;
        let value = Number::from(numerator).checked_div(&denominator.into())?;
        Some(bare(value, after_mark.len(), mark))
    }

    fn amount(&self, text: &str, doubts_points: bool) -> Result<Amount, String> {
        parse(
            text,
            |number| self.mark_of(number, doubts_points),
            self.clock,
        )
    }

    fn mark_of(&self, number: &str, doubts_points: bool) -> Result<Mark, String> {
        match (self.forced_mark, evidence(number)) {
            // `7.` can mean only one thing, whichever mark the rest of the file has.
            (_, Evidence::Silent) if number.contains('.') => Ok(Mark::Point),
            (Some(mark), _) => Ok(mark),
            (None, Evidence::Shows(mark)) => {
                let mut read = self.marks_read.get();
                read.show(mark);
                self.marks_read.set(read);
                Ok(mark)
            }
            (None, Evidence::Silent) => Ok(Mark::Point),
            (None, Evidence::Doubtful(mark)) => {
                if mark == Mark::Point && self.marks.is_silent() && !doubts_points {
                    return Ok(Mark::Point);
                }
                self.marks.settled().ok_or_else(|| ambiguity(number, mark))
            }
        }
    }

    /// Reads a size of any form, and keeps a file of giant numbers from taking long to refuse.
    fn long_amount(&mut self, text: &str) -> Result<Amount, String> {
        let amount = self.amount(text, self.doubts_points)?;
        let added: u64 = text.split(['e', 'E']).skip(1).map(leading_exponent).sum();
        self.exponent_digits += added.saturating_sub(FREE_EXPONENT);
        if self.exponent_digits > MAX_EXPONENT_DIGITS {
            return Err(format!(
                "{} takes the file's exponents past {MAX_EXPONENT_DIGITS} digits in all",
                quoted(text)
            ));
        }
        if text.len() as u64 + added > SUSPECT_DIGITS {
            if let Some(error) = limit::refusal([&amount.value]) {
                return Err(format!("{} has too many digits: {error}", quoted(text)));
            }
        }
        Ok(amount)
    }
}

const CLOCK_FIX: &str = "say what a time with one colon means with --clock h:mm or --clock m:ss";

/// The size of the exponent that `text` starts with, or 0.
fn leading_exponent(text: &str) -> u64 {
    let unsigned = text.trim_start_matches(['+', '-']);
    let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    unsigned[..digits].parse::<u16>().map_or(0, u64::from)
}

/// The two readings of a `number` whose one `mark` has three digits after it.
fn ambiguity(number: &str, mark: Mark) -> String {
    format!(
        "{} is ambiguous: {} with --decimal {}, {} with --decimal {}",
        quoted(number),
        number.replace(mark.letter(), ""),
        mark.other().name(),
        number.replace(',', "."),
        mark.name()
    )
}

/// What to do about sizes on two scales, from its semicolon on.
fn advice_on_mixing(one: Scale, other: Scale) -> String {
    match (one, other) {
        (Scale::Of(one), Scale::Of(other)) if one.is_like(other) => {
            let unit = one.finer(other).symbol;
            format!("; pass --unit {unit} to convert them")
        }
        (Scale::Of(unit), Scale::Bare) | (Scale::Bare, Scale::Of(unit)) => {
            let unit = unit.symbol;
            format!("; name the unit of the bare numbers, as in --unit {unit}")
        }
        (Scale::Of(_), Scale::Of(_)) => ", which measure different things".into(),
        _ => format!("; {CLOCK_FIX}"),
    }
}

fn described(text: &str, scale: Scale) -> String {
    match scale {
        Scale::Of(unit)
            if !text.contains(|letter: char| letter.is_alphabetic() || "'\":".contains(letter)) =>
        {
            format!("{} ({})", quoted(text), unit.symbol)
        }
        _ => quoted(text),
    }
}

fn convert(text: &str, value: Number, from: Scale, to: Scale) -> Result<Number, String> {
    match (from, to) {
        _ if from == to => Ok(value),
        (Scale::Of(from), Scale::Of(to)) => from
            .convert(value, to)
            .ok_or_else(|| format!("{} cannot be converted to {}", quoted(text), to.symbol)),
        (_, Scale::Bare) => Err(format!(
            "{} has a unit and the file's sizes have none; name theirs with --unit",
            quoted(text)
        )),
        _ => Err(format!(
            "{} cannot be compared with the other sizes; {CLOCK_FIX}",
            quoted(text)
        )),
    }
}
