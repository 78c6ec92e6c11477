// Written by scripts/generate. Change its data and run it; edits here are lost.

use super::*;

#[rustfmt::skip]
pub(super) fn cases() -> Vec<Case> {
    vec![
        case(Select, (3, 5), r#"parse_url("url", UrlPart::Protocol)"#, parse_url("url", UrlPart::Protocol)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::UserInfo)"#, parse_url("url", UrlPart::UserInfo)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::Host)"#, parse_url("url", UrlPart::Host)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::Authority)"#, parse_url("url", UrlPart::Authority)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::Path)"#, parse_url("url", UrlPart::Path)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::Query)"#, parse_url("url", UrlPart::Query)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::File)"#, parse_url("url", UrlPart::File)),
        case(Select, (3, 5), r#"parse_url("url", UrlPart::Ref)"#, parse_url("url", UrlPart::Ref)),
        case(Select, (3, 5), r#"parse_url_with_key("url", UrlPart::Query, lit("q"))"#, parse_url_with_key("url", UrlPart::Query, lit("q"))),
        case(Select, (4, 0), r#"try_parse_url(concat(("url", "s")), UrlPart::Host)"#, try_parse_url(concat(("url", "s")), UrlPart::Host)),
        case(Select, (4, 0), r#"try_parse_url_with_key("url", UrlPart::Query, lit("q"))"#, try_parse_url_with_key("url", UrlPart::Query, lit("q"))),
        case(Select, (4, 0), r#"try_url_decode(concat((lit("%2"), "t")))"#, try_url_decode(concat((lit("%2"), "t")))),
        case(Select, (3, 5), r#"url_decode(lit("a+b%2Fc"))"#, url_decode(lit("a+b%2Fc"))),
        case(Select, (3, 5), r#"url_encode("s")"#, url_encode("s")),
    ]
}
