//! Reads a formula as it prints.

use super::formula::{ATTRIBUTES, Formula, Function, MAX_SYMBOLS, Symbol, Tree};
use crate::input::suggest;

/// The problem and the remedy.
type Failure = (String, String);

/// Also bounds the depth of the recursion.
const MAX_TOKENS: usize = 4 * MAX_SYMBOLS;

pub(super) fn parse(text: &str) -> Result<Formula, Failure> {
    let too_long = || {
        (
            "the formula is too long".to_owned(),
            format!("use at most {MAX_SYMBOLS} names, numbers and operators"),
        )
    };
    let spaced: String =
        text.chars().flat_map(|c| if "+-*/(),".contains(c) { vec![' ', c, ' '] } else { vec![c] }).collect();
    let mut tokens: Vec<&str> = spaced.split_whitespace().take(MAX_TOKENS + 1).collect();
    if tokens.len() > MAX_TOKENS {
        return Err(too_long());
    }
    tokens.reverse();
    let mut parser = Parser(tokens);
    let formula = Formula::from_tree(parser.sum()?);
    if let Some(token) = parser.0.pop() {
        return Err((
            format!("`{token}` follows a complete formula"),
            "add an operator, or check the brackets".into(),
        ));
    }
    if formula.symbols().len() > MAX_SYMBOLS { Err(too_long()) } else { Ok(formula) }
}

/// The tokens that are left, the next one last.
struct Parser<'a>(Vec<&'a str>);

impl Parser<'_> {
    fn sum(&mut self) -> Result<Tree, Failure> {
        self.chain([("+", Function::Add), ("-", Function::Subtract)], Self::product)
    }

    fn product(&mut self) -> Result<Tree, Failure> {
        self.chain([("*", Function::Multiply), ("/", Function::Divide)], Self::factor)
    }

    fn chain(
        &mut self,
        operators: [(&str, Function); 2],
        operand: fn(&mut Self) -> Result<Tree, Failure>,
    ) -> Result<Tree, Failure> {
        let mut tree = operand(self)?;
        while let Some(&(_, function)) = operators.iter().find(|operator| self.0.last() == Some(&operator.0))
        {
            self.0.pop();
            tree = Tree(Symbol::Function(function), vec![tree, operand(self)?]);
        }
        Ok(tree)
    }

    fn factor(&mut self) -> Result<Tree, Failure> {
        match self.0.pop().ok_or(("the formula ends too early".to_owned(), "complete it".to_owned()))? {
            "-" => Ok(Tree(Symbol::Function(Function::Negate), vec![self.factor()?])),
            "(" => self.sum_before(")"),
            name @ ("min" | "max") => {
                self.expect("(")?;
                let arguments = vec![self.sum_before(",")?, self.sum_before(")")?];
                Ok(Tree(
                    Symbol::Function(if name == "min" { Function::Min } else { Function::Max }),
                    arguments,
                ))
            }
            word => {
                let number = word.parse().ok().filter(|number: &f64| number.is_finite()).map(Symbol::Number);
                let symbol =
                    ATTRIBUTES.iter().position(|&name| name == word).map(Symbol::Attribute).or(number);
                Ok(Tree(
                    symbol.ok_or_else(|| {
                        (format!("`{word:.40}` is not an attribute"), suggest(word, &ATTRIBUTES))
                    })?,
                    Vec::new(),
                ))
            }
        }
    }

    fn sum_before(&mut self, token: &str) -> Result<Tree, Failure> {
        let tree = self.sum()?;
        self.expect(token).map(|()| tree)
    }

    fn expect(&mut self, token: &str) -> Result<(), Failure> {
        if self.0.pop() == Some(token) {
            Ok(())
        } else {
            Err((format!("a `{token}` is missing"), "add it".into()))
        }
    }
}
