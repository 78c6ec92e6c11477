//! Matches the columns of a call to the inputs of a model. The driver runs this to check a query
//! during analysis, and the worker runs it to build tensors.

use std::iter::once;

use anyhow::{Result, bail, ensure};

use crate::onnx::model::signature::{Element, ModelInput};
use crate::types::{DataType, Metadata, StructField};

/// Locates a column: the index of an argument, followed by the index of a field in each struct that
/// leads to the column.
pub(crate) type ColumnPath = Vec<usize>;

/// A column, or a field of a struct column, that may feed an input.
#[derive(Clone)]
struct Argument<'a> {
    path: ColumnPath,
    /// The name that error messages use for it.
    title: String,
    field: &'a StructField,
}

impl<'a> Argument<'a> {
    /// Returns its fields if it is a struct other than an MLlib vector.
    fn struct_fields(&self) -> Option<Vec<Argument<'a>>> {
        let DataType::Struct(fields) = self.field.data_type() else { return None };
        let part = |(index, field): (usize, &'a StructField)| Argument {
            path: [&self.path[..], &[index]].concat(),
            title: format!("field `{}`", field.name()),
            field,
        };
        (!is_vector(self.field.data_type())).then(|| fields.iter().enumerate().map(part).collect())
    }

    /// Returns the type of its innermost values, and the number of array levels around them. A
    /// vector counts as one level.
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
        self.values().1 == 0 && self.struct_fields().is_none()
    }

    /// The length of its arrays or vectors, if MLlib's attribute metadata states one.
    fn length(&self) -> Option<usize> {
        self.field.metadata().get::<Metadata>("ml_attr")?.get("num_attrs")
    }
}

/// Recognises an MLlib vector by its Arrow layout, because an Arrow array does not carry its Spark
/// type.
fn is_vector(column: &DataType) -> bool {
    column.to_arrow().ok() == DataType::vector().to_arrow().ok()
}

/// Returns the columns that feed each input, or an error that says why the arguments don't fit.
pub(crate) fn bind(
    inputs: &[ModelInput],
    arguments: &[StructField],
) -> Result<Vec<Vec<ColumnPath>>> {
    let source =
        |(at, field)| Argument { path: vec![at], title: format!("column {}", at + 1), field };
    let sources: Vec<_> = arguments.iter().enumerate().map(source).collect();
    let only_struct =
        sources.first().filter(|_| sources.len() == 1).and_then(Argument::struct_fields);
    let groups = match (only_struct, inputs) {
        (Some(fields), [input]) if are_one_row(&fields, input)? => vec![fields],
        (Some(fields), _) => by_name(inputs, &fields)?,
        (None, _) => by_position(inputs, &sources)?,
    };
    let paths = |(input, group): (&ModelInput, Vec<Argument>)| {
        let spread = group.first().filter(|_| group.len() == 1).and_then(Argument::struct_fields);
        let group = spread.unwrap_or(group);
        check(input, &group)?;
        Ok(group.into_iter().map(|source| source.path).collect())
    };
    inputs.iter().zip(groups).map(paths).collect()
}

/// Whether the fields of a struct together form one row of the model's only input, as opposed to
/// one field being that input. A field may have the input's name by chance: scikit-learn calls its
/// input `X`.
fn are_one_row(fields: &[Argument], input: &ModelInput) -> Result<bool> {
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

/// Finds the field with the input's name. As in Spark, an exact match is preferred to one that
/// ignores case.
fn named<'a, 'b>(fields: &'b [Argument<'a>], input: &ModelInput) -> Option<&'b Argument<'a>> {
    let exact = fields.iter().find(|source| source.field.name() == input.name);
    exact.or_else(|| fields.iter().find(|s| s.field.name().eq_ignore_ascii_case(&input.name)))
}

/// Gives each input the struct field of the same name.
fn by_name<'a>(inputs: &[ModelInput], fields: &[Argument<'a>]) -> Result<Vec<Vec<Argument<'a>>>> {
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
        let duplicates = names.iter().filter(|name| **name == source.field.name()).count();
        ensure!(
            duplicates == 1,
            "the model wants {input}, and got {duplicates} columns of that name"
        );
        Ok(vec![source.clone()])
    };
    inputs.iter().map(find).collect()
}

/// Assigns the columns to the inputs in order. An input takes one array, vector or struct, or one
/// scalar column for each value in its rows. An input of dynamic width takes the columns that the
/// later inputs don't need.
fn by_position<'a>(
    inputs: &[ModelInput],
    sources: &[Argument<'a>],
) -> Result<Vec<Vec<Argument<'a>>>> {
    let (mut groups, mut rest) = (Vec::new(), sources);
    for (index, input) in inputs.iter().enumerate() {
        let scalars = rest.iter().take_while(|source| source.is_scalar()).count();
        let needed_later = |later: &ModelInput| later.width().filter(|_| scalars == rest.len());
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

/// Checks that the types, the nesting and the number of an input's columns fit it.
fn check(input: &ModelInput, group: &[Argument]) -> Result<()> {
    for source in group {
        let (values, depth) = source.values();
        let has_right_depth = match depth {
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
            has_right_depth || *column == DataType::Null && group.len() == 1,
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

fn types(sources: &[Argument]) -> String {
    list(sources.iter().map(|source| source.field.data_type()))
}

/// Whether values of a Spark type can fill a tensor of `element`. A fraction is never truncated to
/// an integer, and text is never parsed.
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
