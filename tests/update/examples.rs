//! The examples `lua` and `toml`.

use super::cases::check;
use super::lua::grammar::lua;
use super::toml::edit;
use super::toml::grammar::toml;

#[test]
fn lua_keeps_its_comments_and_its_own_ways_to_say_things() {
    check!(
        lua::chunk,
        [
            ("x = 1 -- c\n", "x = 1, 2", "x = 1, 2 -- c\n"),
            ("g{1;2;}", "g({1,3})", "g{1;3;}"),
            ("f 'a' -- c\ng{1;2;}\n", "f('a') g({1,2,3})", "f 'a' -- c\ng{1;2;3;}\n"),
            ("do\n  a() -- a\nend\n", "do a() return 1 end", "do\n  a() -- a\n  return 1\nend\n"),
            (
                "if a then\n  b()\nend",
                "if a then b() else c() end",
                "if a then\n  b()\nelse\n  c()\nend"
            ),
            ("if a then\n  b()\nelse\n  c()\nend", "if a then b() end", "if a then\n  b()\nend"),
            ("-- c\nf()\n", "f(); (g)()", "-- c\nf();\n(g)()\n"),
            ("x = a-b -- c", "x = a - -b", "x = a- -b -- c"),
            ("do\nend", "do f() end", "do\n    f()\nend"),
        ]
    );
}

#[test]
fn toml_sets_and_removes_keys() {
    let text = "# top\n[a]\n  x = 0x1 # x\n  'y' = { z = 1 }\n\n# b\n[b]\nv = [\n  1, # one\n]\n";
    let edited = |key, value: Option<&'static str>| {
        let mut lines = toml::document::parse(text).unwrap();
        let key = toml::key::parse(key).unwrap();
        match value {
            Some(value) => edit::set(&mut lines, &key, toml::val::parse(value).unwrap()),
            None => assert!(edit::remove(&mut lines, &key)),
        }
        toml::document::update(text, &lines).unwrap()
    };
    assert_eq!(edited("a.x", Some("1")), text);
    assert_eq!(edited("a.x", Some("'s'")), text.replace("0x1", "'s'"));
    assert_eq!(edited("a.y.w", Some("2")), text.replace("1 }", "1, w = 2 }"));
    assert_eq!(edited("a.n", Some("2")), text.replace("}\n", "}\n  n = 2\n"));
    assert_eq!(edited("b.v", Some("[1, 2]")), text.replace("one\n", "one\n  2,\n"));
    assert_eq!(edited("n", Some("2")), format!("n = 2\n{text}"));
    assert_eq!(edited("c.n", Some("2")), format!("{text}\n[c]\nn = 2\n"));
    let lines = toml::document::parse("\nk = 1\n").unwrap();
    assert_eq!(toml::document::update("# only\n", &lines).unwrap(), "# only\nk = 1\n");
    assert_eq!(edited("a.x", None), text.replace("  x = 0x1 # x\n", ""));
    assert_eq!(edited("a.y", None), text.replace("  'y' = { z = 1 }\n", ""));
}
