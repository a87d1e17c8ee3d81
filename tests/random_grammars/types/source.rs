//! The types as Rust source.

use super::{DefinitionId, Leaf, Type, Types, Variant};

impl Types {
    pub fn spell(&self, ty: &Type, lifetime: &str) -> String {
        let parts: Vec<_> = ty.parts().iter().map(|part| self.spell(part, lifetime)).collect();
        let inside = parts.join(", ");
        match ty {
            Type::Leaf(leaf) => spell_leaf(*leaf, lifetime),
            Type::Defined(id, Some(_)) => format!("{}<{inside}>", self.name(*id)),
            Type::Defined(id, None) if self.borrows(ty) => {
                format!("{}<{lifetime}>", self.name(*id))
            }
            Type::Defined(id, None) => self.name(*id),
            Type::Alias(id) => format!("Alias{}", self.spell(&Type::Defined(*id, None), lifetime)),
            Type::Parameter => "T".into(),
            Type::Tuple(_) => format!("({inside})"),
            Type::Option(_) => format!("Option<{inside}>"),
            Type::List(_) => format!("Vec<{inside}>"),
            Type::Map(_) => format!("linked::Map<{inside}>"),
            Type::Pointer(pointer, _) => format!("{pointer:?}<{inside}>"),
            Type::Slice(pointer, _) => format!("{pointer:?}<[{inside}]>"),
        }
    }

    /// The definitions, each with these `derives` and with `linked::FromTerm`.
    pub fn source(&self, derives: &str) -> String {
        let each = |id| self.definition(id, derives) + &self.conversion(id);
        (0..self.0.len()).map(DefinitionId).map(each).collect()
    }

    fn own_type(&self, id: DefinitionId, lifetime: &str) -> String {
        let parameter = self.0[id.0].is_generic.then(|| Box::new(Type::Parameter));
        self.spell(&Type::Defined(id, parameter), lifetime)
    }

    fn definition(&self, id: DefinitionId, derives: &str) -> String {
        let definition = &self.0[id.0];
        let ty = self.own_type(id, "'a");
        let fields =
            |variant: &Variant| fields(variant, |index| self.spell(&variant.fields[index], "'a"));
        let mut source = format!("#[derive({derives})]\n");
        if let (true, [only]) = (definition.is_struct, &definition.variants[..]) {
            let end = if only.labels.is_some() { "" } else { ";" };
            return source + &format!("pub struct {ty}{}{end}\n", fields(only));
        }
        let variants = definition.variants.iter().enumerate();
        let variants = variants.map(|(index, own)| self.variant_name(id, index) + &fields(own));
        source += &format!("pub enum {ty} {{ {} }}\n", variants.collect::<Vec<_>>().join(", "));
        source += &format!("#[allow(dead_code)]\npub type Alias{ty} = {ty};\n");
        if definition.has_constant {
            source += &format!("pub const {0}: {ty} = {ty}::{0};\n", self.variant_name(id, 0));
        }
        source
    }

    fn conversion(&self, id: DefinitionId) -> String {
        let mut arms = String::new();
        for (index, variant) in self.0[id.0].variants.iter().enumerate() {
            let part = |index: usize| match &variant.labels {
                Some(labels) => format!("linked::field(term, {:?})", labels[index]),
                None => format!("linked::part(term, {index})"),
            };
            let name = self.variant_name(id, index);
            arms += &format!("{name:?} => {}{}, ", self.path(id, &name), fields(variant, part));
        }
        let parameter = if self.0[id.0].is_generic { "<T: linked::FromTerm>" } else { "" };
        format!(
            "impl{parameter} linked::FromTerm for {} {{ fn from_term(term: linked::Lasting) -> Self \
             {{ match linked::constructor(term) {{ {arms}_ => linked::misfit(term) }} }} }}\n",
            self.own_type(id, "'static")
        )
    }
}

/// The fields of a variant in their brackets, with what `content` gives for the index of each.
fn fields(variant: &Variant, content: impl Fn(usize) -> String) -> String {
    let field = |index: usize| match &variant.labels {
        Some(labels) => format!("{}: {}", labels[index], content(index)),
        None => content(index),
    };
    let inside = (0..variant.fields.len()).map(field).collect::<Vec<_>>().join(", ");
    match &variant.labels {
        Some(_) => format!(" {{ {inside} }}"),
        None if inside.is_empty() => inside,
        None => format!("({inside})"),
    }
}

fn spell_leaf(leaf: Leaf, lifetime: &str) -> String {
    match leaf {
        Leaf::String | Leaf::Quoted => "String".into(),
        Leaf::Str => format!("&{lifetime} str"),
        Leaf::SharedStr(pointer) => format!("{pointer:?}<str>"),
        Leaf::Cow => "Cow<'static, str>".into(),
        Leaf::Tag | Leaf::Span | Leaf::Offset => format!("linked::{leaf:?}"),
        primitive => format!("{primitive:?}").to_lowercase(),
    }
}
