//! `type` and `listvar`, in Singular's forms, which programs read.

use std::rc::Rc;

use super::Interpreter;
use crate::lang::Outcome;
use crate::lang::syntax::Expression;
use crate::lang::value::{Data, Printer, Type};

impl Interpreter {
    pub fn show_type(&mut self, item: &Expression) -> Outcome<()> {
        let data = self.operand(item)?;
        let name = item.as_name().map_or("_", |name| name);
        let rest = match &data {
            Data::Matrix(matrix) => format!(" {} x {}\n", matrix.rows(), matrix.columns()),
            Data::IntMat(matrix) => format!(" {} x {}\n", matrix.rows(), matrix.columns()),
            Data::List(list) => format!(", size {}\n", list.len()),
            Data::Span(span) if span.rank > 0 => format!(", rk {}\n", span.rank),
            Data::Span(_) | Data::Ring(_) | Data::Map(_) | Data::Proc(_) => "\n".to_owned(),
            _ => String::new(),
        };
        let text = format!("// {name} {} {rest}{}", data.kind().name(), Printer(self.algebra()).show(&data, name));
        self.print(&text)
    }

    /// Prints a line for each visible variable, or for each of one type. The current ring has a star.
    pub fn list_variables(&mut self, kind: Option<Type>) -> Outcome<()> {
        let mut names = self.visible_names();
        names.sort_unstable();
        names.dedup();
        let line = |name: &String| {
            let (slot, variable) =
                self.find(name).filter(|(_, own)| kind.is_none_or(|kind| own.data.kind() == kind))?;
            let is_current =
                matches!((&variable.data, &self.ring), (Data::Ring(own), Some(current)) if Rc::ptr_eq(own, current));
            Some(format!(
                "// {name:30} [{}]  {}{}",
                slot.level,
                if is_current { "*" } else { "" },
                variable.data.kind().name()
            ))
        };
        Vec::from_iter(names.iter().filter_map(line)).iter().try_for_each(|line| self.print(line))
    }
}
