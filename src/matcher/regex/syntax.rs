//! Turns a user's expression into one over the bytes that its letters match.

use std::fmt::Write;

use anyhow::{Context, Result, anyhow};
use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::pattern::{Alphabet, Rules, clean, iupac};

pub fn parse(expression: &[u8], rules: Rules) -> Result<Hir> {
    let mut text =
        str::from_utf8(expression).ok().context(r"it is not UTF-8; write such a byte as \xE9")?.to_owned();
    let is_sequence = rules.alphabet != Alphabet::Text;
    if is_sequence {
        // Letters are replaced before the parser applies any negation: [^A] must not match A through N.
        let tree = ast::parse::ParserBuilder::new().ignore_whitespace(true).build().parse(&text);
        let tree =
            tree.map_err(|error| anyhow!("{} at position {}", error.kind(), error.span().start.column))?;
        for (span, first, last) in ast::visit(&tree, Letters(Vec::new()))?.into_iter().rev() {
            if !first.is_ascii() || (first == last && first.is_alphabetic()) {
                clean(first.to_string().as_bytes(), rules).ok().filter(|_| first.is_ascii()).with_context(|| {
                    format!("{first:?} at position {} is no nucleotide code; use --alphabet protein for a protein, or --literal", span.start.column)
                })?;
            }
            let mut class = String::new();
            for byte in (first..=last).take_while(char::is_ascii).flat_map(|letter| rules.class(letter as u8))
            {
                write!(class, r"\x{byte:02x}")?;
            }
            text.replace_range(span.start.offset..span.end.offset, &format!("[{class}]"));
        }
    }
    let mut parser =
        regex_syntax::ParserBuilder::new().unicode(false).utf8(false).ignore_whitespace(is_sequence).build();
    parser.parse(&text).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => {
            anyhow!("{} at position {}", error.kind(), error.span().start.column)
        }
        regex_syntax::Error::Translate(error) => anyhow!("{}", error.kind()),
        other => other.into(),
    })
}

/// Each letter or range of letters, in order.
struct Letters(Vec<(ast::Span, char, char)>);

impl ast::Visitor for Letters {
    type Output = Vec<(ast::Span, char, char)>;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Self::Err> {
        if let Ast::Literal(letter) = tree {
            self.0.push((letter.span, letter.c, letter.c));
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        match item {
            ClassSetItem::Literal(letter) => self.0.push((letter.span, letter.c, letter.c)),
            ClassSetItem::Range(range) => self.0.push((range.span, range.start.c, range.end.c)),
            _ => {}
        }
        Ok(())
    }
}

/// Whether the expression is spelled the same as its reverse complement.
pub fn is_own_complement(hir: &Hir) -> bool {
    spelling(hir, false) == spelling(hir, true)
}

/// A word for each element in a row, on one strand or the other.
fn spelling(hir: &Hir, reversed: bool) -> Vec<String> {
    let class = |holds: &dyn Fn(u8) -> bool| {
        let on_strand = |byte: u8| if reversed { iupac::complement(byte) } else { byte };
        format!(
            "{:?}",
            (0..=255).filter(|&byte| byte | 0x20 != b'u' && holds(on_strand(byte))).collect::<Vec<u8>>()
        )
    };
    let mut elements: Vec<Vec<String>> = match hir.kind() {
        HirKind::Empty => Vec::new(),
        HirKind::Literal(letters) => {
            letters.0.iter().map(|&letter| vec![class(&|byte| byte == letter)]).collect()
        }
        HirKind::Class(Class::Bytes(set)) => {
            vec![vec![class(&|byte| set.iter().any(|range| (range.start()..=range.end()).contains(&byte)))]]
        }
        HirKind::Class(Class::Unicode(set)) => {
            vec![vec![class(&|byte| {
                set.iter().any(|range| (range.start()..=range.end()).contains(&byte.into()))
            })]]
        }
        HirKind::Look(look) => vec![vec![format!("{:?}", if reversed { look.reversed() } else { *look })]],
        HirKind::Repetition(repeat) => {
            vec![vec![format!(
                "({}){}-{:?}",
                spelling(&repeat.sub, reversed).concat(),
                repeat.min,
                repeat.max
            )]]
        }
        HirKind::Capture(group) => vec![spelling(&group.sub, reversed)],
        HirKind::Concat(row) => row.iter().map(|element| spelling(element, reversed)).collect(),
        HirKind::Alternation(branches) => {
            let mut branches: Vec<String> =
                branches.iter().map(|branch| spelling(branch, reversed).concat()).collect();
            branches.sort();
            vec![vec![format!("({})", branches.join("|"))]]
        }
    };
    if reversed {
        elements.reverse();
    }
    elements.concat()
}
