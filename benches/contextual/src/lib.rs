//! JSON and Lua by the grammars of the examples, with `contextual;` added and nothing else changed.

use json_value::{number, string, value};
use lua_tree::{tokens, tree};

mod grammars {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

pub use grammars::json::text as json;
pub use grammars::lua::chunk as lua;
