//! Evaluates arithmetic, and prints it again with only the brackets that it needs.
//!
//! ```text
//! cargo run --example calc -- "((1 + 2)) * (3)" "max(2 ^ (3 ^ 2), -(4))"
//! ```
//!
//! Without arguments, each line of standard input is an expression.

use std::io::Write;
use std::process::ExitCode;

/// An arithmetic expression.
#[derive(Debug, PartialEq)]
enum Expr {
    Number(f64),
    Neg(Box<Expr>),
    Binary(Box<Expr>, Op, Box<Expr>),
    Call { name: String, args: Vec<Expr> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

ambigram::grammar! {
    mod calc;
    use super::{Expr, Op};

    token number: f64 = r"[0-9]+(\.[0-9]+)?";
    token word: String = r"[a-z]+";

    left "+" "-";
    left "*" "/";
    right negation;
    right "^";

    pub expr: Expr
        = a:expr op:( "+" <=> Op::Add | "-" <=> Op::Sub
                    | "*" <=> Op::Mul | "/" <=> Op::Div
                    | "^" <=> Op::Pow ) b:expr       <=> Expr::Binary(a, op, b)
        | #[prec(negation)] "-" ~ a:expr             <=> Expr::Neg(a)
        | name:word ~ "(" ~ args:expr ** (~ ",") ~ ")"
                                                     <=> Expr::Call { name, args }
        | n:number                                   <=> Expr::Number(n)
        | "(" ~ ^expr ~ ")";
}

/// What is left to do with the values found so far.
enum Work {
    Evaluate(Expr),
    Negate,
    Apply(Op),
    Call(String, usize),
}

fn call(name: &str, args: &[f64]) -> Result<f64, String> {
    match (name, args) {
        ("sqrt", [x]) => Ok(x.sqrt()),
        ("abs", [x]) => Ok(x.abs()),
        ("min", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::min)),
        ("max", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::max)),
        _ => Err(format!(
            "error: no `{name}` takes {} arguments; try sqrt, abs, min or max",
            args.len()
        )),
    }
}

/// A long sum is a tall tree, so this takes it apart with a stack of its own and never recurses.
fn evaluate(expr: Expr) -> Result<f64, String> {
    let (mut work, mut values, mut error) = (vec![Work::Evaluate(expr)], Vec::<f64>::new(), None);
    while let Some(next) = work.pop() {
        let mut take = |count| values.split_off(values.len() - count);
        let value = match next {
            Work::Evaluate(Expr::Number(n)) => n,
            Work::Evaluate(Expr::Neg(a)) => {
                work.extend([Work::Negate, Work::Evaluate(*a)]);
                continue;
            }
            Work::Evaluate(Expr::Binary(a, op, b)) => {
                work.extend([Work::Apply(op), Work::Evaluate(*b), Work::Evaluate(*a)]);
                continue;
            }
            Work::Evaluate(Expr::Call { name, args }) => {
                work.push(Work::Call(name, args.len()));
                work.extend(args.into_iter().rev().map(Work::Evaluate));
                continue;
            }
            Work::Negate => -take(1)[0],
            Work::Apply(op) => {
                let operands = take(2);
                let (a, b) = (operands[0], operands[1]);
                match op {
                    Op::Add => a + b,
                    Op::Sub => a - b,
                    Op::Mul => a * b,
                    Op::Div => a / b,
                    Op::Pow => a.powf(b),
                }
            }
            Work::Call(name, count) => call(&name, &take(count)).unwrap_or_else(|message| {
                error.get_or_insert(message);
                f64::NAN
            }),
        };
        values.push(value);
    }
    error.map_or(Ok(values[0]), Err)
}

fn answer(line: &str) -> Result<String, String> {
    let expr = calc::expr::parse(line).map_err(|error| error.report("input", line).to_string())?;
    let text = calc::expr::generate(&expr).map_err(|error| format!("error: {error}"));
    let value = evaluate(expr)?;
    Ok(format!("{} = {value}", text?))
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|text| Ok(text.to_string_lossy().into_owned())).collect();
    let lines: Box<dyn Iterator<Item = std::io::Result<String>>> = if arguments.is_empty() {
        Box::new(std::io::stdin().lines())
    } else {
        Box::new(arguments.into_iter())
    };
    let mut status = ExitCode::SUCCESS;
    for line in lines.filter(|line| !line.as_ref().is_ok_and(|line| line.trim().is_empty())) {
        let is_last =
            line.as_ref().is_err_and(|error| error.kind() != std::io::ErrorKind::InvalidData);
        match line.map_err(|error| format!("error: {error}")).and_then(|line| answer(&line)) {
            Ok(answer) if writeln!(std::io::stdout(), "{answer}").is_err() => break,
            Ok(_) => {}
            Err(message) => {
                eprintln!("{message}");
                status = ExitCode::FAILURE;
            }
        }
        if is_last {
            break;
        }
    }
    status
}
