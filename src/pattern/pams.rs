//! The PAMs that must lie beside a guide.

use anyhow::Result;

use super::notation::{Remarks, Syntax};
use super::{Alphabet, Query, iupac};
use crate::text::excerpt;

/// How long most guides are.
const GUIDE_LENGTH: usize = 20;

/// Every spelling of every PAM, in the order given. One value may list several: `NGG,NAG` or `NGG/NAG`.
pub fn read(values: &[Vec<u8>], syntax: Syntax, remarks: &mut Remarks) -> Result<Vec<Vec<u8>>> {
    let mut pams = Vec::new();
    for typed in values.iter().flat_map(|value| split(value, syntax.rules.alphabet)) {
        let reading = syntax.read(typed)?;
        remarks.add(typed, &reading);
        // An empty value asks for no PAM, but an empty spelling is a PAM that always fits.
        pams.extend(reading.spellings.into_iter().filter(|_| !typed.trim_ascii().is_empty()));
    }
    Ok(pams)
}

fn split(value: &[u8], alphabet: Alphabet) -> Vec<&[u8]> {
    let is_word =
        |word: &[u8]| word.trim_ascii().len() >= 3 && word.trim_ascii().iter().all(u8::is_ascii_alphabetic);
    let slashes_list = value.split(|sign| b"/|,".contains(sign)).all(is_word);
    let mut depth = 0;
    let parts_two = |sign: &u8| {
        depth += i32::from(b"([{".contains(sign)) - i32::from(b")]}".contains(sign));
        alphabet != Alphabet::Text && depth == 0 && (*sign == b',' || (slashes_list && b"/|".contains(sign)))
    };
    value.split(parts_two).collect()
}

/// A warning, if the guides seem to have been pasted with their PAM.
pub fn doubt(query: &Query) -> Option<String> {
    let before = has_own_pam(query, &query.pams5, |guide, length| &guide[..length]);
    let after = has_own_pam(query, &query.pams, |guide, length| &guide[guide.len() - length..]);
    let (pattern, doubt) = (after.zip(Some("ends in a PAM, and --pam asks for a second one after it")))
        .or(before.zip(Some("begins with a PAM, and --pam5 asks for a second one before it")))?;
    Some(format!("{} already {doubt}; give the guides without theirs", excerpt(query.patterns.name(pattern))))
}

/// A guide that has one of the PAMs at this `end` of it, as codes or as all the others have too.
fn has_own_pam(query: &Query, pams: &[Vec<u8>], end: fn(&[u8], usize) -> &[u8]) -> Option<usize> {
    let Query { patterns, rules, .. } = query;
    let guides =
        || (0..patterns.len()).map(|pattern| patterns.letters(pattern)).take_while(|_| !pams.is_empty());
    let own_pam = |guide: &[u8]| {
        pams.iter().filter(|pam| pam.len() > 1 && guide.len() > pam.len()).find_map(|pam| {
            let own = end(guide, pam.len());
            let fits = pam.iter().zip(own).all(|(&wanted, &letter)| rules.accepts(wanted, letter));
            let is_spelled = own == pam && pam.iter().any(|&letter| iupac::is_ambiguous(letter));
            fits.then_some((is_spelled, guide.len() >= GUIDE_LENGTH + pam.len()))
        })
    };
    let are_all_long =
        || !pams.is_empty() && guides().all(|guide| own_pam(guide).is_some_and(|(_, is_long)| is_long));
    let spelled = guides().position(|guide| own_pam(guide).is_some_and(|(is_spelled, _)| is_spelled));
    spelled.or_else(|| are_all_long().then_some(0))
}
