//! A syntax tree as the crate `rowan` has it.

use super::{SyntaxKind, SyntaxNode, SyntaxTree};
use rowan::{GreenNode, GreenNodeBuilder};

#[inline]
fn raw_kind(node: SyntaxNode<'_, '_>) -> Option<rowan::SyntaxKind> {
    node.id().try_into().ok().map(rowan::SyntaxKind)
}

impl SyntaxTree<'_> {
    /// The same tree for `rowan`. The raw kind of each node is its [`id`](SyntaxNode::id), and every
    /// leaf is a token. It is `None` if an id does not fit in 16 bits, which takes a huge grammar.
    ///
    /// `rowan` drops its trees by recursion, so a very deep one may overflow the stack.
    ///
    /// ```
    /// ambigram::grammar! { mod nest; pub item = "[" item* "]"; }
    ///
    /// let tree = nest::item::syntax("[ [] ]")?;
    /// let green = tree.to_rowan().unwrap();
    /// assert_eq!(green.to_string(), "[ [] ]");
    /// assert_eq!(green.children().count(), 5);
    /// assert_eq!(tree.name_of(green.kind().0.into()), Some("item"));
    /// # Ok::<(), ambigram::ParseError>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn to_rowan(&self) -> Option<GreenNode> {
        let root = self.root();
        let mut builder = GreenNodeBuilder::new();
        builder.start_node(raw_kind(root)?);
        let mut open = 1;
        // A root that is an error is both the node and its only token.
        for (depth, node) in root.walk().skip(usize::from(root.kind() == SyntaxKind::Nonterminal)) {
            while open > depth.max(1) {
                builder.finish_node();
                open -= 1;
            }
            if node.kind() == SyntaxKind::Nonterminal {
                builder.start_node(raw_kind(node)?);
                open += 1;
            } else {
                builder.token(raw_kind(node)?, node.text());
            }
        }
        for _ in 0..open {
            builder.finish_node();
        }
        Some(builder.finish())
    }
}
