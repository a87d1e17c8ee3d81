//! Rules with their constants and variables numbered.

use super::symbols::{Symbols, Template};
use ambigram_format::features::{Op, Role};
use ambigram_model::grammar::{
    Category, CategoryId, Daughter, Grammar, MEANING, Rule, RuleId, Symbol, value_of,
};
use ambigram_model::sets::Interner;

/// A daughter or a mother.
#[derive(Clone)]
pub(super) struct Item {
    pub symbol: Symbol,
    /// A token without a type has none.
    pub template: Option<Template>,
    pub role: Role,
    /// For a moved head or its gap, the variable that holds the words of the head.
    pub words_variable: Option<u32>,
}

/// A rule with its values numbered: its daughters, and then its mother.
#[derive(Clone)]
pub(super) struct Encoded {
    pub items: Vec<Item>,
    pub facts: Vec<Template>,
    /// How many there are.
    pub variables: usize,
    /// The rule of the grammar that it is or stands for.
    pub source: RuleId,
    /// The rules that it stands for, if they are the forms of one word.
    pub forms: Vec<u32>,
}

impl Encoded {
    pub fn mother(&self) -> (CategoryId, &Template) {
        self.items[self.items.len() - 1].category().expect("a mother is a category")
    }

    pub fn daughters(&self) -> &[Item] {
        &self.items[..self.items.len() - 1]
    }

    /// The position, the category and the template of the head.
    pub fn head(&self) -> Option<(usize, CategoryId, &Template)> {
        let position = self.daughters().iter().position(|daughter| daughter.role == Role::Head)?;
        self.items[position].category().map(|(category, template)| (position, category, template))
    }
}

impl Item {
    /// The variables of its template, each as often as it occurs.
    pub fn variables(&self) -> Vec<u32> {
        self.template.as_ref().map(Template::variables).unwrap_or_default()
    }

    pub fn category(&self) -> Option<(CategoryId, &Template)> {
        self.symbol.category().zip(self.template.as_ref())
    }
}

pub(super) fn encode(
    grammar: &Grammar,
    source: RuleId,
    rule: &Rule,
    symbols: &mut Symbols<'_>,
) -> Encoded {
    let mut variables = Interner::default();
    let mut items = Vec::new();
    let mother = grammar.category(rule.mother);
    for (position, daughter) in rule.daughters.iter().enumerate() {
        let mut role = Role::Plain;
        let template = match daughter.symbol {
            Symbol::Category(category) => {
                let category = grammar.category(category);
                if rule.term_head == Some(position) && category.means && mother.means {
                    role = Role::Head;
                }
                Some(symbols.record(category.sort(), &daughter.features, &mut variables))
            }
            token if grammar.type_of(token).is_none() => None,
            _ => Some(symbols.lone(value_of(&daughter.features, MEANING), &mut variables)),
        };
        let words_variable = daughter.words_variable.as_ref().map(|name| variables.intern(name));
        if words_variable.is_some() {
            role = Role::Antecedent;
        }
        items.push(Item { symbol: daughter.symbol, template, role, words_variable });
    }
    let template = Some(symbols.record(mother.sort(), &rule.features, &mut variables));
    let words_variable = rule.words_variable.as_ref().map(|name| variables.intern(name));
    items.push(Item {
        symbol: Symbol::Category(rule.mother),
        template,
        role: Role::Plain,
        words_variable,
    });

    let mut facts = Vec::new();
    for fact in &rule.facts {
        facts.push(symbols.fact(fact, &mut variables));
    }
    mark_unused_meanings(&mut items, variables.len());
    Encoded { items, facts, variables: variables.len(), source, forms: Vec::new() }
}

/// Gives [`Role::Free`] to each plain daughter whose meaning no other item mentions.
fn mark_unused_meanings(items: &mut [Item], variables: usize) {
    let mut uses = vec![0; variables];
    for item in &*items {
        for variable in item.variables() {
            uses[variable as usize] += 1;
        }
    }
    let [daughters @ .., _] = items else { return };
    for daughter in daughters {
        let Some(template) = &daughter.template else { continue };
        let is_unused = match template.slot(0) {
            [Op::Any] => true,
            [Op::Variable(only)] => uses[*only as usize] == 1,
            _ => false,
        };
        if is_unused && daughter.role == Role::Plain {
            daughter.role = Role::Free;
        }
    }
}

/// The rule by which the generator makes the `gap` of a moved head from the head itself.
pub(super) fn moving_rule(
    grammar: &Grammar,
    gap: RuleId,
    symbols: &mut Symbols<'_>,
) -> Option<Encoded> {
    let mut rule = grammar.rule(gap).clone();
    let sort = grammar.category(rule.mother).sort();
    let is_head = |category: &Category| category.name.text == sort && category.means;
    let category = CategoryId::new(grammar.categories.iter().position(is_head)?);
    let mut head = Daughter::new(Symbol::Category(category), rule.loc);
    for feature in &rule.features {
        // The slots that lowering has added start with `$`, and the head has none of them.
        if !feature.name.text.starts_with('$') {
            head.features.push(feature.clone());
        }
    }
    rule.daughters = vec![head];
    rule.term_head = Some(0);
    let mut encoded = encode(grammar, gap, &rule, symbols);
    encoded.items[1].role = Role::Moves;
    Some(encoded)
}
