//! The places where rules name something, each of which may be a parameter or an instance.

use crate::read::syntax::{Alternative, Element, Mention, Primary};

/// A place where a rule names something.
pub(super) enum Use<'a> {
    /// A symbol, the level of `#[prec]` or `#[above]`, or the token after `!`.
    Mention(&'a mut Mention),
    /// A primary that is a [`Primary::Instance`].
    Instance(&'a mut Primary),
}

/// Shows `visit` all that some rules name, outside the arguments of instances.
pub(super) fn each_use(alternatives: &mut [Alternative], visit: &mut dyn FnMut(Use<'_>)) {
    for alternative in alternatives {
        if let Some(level) = &mut alternative.attributes.precedence {
            visit(Use::Mention(level));
        }
        for element in &mut alternative.elements {
            match element {
                Element::NotBefore(mention) | Element::Above(mention) => {
                    visit(Use::Mention(mention))
                }
                Element::Daughter(daughter) => {
                    each_use_in(&mut daughter.primary, visit);
                    if let Some(separator) = daughter.separator_mut() {
                        each_use_in(separator, visit);
                    }
                }
                _ => {}
            }
        }
    }
}

fn each_use_in(primary: &mut Primary, visit: &mut dyn FnMut(Use<'_>)) {
    match primary {
        Primary::Symbol(mention) => visit(Use::Mention(mention)),
        Primary::Group(inner, _) => each_use(inner, visit),
        Primary::Instance(..) => visit(Use::Instance(primary)),
        Primary::Variable(_) => {}
    }
}
