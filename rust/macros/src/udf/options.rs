//! Parses the options of `#[udf(…)]`.

use syn::parse::{Parse, ParseStream, Parser};
use syn::{LitInt, LitStr, Result};

#[derive(Default)]
pub(super) struct Options {
    pub(super) vector: bool,
    pub(super) table: bool,
    pub(super) nondeterministic: bool,
    pub(super) concurrency: Option<usize>,
    pub(super) returns: Option<LitStr>,
    /// Precision and scale.
    pub(super) digits: Option<(u8, u8)>,
}

impl Parse for Options {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut options = Self::default();
        let (mut precision, mut scale) = (None, None);
        let parser = syn::meta::parser(|meta| {
            let number = || meta.value()?.parse::<LitInt>();
            match meta.path.get_ident().map(ToString::to_string).as_deref() {
                Some("vector") => options.vector = true,
                Some("table") => options.table = true,
                Some("nondeterministic") => options.nondeterministic = true,
                Some("concurrency") => options.concurrency = Some(number()?.base10_parse()?),
                Some("returns") => options.returns = Some(meta.value()?.parse()?),
                Some("precision") => precision = Some(number()?.base10_parse()?),
                Some("scale") => scale = Some(number()?.base10_parse()?),
                _ => {
                    return Err(meta.error(
                        "`#[udf]` takes `vector`, `returns = \"…\"`, `table`, `concurrency = N`, \
                         `nondeterministic`, and `precision = P, scale = S`",
                    ));
                }
            }
            Ok(())
        });
        parser.parse2(input.parse()?)?;

        options.digits = match (precision, scale) {
            (None, None) => None,
            (Some(precision @ 1..=38), Some(scale)) if scale <= precision => {
                Some((precision, scale))
            }
            _ => {
                Err(input.error("give a `precision` from 1 to 38, and a `scale` that is no larger"))?
            }
        };
        if options.concurrency == Some(0) {
            return Err(input.error("`concurrency` must be at least 1"));
        }
        if options.returns.is_some() && !options.vector {
            return Err(
                input.error("`returns` is for `vector` functions; others have their Rust type")
            );
        }
        if options.digits.is_some() && options.vector {
            return Err(
                input.error("a `vector` function names its digits in `returns = \"decimal(P,S)\"`")
            );
        }
        Ok(options)
    }
}
