//! Which columns feed which of a model's inputs. The driver and the worker both ask here.

use std::iter::once;

use anyhow::{Result, bail, ensure};

use crate::onnx::model::signature::{Element, Input};
use crate::types::{DataType, Metadata, StructField};

/// The position of an argument, and then of a field in each struct on the way to a column.
pub(crate) type Place = Vec<usize>;

#[derive(Clone)]
struct Source<'a> {
    place: Place,
    /// What an error calls it.
    title: String,
    field: &'a StructField,
}

impl<'a> Source<'a> {
    /// Its fields, if it is a struct.
    fn parts(&self) -> Option<Vec<Source<'a>>> {
        let DataType::Struct(fields) = self.field.data_type() else { return None };
        let part = |(index, field): (usize, &'a StructField)| Source {
            place: [&self.place[..], &[index]].concat(),
            title: format!("field `{}`", field.name()),
            field,
        };
        (!is_vector(self.field.data_type())).then(|| fields.iter().enumerate().map(part).collect())
    }

    /// Its values' type, and how many levels of arrays are around them. A vector is one level.
    fn values(&self) -> (&'a DataType, usize) {
        let (mut values, mut depth) = (self.field.data_type(), 0);
        if is_vector(values) {
            return (&DataType::Double, 1);
        }
        while let DataType::Array { element, .. } = values {
            (values, depth) = (element, depth + 1);
        }
        (values, depth)
    }

    fn is_scalar(&self) -> bool {
        self.values().1 == 0 && self.parts().is_none()
    }

    /// The length that all its arrays or vectors are known to have.
    fn length(&self) -> Option<usize> {
        self.field.metadata().get::<Metadata>("ml_attr")?.get("num_attrs")
    }
}

/// By its layout, which is all that an Arrow array has.
fn is_vector(column: &DataType) -> bool {
    column.to_arrow().ok() == DataType::vector().to_arrow().ok()
}

/// The columns that feed each input.
pub(crate) fn bind(inputs: &[Input], arguments: &[StructField]) -> Result<Vec<Vec<Place>>> {
    let source =
        |(at, field)| Source { place: vec![at], title: format!("column {}", at + 1), field };
    let sources: Vec<_> = arguments.iter().enumerate().map(source).collect();
    let only_struct = sources.first().filter(|_| sources.len() == 1).and_then(Source::parts);
    let groups = match (only_struct, inputs) {
        (Some(fields), [input]) if are_one_row(&fields, input)? => vec![fields],
        (Some(fields), _) => by_name(inputs, &fields)?,
        (None, _) => by_position(inputs, &sources)?,
    };
    let places = |(input, group): (&Input, Vec<Source>)| {
        let spread = group.first().filter(|_| group.len() == 1).and_then(Source::parts);
        let group = spread.unwrap_or(group);
        check(input, &group)?;
        Ok(group.into_iter().map(|source| source.place).collect())
    };
    inputs.iter().zip(groups).map(places).collect()
}

/// Whether the fields together are a row of a model's only input. One of them may have that input's
/// name by chance, as scikit-learn's is `X`.
fn are_one_row(fields: &[Source], input: &Input) -> Result<bool> {
    match (named(fields, input), input.width()) {
        (None, _) => Ok(true),
        (Some(field), _) if !field.is_scalar() || fields.len() == 1 => Ok(false),
        (Some(_), Some(width)) => Ok(width > 1),
        (Some(field), None) => bail!(
            "the model wants {input}, and got a struct of which either {} or all the fields could \
             be that; give the columns themselves",
            field.title
        ),
    }
}

/// As in Spark, case counts only where it must.
fn named<'a, 'b>(fields: &'b [Source<'a>], input: &Input) -> Option<&'b Source<'a>> {
    let exact = fields.iter().find(|source| source.field.name() == input.name);
    exact.or_else(|| fields.iter().find(|s| s.field.name().eq_ignore_ascii_case(&input.name)))
}

fn by_name<'a>(inputs: &[Input], fields: &[Source<'a>]) -> Result<Vec<Vec<Source<'a>>>> {
    let find = |input| {
        let names: Vec<_> = fields.iter().map(|source| source.field.name()).collect();
        let Some(source) = named(fields, input) else {
            bail!(
                "the model wants {}, and got no `{}` among the names {names:?}; name a column for \
                 each input",
                list(inputs),
                input.name
            );
        };
        let twins = names.iter().filter(|name| **name == source.field.name()).count();
        ensure!(twins == 1, "the model wants {input}, and got {twins} columns of that name");
        Ok(vec![source.clone()])
    };
    inputs.iter().map(find).collect()
}

