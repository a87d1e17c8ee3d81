//! The generator's tables (see `ambigram_runtime::generate`).

mod fillers;
mod joints;
mod links;
pub(super) mod rivals;

pub(crate) use fillers::tokens_with_text;

use super::Blob;
use super::lexer::Lexicon;
use ambigram_format::order::Order;
use ambigram_format::script::{Mark, Piece};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{
    CategoryId, Grammar, Layout, Meaning, PatternKind, Role, Rule, RuleId, Shape, Symbol, Types,
    View,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::Interner;

/// Categories that head rules join. They have one type, and one `match` serves them all.
pub struct Family {
    /// The category whose type it is known by. The others may be aliases of it, or of a pointer to it.
    pub leader: CategoryId,
    pub pivots: Vec<Pivot>,
}

/// A rule whose pattern can be matched.
pub struct Pivot {
    /// Its variants that some plan uses.
    pub rules: Vec<RuleId>,
    /// Whether every wanted category has the same plan for it, with no link that prints.
    pub plain: bool,
}

pub struct Speech {
    pub families: Vec<Family>,
    /// For each category with a meaning, its family.
    pub family_of: Vec<Option<usize>>,
    /// For each rule, its pieces, each with the position of its daughter.
    pub scripts: Vec<Vec<(Piece, usize)>>,
    /// For each list category: the pieces for a sole, first, middle and last item, and the separator.
    pub lists: Vec<Option<List>>,
    /// For each token, whether it may run into the next.
    pub doubtful: Vec<bool>,
    /// Whether there is no layout, and no space is printed but where it is needed.
    pub compact: bool,
    /// Whether there is no mark but `~`, and the text is not unspaced.
    pub is_plain: bool,
    pub table: Vec<u8>,
}

pub struct List {
    pub items: [Option<Piece>; 4],
    pub separator: Vec<Piece>,
}

/// The daughter through which `rule` passes a value on untouched.
fn link_head(grammar: &Grammar, types: &Types, rule: &Rule) -> Option<(usize, CategoryId)> {
    let position = rule.head()?;
    let head = rule.daughters[position]
        .symbol
        .category()
        .filter(|&head| grammar.category(head).role != Role::List)?;
    let [inner, outer] = [head, rule.mother].map(|category| {
        grammar.category(category).ty.map(|ty| std::mem::discriminant(&types.view(ty)))
    });
    (inner? == outer?).then_some((position, head))
}

/// The pieces of a rule in which the daughters at `bound` say parts of the value.
fn script(
    grammar: &Grammar,
    rule: &Rule,
    bound: &[usize],
    head: Option<usize>,
) -> Vec<(Piece, usize)> {
    let (mut pieces, mut marks) =
        (Vec::with_capacity(rule.daughters.len()), rule.layout.iter().peekable());
    for position in 0..=rule.daughters.len() {
        while let Some(&(_, layout)) = marks.next_if(|mark| mark.0 == position) {
            let piece =
                if let Layout::Mark(mark) = layout { Piece::Mark(mark) } else { Piece::Glue };
            pieces.push((piece, position));
        }
        let Some(daughter) = rule.daughters.get(position) else { break };
        let piece = match (daughter.symbol, bound.contains(&position)) {
            (Symbol::Token(token), false) => Piece::Word(token.0),
            (Symbol::Token(token), true) => Piece::Token(token.0),
            (Symbol::Category(category), false) => Piece::Filler(category.0),
            (Symbol::Category(category), true) if head == Some(position) => Piece::Head(category.0),
            (Symbol::Category(category), true) if grammar.is_list(daughter.symbol) => {
                Piece::List(category.0)
            }
            (Symbol::Category(category), true) => Piece::Category(category.0),
        };
        pieces.push((piece, position));
    }
    let restrictions = rule.not_before.iter().map(|token| Piece::Mark(Mark::NotBefore(token.0)));
    pieces.extend(restrictions.map(|piece| (piece, rule.daughters.len())));
    pieces
}

/// The positions of the daughters whose meanings are parts of that of `rule`.
pub(crate) fn bound(rule: &Rule) -> Vec<usize> {
    match &rule.meaning {
        Meaning::None | Meaning::Gathering(_) => Vec::new(),
        Meaning::Pattern(pattern) => {
            pattern.variables().into_iter().map(|(&position, _)| position).collect_vec()
        }
        Meaning::FirstItem | Meaning::NextItem => vec![0, rule.daughters.len() - 1],
    }
}

/// How each list category is said. `usable` has the rules that can be.
fn lists(
    grammar: &Grammar,
    scripts: &[Vec<(Piece, usize)>],
    usable: &[Vec<RuleId>],
) -> Vec<Option<List>> {
    let pieces = |list: CategoryId, next: bool| {
        let is_wanted = |rule: &&RuleId| {
            matches!(grammar.rules[rule.index()].meaning, Meaning::NextItem) == next
        };
        usable[list.index()]
            .iter()
            .find(is_wanted)
            .map(|rule| scripts[rule.index()].iter().map(|piece| piece.0).collect_vec())
    };
    let list = |list: CategoryId| {
        let item = |list, next| pieces(list, next)?.pop();
        let next = pieces(list, true).unwrap_or_default();
        let (front, separator) = match &next[..] {
            [Piece::List(front), separator @ .., _] => {
                (Some(CategoryId(*front)), separator.to_vec())
            }
            _ => (None, Vec::new()),
        };
        List {
            items: [
                item(list, false),
                front.and_then(|front| item(front, false)),
                front.and_then(|front| item(front, true)),
                item(list, true),
            ],
            separator,
        }
    };
    grammar
        .category_ids()
        .map(|id| {
            (grammar.category(id).role == Role::List && grammar.category(id).ty.is_some())
                .then(|| list(id))
        })
        .collect_vec()
}

/// Where a part stands, in words: "`b` in `Expr::Add(a, b)`".
fn place(grammar: &Grammar, rule: &Rule, position: usize) -> String {
    let name = |&position: &usize| {
        let daughter = &rule.daughters[position];
        daughter
            .name
            .as_ref()
            .map_or_else(|| grammar.show(daughter.symbol), |name| name.text.clone())
    };
    match rule.pattern() {
        Some(pattern) if rule.head().is_none() => {
            format!("`{}` in `{}`", name(&position), pattern.show(&name))
        }
        _ => format!("`{}` in `{}`", name(&position), grammar.show_rule(rule)),
    }
}

/// Prefers as leader a category whose type is the one that the constructors name.
fn choose_leaders(
    grammar: &Grammar,
    types: &Types,
    families: &mut [Family],
    family_of: &[Option<usize>],
) {
    for (id, family) in grammar.category_ids().zip(family_of).rev() {
        let (Some(family), Some(View::Plain(ty))) = (
            family.map(|family| &mut families[family]),
            grammar.category(id).ty.map(|ty| types.view(ty)),
        ) else {
            continue;
        };
        let names_type = |rule: &RuleId| {
            let Some(PatternKind::Node(
                Shape::Constant(path) | Shape::Positional(path) | Shape::Named(path, _),
                _,
            )) = grammar.rules[rule.index()].pattern().map(|pattern| &pattern.kind)
            else {
                return false;
            };
            path.segments.iter().any(|segment| Some(segment.as_str()) == types.name(ty))
        };
        if family.pivots.iter().flat_map(|pivot| pivot.rules.first()).any(names_type) {
            family.leader = id;
        }
    }
}

impl Speech {
    /// The symbol by whose type the generator knows `symbol`.
    pub fn leader(&self, symbol: Symbol) -> Symbol {
        let family = symbol.category().and_then(|category| self.family_of[category.index()]);
        family.map_or(symbol, |family| Symbol::Category(self.families[family].leader))
    }

    pub fn new(grammar: &Grammar, types: &Types, lexicon: &Lexicon) -> Self {
        let fillers = fillers::Fillers::new(grammar, types, lexicon);
        let heads = grammar.rules.iter().map(|rule| link_head(grammar, types, rule)).collect_vec();
        let scripts = grammar
            .rules
            .iter()
            .zip(&heads)
            .map(|(rule, head)| script(grammar, rule, &bound(rule), head.map(|head| head.0)))
            .collect_vec();
        let mut usable = vec![Vec::new(); grammar.categories.len()];
        for (index, rule) in grammar.rules.iter().enumerate() {
            if !matches!(rule.meaning, Meaning::None)
                && rule.pattern().is_none_or(|pattern| pattern.is_reversible())
                && scripts[index].iter().all(|piece| fillers.can_say(piece.0))
            {
                usable[rule.mother.index()].push(RuleId::new(index));
            }
        }
        let lists = lists(grammar, &scripts, &usable);
        let mut links = links::Links::new(grammar, &heads, &usable, &scripts);
        choose_leaders(grammar, types, &mut links.families, &links.family_of);
        let is_glued = |rule: &Rule| {
            (1..rule.daughters.len()).all(|joint| rule.layout.contains(&(joint, Layout::Glue)))
        };
        let has_restrictions = grammar.has_restrictions();
        let has_marks = grammar.has_marks() || has_restrictions;
        let spaced = lexicon.separators.first().is_some_and(|first| first == " ")
            && (has_marks || !grammar.rules.iter().all(is_glued));
        let compact = !spaced && !has_marks;
        let doubtful = joints::doubtful(grammar, lexicon);

        // As a filler a rule says no parts, so one that has any gets a second script, after all the first.
        let (mut codes, mut parts, mut places) = (Vec::new(), Vec::new(), Interner::default());
        let encode =
            |script: &[(Piece, usize)]| script.iter().map(|piece| piece.0.encode()).collect_vec();
        for (rule, script) in grammar.rules.iter().zip(&scripts) {
            let says_part = |piece: &&(Piece, usize)| {
                rule.pattern().is_some()
                    && matches!(piece.0, Piece::Token(_) | Piece::Category(_) | Piece::List(_))
            };
            parts.push(
                script
                    .iter()
                    .filter(says_part)
                    .map(|piece| places.intern(place(grammar, rule, piece.1)))
                    .collect_vec(),
            );
            codes.push(encode(script));
        }
        let mut as_filler = |rule: &RuleId| match &grammar.rules[rule.index()] {
            Rule { meaning: Meaning::None, .. } => rule.0,
            rule => {
                codes.push(encode(&script(grammar, rule, &[], None)));
                codes.len() as u32 - 1
            }
        };
        let filler_rules: Vec<Vec<u32>> = fillers
            .rules
            .iter()
            .map(|rules| rules.iter().map(&mut as_filler).collect_vec())
            .collect_vec();

        let list_code = |list: &List| {
            list.items
                .iter()
                .map(|item| item.map_or(NONE, Piece::encode))
                .chain(list.separator.iter().map(|piece| piece.encode()))
                .collect_vec()
        };
        let longest = grammar.rules.iter().map(|rule| rule.daughters.len()).max().unwrap_or(0);
        let table = Blob::default()
            .number(links.widest + 2 * longest + 1)
            .number(usize::from(spaced))
            .number(usize::from(has_marks))
            .number(usize::from(has_restrictions))
            .number(usize::from(links.has_rivals))
            .texts(lexicon.separators.iter().map(String::as_str))
            .texts(lexicon.examples.iter().map(|example| example.as_deref().unwrap_or_default()))
            .bytes(&doubtful.iter().map(|&doubtful| u8::from(doubtful)).collect_vec())
            .lists(&codes)
            .lists(&parts)
            .texts(places.values.iter().map(String::as_str))
            .u32s(&grammar.rules.iter().map(|rule| rule.mother.0).collect_vec())
            .texts(grammar.categories.iter().map(|category| category.name.text.as_str()))
            .lists(&filler_rules)
            .lists(&links.head_rules)
            .u32s(&links.brackets)
            .bytes(&links.contested)
            .lists(
                &lists
                    .iter()
                    .map(|list| list.as_ref().map(list_code).unwrap_or_default())
                    .collect_vec(),
            )
            .lists(&links.plans)
            .lists(&links.detours)
            .u32s(links.links.values.as_flattened())
            .lists(&grammar.orders.iter().map(Order::encode).collect_vec())
            .0;
        Self {
            families: links.families,
            family_of: links.family_of,
            scripts,
            lists,
            doubtful,
            compact,
            is_plain: !has_marks && grammar.orders.is_empty() && grammar.adjacency.is_none(),
            table,
        }
    }
}
