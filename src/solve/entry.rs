//! The public entry points.

use core::cell::{Cell, RefCell};

use crate::budget::Budget;
use crate::check;
use crate::model::{Answer, Error, Instance, Options, Problem, Progress, Stop};

impl Problem {
    /// Verifies an answer in exact arithmetic: its groups, its value, and the proof of its lower bound.
    ///
    /// # Errors
    ///
    /// [`Error::Rejected`] for a wrong answer, [`Error::Stopped`] if the proof takes more than the default budget,
    /// and the errors of bad input.
    pub fn check(&self, answer: &Answer) -> Result<(), Error> {
        self.check_with(answer, &Options::default(), |_| None)
    }

    /// Like [`check`](Self::check), within the limits of `options`, and polling `watch` as
    /// [`solve_with`](Self::solve_with) does.
    pub fn check_with(
        &self,
        answer: &Answer,
        options: &Options,
        mut watch: impl FnMut(&Progress) -> Option<Stop>,
    ) -> Result<(), Error> {
        let watcher = Watcher::new(&mut watch);
        let poll = |steps| watcher.poll(steps);
        let steps = options.steps.unwrap_or(10 * Options::DEFAULT_STEPS);
        let budget = Budget::new(steps, options.memory_limit.unwrap_or(u64::MAX), &poll);
        let verdict = Instance::new(self, &budget).and_then(|instance| check::verify(self, &instance, answer, &budget));
        verdict.map_err(|error| watcher.explain(error))
    }
}

/// Passes progress to the caller's callback, and remembers why it asked to stop.
pub struct Watcher<'a> {
    watch: RefCell<&'a mut dyn FnMut(&Progress) -> Option<Stop>>,
    pub progress: RefCell<Progress>,
    out_of_time: Cell<bool>,
}

impl<'a> Watcher<'a> {
    fn new(watch: &'a mut dyn FnMut(&Progress) -> Option<Stop>) -> Self {
        Self { watch: RefCell::new(watch), progress: RefCell::default(), out_of_time: Cell::new(false) }
    }

    fn poll(&self, steps: u64) -> bool {
        let mut progress = self.progress.borrow_mut();
        progress.steps = steps;
        let reason = (self.watch.borrow_mut())(&progress);
        self.out_of_time.set(reason == Some(Stop::Time));
        reason.is_some()
    }

    /// Tells a time limit from an interrupt, which the budget cannot.
    fn reason(&self, stop: Stop) -> Stop {
        if stop == Stop::Interrupt && self.out_of_time.get() {
            Stop::Time
        } else {
            stop
        }
    }

    fn explain(&self, error: Error) -> Error {
        match error {
            Error::Stopped { stop, stage } => Error::Stopped { stop: self.reason(stop), stage },
            other => other,
        }
    }
}