/// In order, an input takes one array, vector or struct, or as many scalar columns as its rows have
/// values. If it leaves that number open, it takes those that the later inputs don't need.
fn by_position<'a>(inputs: &[Input], sources: &[Source<'a>]) -> Result<Vec<Vec<Source<'a>>>> {
    let (mut groups, mut rest) = (Vec::new(), sources);
    for (index, input) in inputs.iter().enumerate() {
        let scalars = rest.iter().take_while(|source| source.is_scalar()).count();
        let needed_later = |later: &Input| later.width().filter(|_| scalars == rest.len());
        let needed = inputs[index + 1..].iter().map(|later| needed_later(later).unwrap_or(1));
        let spare = rest.len().saturating_sub(needed.fold(0, usize::saturating_add));
        let count = match input.width() {
            _ if scalars == 0 => 1,
            // A bare NULL may stand for a whole array.
            Some(2..) if spare == 1 && *rest[0].field.data_type() == DataType::Null => 1,
            width => width.unwrap_or(spare.clamp(1, scalars)),
        };
        let Some((group, later)) = rest.split_at_checked(count) else { break };
        groups.push(group.to_vec());
        rest = later;
    }
    ensure!(
        groups.len() == inputs.len() && rest.is_empty(),
        "the model wants {}, and got the columns ({}); give each input, in order, one array or \
         vector, or a column for each value of a row",
        list(inputs),
        types(sources)
    );
    for (input, group) in inputs.iter().zip(&groups) {
        for name in group.iter().map(|source| source.field.name()) {
            let exact = inputs.iter().find(|other| other.name == name);
            let namesake = exact.or_else(|| {
                once(input).chain(inputs).find(|other| other.name.eq_ignore_ascii_case(name))
            });
            ensure!(
                namesake.is_none_or(|namesake| namesake.name == input.name),
                "the model wants {}, and got the column `{name}` in the place of `{}`; give them \
                 in that order, or by name",
                list(inputs),
                input.name
            );
        }
    }
    Ok(groups)
}

fn check(input: &Input, group: &[Source]) -> Result<()> {
    for source in group {
        let (values, depth) = source.values();
        let is_nested_rightly = match depth {
            0 => input.takes_flat_rows(),
            1 => input.takes_flat_rows() && group.len() == 1,
            _ => input.row().is_none_or(|row| row.len() == depth) && group.len() == 1,
        };
        let (column, title) = (source.field.data_type(), &source.title);
        ensure!(
            fits(values, input.element),
            "the model wants {input}, and got {column} as {title}; cast the column, or check the \
             columns' order"
        );
        ensure!(
            is_nested_rightly || *column == DataType::Null && group.len() == 1,
            "the model wants {input}, and got {column} as {title}; give one column, with a level \
             of arrays for each dimension after the first"
        );
    }
    let width = match group {
        [only] if *only.field.data_type() == DataType::Null => None,
        [only] if only.values().1 > 1 => None,
        [only] if only.values().1 == 1 => only.length().filter(|_| input.missing.padding.is_none()),
        _ => Some(group.len()),
    };
    if let Some(width) = width.filter(|n| group.is_empty() || input.shape(1, *n).is_none()) {
        bail!("the model wants {input}, and got a row of {width} values from ({})", types(group));
    }
    Ok(())
}

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn types(sources: &[Source]) -> String {
    list(sources.iter().map(|source| source.field.data_type()))
}

/// A fraction is never cut to an integer, and text is never parsed.
fn fits(values: &DataType, element: Element) -> bool {
    match values {
        DataType::Null => true,
        text if text.is_string() => element == Element::String,
        DataType::Boolean => element != Element::String,
        DataType::Byte
        | DataType::Short
        | DataType::Integer
        | DataType::Long
        | DataType::Decimal { scale: 0, .. } => !matches!(element, Element::String | Element::Bool),
        DataType::Float | DataType::Double | DataType::Decimal { .. } => element.is_float(),
        _ => false,
    }
}
