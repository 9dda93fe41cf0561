//! The standby and switch variables of one machine, alike in every model.

use crate::job_shop::shop::Unit;
use crate::milp::{Expr, Program, Var};

pub struct Gaps<'a> {
    unit: &'a Unit,
    energy: Expr,
    switches: Vec<Var>,
}

pub struct Gap {
    pub length: Expr,
    /// Whether the machine goes off, where it can.
    pub off: Option<Var>,
}

impl<'a> Gaps<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        Gaps { unit, energy: Expr::default(), switches: Vec::new() }
    }

    /// A gap of at most `longest`, which has no length unless `exists` is 1.
    ///
    /// Its length is a standby part plus an off part, one of which is zero. That is the convex
    /// hull of the two cases, and needs no big-M on the energy.
    pub fn add(&mut self, program: &mut Program, name: &str, longest: f64, exists: Expr) -> Gap {
        let (unit, longest) = (self.unit, longest.max(0.0));
        let standby = program.continuous(format!("standby_{name}"), 0.0..=longest);
        self.energy += unit.idle_cost * standby;
        if unit.break_even() > longest + 1e-6 {
            program.require("standby", standby.at_most(longest * exists));
            return Gap { length: standby.into(), off: None };
        }
        let off = program.binary(format!("off_{name}"));
        let down = program.continuous(format!("down_{name}"), 0.0..=longest.max(unit.switch_time));
        program.require("standby", standby.at_most(longest * (exists - off)));
        program.require("switch_time", down.at_least(unit.switch_time * off));
        program.require("off", down.at_most(longest.max(unit.switch_time) * off));
        self.energy += unit.switch_energy * off;
        self.switches.push(off);
        Gap { length: standby + down, off: Some(off) }
    }

    /// Limits the switches, and gives the energy of all the gaps.
    pub fn finish(self, program: &mut Program) -> Expr {
        if self.switches.len() > self.unit.max_switches {
            program.require(
                "max_switches",
                self.switches.into_iter().sum::<Expr>().at_most(self.unit.max_switches as f64),
            );
        }
        self.energy
    }
}
