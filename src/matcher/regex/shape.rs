//! What an expression's structure shows, and a way to change it.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use crate::pattern::iupac;

/// The expression less its empty matches, which would otherwise hide the ones less preferred.
pub fn non_empty(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if hir.properties().minimum_len().is_some_and(|least| least > 0) => hir.clone(),
        HirKind::Capture(group) => non_empty(&group.sub),
        HirKind::Alternation(branches) => Hir::alternation(branches.iter().map(non_empty).collect()),
        HirKind::Repetition(repeat) if repeat.max != Some(0) => {
            let rest = Repetition {
                min: repeat.min.saturating_sub(1),
                max: repeat.max.map(|max| max - 1),
                ..repeat.clone()
            };
            Hir::concat(vec![non_empty(&repeat.sub), Hir::repetition(rest)])
        }
        HirKind::Concat(row) => {
            // Some element takes the first letter. A lazy one leaves that to those after it if it can.
            let (mut eager, mut lazy, mut passed) = (Vec::new(), Vec::new(), Hir::empty());
            for (index, element) in row.iter().enumerate() {
                let branch = Hir::concat([&[passed.clone(), non_empty(element)], &row[index + 1..]].concat());
                let is_lazy = matches!(element.kind(), HirKind::Repetition(Repetition { greedy: false, .. }));
                if is_lazy { &mut lazy } else { &mut eager }.push(branch);
                passed = Hir::concat(vec![passed, only_empty(element)]);
            }
            Hir::alternation(eager.into_iter().chain(lazy.into_iter().rev()).collect())
        }
        _ => Hir::fail(),
    }
}

/// The anchors under which the expression matches nothing.
fn only_empty(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => hir.clone(),
        HirKind::Repetition(Repetition { min: 0, .. }) => Hir::empty(),
        HirKind::Repetition(repeat) => only_empty(&repeat.sub),
        HirKind::Capture(group) => only_empty(&group.sub),
        HirKind::Concat(row) => Hir::concat(row.iter().map(only_empty).collect()),
        HirKind::Alternation(branches) => Hir::alternation(branches.iter().map(only_empty).collect()),
        HirKind::Literal(_) | HirKind::Class(_) => Hir::fail(),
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
