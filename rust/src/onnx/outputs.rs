//! A model's outputs as Arrow columns.

use std::hash::Hash;
use std::sync::Arc;

use anyhow::{Result, ensure};
use arrow_array::types::{Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type};
use arrow_array::{
    ArrayRef, ArrowPrimitiveType, BooleanArray, Float32Array, Int64Array, ListArray, MapArray,
    PrimitiveArray, StringArray, StructArray,
};
use arrow_buffer::OffsetBuffer;
use arrow_schema::DataType;
use ort::value::{DynMapValueType, DynValue, IntoTensorElementType, PrimitiveTensorElementType};

use super::signature::{Element, Form};

/// The column of an output that holds `rows` rows. `of_type` is the Arrow type of `form`.
pub(super) fn column(
    value: &DynValue,
    form: Form,
    of_type: &DataType,
    rows: usize,
) -> Result<ArrayRef> {
    let column = match form {
        Form::Tensor(element, depth) => {
            let (shape, values) = flat(value, element)?;
            ensure!(shape.first() == Some(&rows), "it has the shape {shape:?} for {rows} rows");
            // An output whose rank the model does not declare is one flat array for each row.
            let whole_row = [shape[1..].iter().product()];
            let sizes = if depth == 1 { &whole_row } else { &shape[1..] };
            ensure!(depth == 0 || sizes.len() == depth, "it has the undeclared shape {shape:?}");
            nest(values, of_type, rows, sizes)?
        }
        Form::Map(Element::String) => maps::<String, StringArray>(value, of_type)?,
        Form::Map(_) => maps::<i64, Int64Array>(value, of_type)?,
    };
    ensure!(column.len() == rows, "it has {} values for {rows} rows", column.len());
    Ok(column)
}

fn flat(value: &DynValue, element: Element) -> Result<(Vec<usize>, ArrayRef)> {
    fn numbers<T, A>(value: &DynValue) -> Result<(&[i64], ArrayRef)>
    where
        T: PrimitiveTensorElementType + Copy + Into<A::Native> + 'static,
        A: ArrowPrimitiveType,
    {
        let (shape, values) = value.try_extract_tensor::<T>()?;
        let values = values.iter().map(|value| (*value).into());
        Ok((shape, Arc::new(PrimitiveArray::<A>::from_iter_values(values))))
    }
    let (shape, values): (&[i64], ArrayRef) = match element {
        Element::Float => numbers::<f32, Float32Type>(value)?,
        Element::Double => numbers::<f64, Float64Type>(value)?,
        Element::Int8 => numbers::<i8, Int8Type>(value)?,
        Element::Uint8 => numbers::<u8, Int16Type>(value)?,
        Element::Int16 => numbers::<i16, Int16Type>(value)?,
        Element::Uint16 => numbers::<u16, Int32Type>(value)?,
        Element::Int32 => numbers::<i32, Int32Type>(value)?,
        Element::Uint32 => numbers::<u32, Int64Type>(value)?,
        Element::Int64 => numbers::<i64, Int64Type>(value)?,
        Element::Bool => {
            let (shape, values) = value.try_extract_tensor::<bool>()?;
            (shape, Arc::new(BooleanArray::from(values.to_vec())))
        }
        Element::String => {
            let (shape, values) = value.try_extract_strings()?;
            (shape, Arc::new(StringArray::from(values)))
        }
    };
    Ok((shape.iter().map(|size| *size as usize).collect(), values))
}

/// Wraps flat `values` as `count` arrays of `sizes[0]` arrays of `sizes[1]`, and so on.
fn nest(values: ArrayRef, of_type: &DataType, count: usize, sizes: &[usize]) -> Result<ArrayRef> {
    let DataType::List(field) = of_type else { return Ok(values) };
    let total = count * sizes[0];
    ensure!(i32::try_from(total).is_ok(), "it has {total} values; lower the model's batch size");
    let inner = nest(values, field.data_type(), total, &sizes[1..])?;
    let offsets = OffsetBuffer::from_repeated_length(sizes[0], count);
    Ok(Arc::new(ListArray::try_new(field.clone(), offsets, inner, None)?))
}

fn maps<K, A>(value: &DynValue, of_type: &DataType) -> Result<ArrayRef>
where
    K: IntoTensorElementType + Clone + Hash + Eq,
    A: arrow_array::Array + From<Vec<K>> + 'static,
{
    let DataType::Map(entry, _) = of_type else { anyhow::bail!("{of_type} is no map") };
    let DataType::Struct(fields) = entry.data_type() else { anyhow::bail!("{entry} is no pair") };
    let (mut keys, mut values, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
    for map in value.try_extract_sequence::<DynMapValueType>()? {
        let pairs = map.try_extract_key_values::<K, f32>()?;
        lengths.push(pairs.len());
        for (key, value) in pairs {
            keys.push(key);
            values.push(value);
        }
    }
    let pairs: Vec<ArrayRef> = vec![Arc::new(A::from(keys)), Arc::new(Float32Array::from(values))];
    let pairs = StructArray::try_new(fields.clone(), pairs, None)?;
    let offsets = OffsetBuffer::from_lengths(lengths);
    Ok(Arc::new(MapArray::try_new(entry.clone(), offsets, pairs, None, false)?))
}
