//! Starts a program on a subproblem, from the snapshot of a related one.

use super::{Program, NO_ROW};
use crate::budget::{Budget, Halt, List};
use crate::columns::row::Row;
use crate::columns::snapshot::Snapshot;
use crate::knapsack::Subproblem;
use crate::lp::Variable;
use crate::model::tidy_list;

/// How a program is started from a snapshot.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    pub snapshot: &'a Snapshot,
    /// The parts of the subproblem's last kind, if it was glued since the snapshot.
    pub glued: Option<(usize, usize)>,
    /// Whether a place may take the next smaller kind. See the `exchange` module.
    pub has_exchanges: bool,
    /// Columns that leave more room are dropped, unless they are basic.
    pub most_room: u64,
}

impl Program {
    /// Becomes the program of `subproblem`.
    pub fn load(
        &mut self,
        subproblem: &Subproblem,
        start: Start,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let kinds = subproblem.pieces().len();
        budget.spend(200 * kinds as u64)?;
        self.lp.clear();
        self.rows.clear();
        self.columns.truncate(0);
        self.support.clear();
        self.row_of.reset(kinds, NO_ROW)?;
        self.copies.reset(kinds, 0)?;
        self.load_rows(subproblem, start)?;
        let basic_columns = self.load_columns(subproblem, start, budget)?;
        let first_single = self.columns.count();
        self.add_single_kind_columns(subproblem)?;

        let snapshot = start.snapshot;
        let basic = match snapshot.basic {
            0 => first_single..self.columns.count(),
            _ => 0..basic_columns,
        };
        let basic = basic.map(|column| self.exchanges + column);
        let exchanges = snapshot.exchanges.iter().copied();
        let exchanges = exchanges.filter(|&column| column < self.exchanges);
        let loose = snapshot.loose.iter().filter_map(|&row| match row {
            Row::Kind(kind) if self.row_of[kind] == NO_ROW => None,
            Row::Kind(kind) => Some(self.row_of[kind] as usize),
            _ => self.rows.iter().rposition(|other| other.row == row),
        });
        let columns = basic.chain(exchanges).map(Variable::Column);
        self.lp.set_basis(columns.chain(loose.map(Variable::Slack)))
    }

    fn load_rows(&mut self, subproblem: &Subproblem, start: Start) -> Result<(), Halt> {
        let pieces = subproblem.pieces();
        for kind in (0..pieces.len()).filter(|&kind| pieces[kind].quantity > 0) {
            self.row_of[kind] = self.rows.len() as u32;
            let most = most_copies(subproblem, kind);
            self.add_row(subproblem, Row::Kind(kind), most, &[])?;
        }
        self.kind_rows = self.rows.len();
        self.exchanges = 0;
        if start.has_exchanges {
            for (row, pair) in self.rows.windows(2).enumerate() {
                let entries = [(row, -pair[0].scale), (row + 1, pair[1].scale)];
                self.lp.add_column(0.0, &entries)?;
                self.exchanges += 1;
            }
        }
        let bin = subproblem.bin();
        // With whole runs only, the kinds' rows imply this one.
        if subproblem.items() % bin.every() != 0 {
            self.add_row(subproblem, Row::Runs, bin.runs(bin.most_items()), &[])?;
        }
        let rename = |kind: usize| match start.glued {
            Some((first, second)) if kind == first || kind == second => pieces.len() - 1,
            _ => kind,
        };
        for kinds in &start.snapshot.cuts {
            let kinds = kinds.map(rename);
            let [first, second, third] = kinds;
            let are_distinct = first != second && second != third && first != third;
            if are_distinct && kinds.iter().all(|&kind| pieces[kind].quantity == 1) {
                self.add_row(subproblem, Row::Cut(kinds), 1, &[])?;
            }
        }
        Ok(())
    }

    /// Adds the snapshot's columns that are still of use. Returns how many of them were basic.
    fn load_columns(
        &mut self,
        subproblem: &Subproblem,
        start: Start,
        budget: &Budget,
    ) -> Result<usize, Halt> {
        let snapshot = start.snapshot;
        let steps_each = 60 + subproblem.apart().len() + 5 * snapshot.cuts.len();
        let mut adapted = List::new(budget);
        let mut basic = 0;
        for (index, content) in snapshot.columns.iter().enumerate() {
            budget.spend((steps_each + 50 * content.len()) as u64)?;
            adapted.clear();
            adapted.extend_from_slice(content)?;
            let is_whole = self.adapt(subproblem, &mut adapted, start.glued)?;
            let is_basic = index < snapshot.basic;
            if !is_whole && !is_basic {
                continue;
            }
            let room = subproblem.room(&adapted);
            if room.is_some_and(|room| is_basic || room <= start.most_room) {
                self.add_column(subproblem, &adapted)?;
            }
            if is_basic {
                basic = self.columns.count();
            }
        }
        Ok(basic)
    }

    /// Cuts `content` down to what `subproblem` allows, and says whether nothing was lost.
    fn adapt(
        &mut self,
        subproblem: &Subproblem,
        content: &mut List<(usize, u64)>,
        glued: Option<(usize, usize)>,
    ) -> Result<bool, Halt> {
        content.reserve(1)?;
        let copies = &mut self.copies[..];
        let holds_both = |copies: &[u64], (one, other): (usize, usize)| {
            copies[one].min(copies[other]) > u64::from(one == other)
        };
        for &(kind, held) in content.iter() {
            copies[kind] = held;
        }
        if let Some((first, second)) = glued.filter(|&pair| holds_both(copies, pair)) {
            let last_kind = subproblem.pieces().len() - 1;
            copies[first] -= 1;
            copies[second] -= 1;
            copies[last_kind] = 1;
            content.push((last_kind, 1))?;
        }
        let mut is_whole = true;
        for &(one, other) in subproblem.apart() {
            if holds_both(copies, (one, other)) {
                copies[other] = u64::from(one == other);
                is_whole = false;
            }
        }
        for (kind, held) in content.iter_mut() {
            let wanted = core::mem::take(&mut copies[*kind]);
            *held = wanted.min(subproblem.pieces()[*kind].quantity);
            is_whole &= *held == wanted;
        }
        tidy_list(content);
        Ok(is_whole)
    }

    /// Bins of one kind each keep the program feasible.
    fn add_single_kind_columns(&mut self, subproblem: &Subproblem) -> Result<(), Halt> {
        for (kind, piece) in subproblem.pieces().iter().enumerate() {
            if piece.quantity == 0 {
                continue;
            }
            let mut content = [(kind, most_copies(subproblem, kind))];
            if !subproblem.truly_fits(&content) {
                content = [(kind, 1)];
            }
            self.add_column(subproblem, &content)?;
        }
        Ok(())
    }
}

/// The most pieces of `kind` in one bin.
fn most_copies(subproblem: &Subproblem, kind: usize) -> u64 {
    if subproblem.apart().contains(&(kind, kind)) {
        return 1;
    }
    let bin = subproblem.bin();
    let piece = &subproblem.pieces()[kind];
    let available = piece.quantity.min(bin.most_items());
    bin.most_copies(0, bin.full_room(), piece, available)
}
