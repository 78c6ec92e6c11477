//! Converts a model's outputs to Arrow columns.

use std::hash::Hash;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use arrow_array::types::{
    Decimal128Type, Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type,
};
use arrow_array::{
    Array, ArrayRef, ArrowPrimitiveType, BooleanArray, Float32Array, Int64Array, ListArray,
    MapArray, PrimitiveArray, StringArray, StructArray,
};
use arrow_buffer::OffsetBuffer;
use arrow_schema::DataType as ArrowType;
use arrow_select::{concat::concat, interleave::interleave};
use half::{bf16, f16};
use ort::AsPointer;
use ort::value::{
    DynMapValueType, DynTensorValueType, DynValue, IntoTensorElementType,
    PrimitiveTensorElementType, ValueType,
};

use crate::onnx::model::signature::{ClassLabels, Element, OutputShape};
use crate::types::DataType;

/// The Spark type of an output. Spark has no unsigned integers and no 16-bit floats, so those are
/// widened.
pub(crate) fn spark_type(form: &OutputShape) -> DataType {
    let plain = |element| match element {
        Element::Bool => DataType::Boolean,
        Element::Int8 => DataType::Byte,
        Element::Uint8 | Element::Int16 => DataType::Short,
        Element::Uint16 | Element::Int32 => DataType::Integer,
        Element::Uint32 | Element::Int64 => DataType::Long,
        Element::Uint64 => DataType::decimal(20, 0),
        Element::Float16 | Element::Bfloat16 | Element::Float => DataType::Float,
        Element::Double => DataType::Double,
        Element::String => DataType::String,
    };
    let nested =
        |element, depth| (0..depth).fold(plain(element), |inner, _| DataType::array(inner));
    match *form {
        OutputShape::Tensor(element, depth) => nested(element, depth),
        OutputShape::TensorPerRow(element) => nested(element, 1),
        OutputShape::TensorSlices(element) => nested(element, 2),
        OutputShape::MapPerRow(key) => DataType::map(plain(key), DataType::Float),
        OutputShape::Zipped(ClassLabels::Texts(_)) => {
            DataType::map(DataType::String, DataType::Float)
        }
        OutputShape::Zipped(ClassLabels::Integers(_)) => {
            DataType::map(DataType::Long, DataType::Float)
        }
    }
}

/// Converts an output that holds `rows` rows to a column. `of_type` is the Arrow type for `form`.
pub(crate) fn column(
    value: &DynValue,
    form: &OutputShape,
    of_type: &ArrowType,
    rows: usize,
) -> Result<ArrayRef> {
    let column = match *form {
        OutputShape::Tensor(element, depth) => tensor(value, element, depth, of_type, rows)?,
        OutputShape::TensorPerRow(element) => {
            let own = items(value)?.into_iter().map(|item| Ok(flat(&item, element)?.1));
            let own = own.collect::<Result<Vec<_>>>()?;
            ensure!(!own.is_empty(), "it has no values for {rows} rows");
            let values = concat(&own.iter().map(|array| &**array).collect::<Vec<_>>())?;
            list(of_type, OffsetBuffer::from_lengths(own.iter().map(|array| array.len())), values)?
        }
        OutputShape::TensorSlices(element) => {
            let ArrowType::List(inner) = of_type else { bail!("{of_type} is not an array") };
            let part = |item| tensor(&item, element, 1, inner.data_type(), rows);
            let parts = items(value)?.into_iter().map(part).collect::<Result<Vec<_>>>()?;
            let order = (0..rows).flat_map(|row| (0..parts.len()).map(move |part| (part, row)));
            let arrays: Vec<_> = parts.iter().map(|array| &**array).collect();
            let values = interleave(&arrays, &order.collect::<Vec<_>>())?;
            list(of_type, OffsetBuffer::from_repeated_length(parts.len(), rows), values)?
        }
        OutputShape::MapPerRow(Element::String) => {
            maps_per_row::<String, StringArray>(value, of_type)?
        }
        OutputShape::MapPerRow(_) => maps_per_row::<i64, Int64Array>(value, of_type)?,
        OutputShape::Zipped(ref keys) => zipped(value, keys, of_type, rows)?,
    };
    ensure!(column.len() == rows, "it has {} values for {rows} rows", column.len());
    Ok(column)
}

fn items(sequence: &DynValue) -> Result<Vec<DynValue>> {
    let items = sequence.try_extract_sequence::<DynTensorValueType>()?;
    Ok(items.into_iter().map(|item| item.into_dyn()).collect())
}

/// Converts a tensor whose first dimension counts rows to a column with `depth` levels of arrays.
fn tensor(
    value: &DynValue,
    element: Element,
    depth: usize,
    of_type: &ArrowType,
    rows: usize,
) -> Result<ArrayRef> {
    let (shape, values) = flat(value, element)?;
    let (count, row) = shape.split_first().unwrap_or((&1, &[]));
    ensure!(*count == rows, "it has the shape {shape:?} for {rows} rows");
    // An output whose rank the model does not declare is one flat array for each row.
    let whole_row = [row.iter().product()];
    let sizes = if depth == 1 { &whole_row } else { row };
    ensure!(depth == 0 || sizes.len() == depth, "it has the undeclared shape {shape:?}");
    nest(values, of_type, rows, sizes)
}

/// Returns a tensor's shape, and its values as a flat array.
pub(crate) fn flat(value: &DynValue, element: Element) -> Result<(Vec<usize>, ArrayRef)> {
    fn numbers<T, A>(value: &DynValue) -> Result<PrimitiveArray<A>>
    where
        T: PrimitiveTensorElementType + Copy + Into<A::Native> + 'static,
        A: ArrowPrimitiveType,
    {
        let values = value.try_extract_tensor::<T>()?.1.iter().map(|value| (*value).into());
        Ok(PrimitiveArray::new(values.collect::<Vec<_>>().into(), None))
    }
    let ValueType::Tensor { shape, .. } = value.dtype() else { bail!("it is not a tensor") };
    let shape: Vec<_> = shape.iter().map(|size| *size as usize).collect();
    let count: usize = shape.iter().product();
    ensure!(i32::try_from(count).is_ok(), "it has {count} values; lower the model's batch size");
    let values: ArrayRef = match element {
        Element::Float16 => Arc::new(numbers::<f16, Float32Type>(value)?),
        Element::Bfloat16 => Arc::new(numbers::<bf16, Float32Type>(value)?),
        Element::Float => Arc::new(numbers::<f32, Float32Type>(value)?),
        Element::Double => Arc::new(numbers::<f64, Float64Type>(value)?),
        Element::Int8 => Arc::new(numbers::<i8, Int8Type>(value)?),
        Element::Uint8 => Arc::new(numbers::<u8, Int16Type>(value)?),
        Element::Int16 => Arc::new(numbers::<i16, Int16Type>(value)?),
        Element::Uint16 => Arc::new(numbers::<u16, Int32Type>(value)?),
        Element::Int32 => Arc::new(numbers::<i32, Int32Type>(value)?),
        Element::Uint32 => Arc::new(numbers::<u32, Int64Type>(value)?),
        Element::Int64 => Arc::new(numbers::<i64, Int64Type>(value)?),
        Element::Uint64 => {
            Arc::new(numbers::<u64, Decimal128Type>(value)?.with_precision_and_scale(20, 0)?)
        }
        Element::Bool => {
            Arc::new(BooleanArray::from(value.try_extract_tensor::<bool>()?.1.to_vec()))
        }
        Element::String => Arc::new(texts(value, count)?),
    };
    Ok((shape, values))
}

/// Copies a tensor's strings in bulk. `ort`'s own method allocates a `String` for each.
fn texts(value: &DynValue, count: usize) -> Result<StringArray> {
    let (api, mut length) = (ort::api(), 0);
    // SAFETY: `value` is live, and ONNX Runtime checks that it is a tensor of strings.
    let status = unsafe { (api.GetStringTensorDataLength)(value.ptr(), &mut length) };
    ensure!(status.0.is_null(), "it is not a tensor of strings");
    let end =
        i32::try_from(length).context("it has too much text; lower the model's batch size")?;
    let (mut bytes, mut starts) = (vec![0_u8; length], vec![0; count]);
    // SAFETY: as above, and each buffer has the length that is given with it.
    let status = unsafe {
        let (bytes, starts) = (bytes.as_mut_ptr().cast(), starts.as_mut_ptr());
        (api.GetStringTensorContent)(value.ptr(), bytes, length, starts, count)
    };
    ensure!(status.0.is_null(), "its strings can't be read");
    let offsets = starts.iter().map(|start| *start as i32).chain([end]).collect();
    Ok(StringArray::try_new(OffsetBuffer::new(offsets), bytes.into(), None)?)
}

fn list(of_type: &ArrowType, offsets: OffsetBuffer<i32>, values: ArrayRef) -> Result<ArrayRef> {
    let ArrowType::List(field) = of_type else { bail!("{of_type} is not an array") };
    Ok(Arc::new(ListArray::try_new(field.clone(), offsets, values, None)?))
}

/// Wraps flat `values` as `count` arrays of `sizes[0]` arrays of `sizes[1]`, and so on.
fn nest(values: ArrayRef, of_type: &ArrowType, count: usize, sizes: &[usize]) -> Result<ArrayRef> {
    let ArrowType::List(field) = of_type else { return Ok(values) };
    let inner = nest(values, field.data_type(), count * sizes[0], &sizes[1..])?;
    list(of_type, OffsetBuffer::from_repeated_length(sizes[0], count), inner)
}

fn maps(of_type: &ArrowType, offsets: OffsetBuffer<i32>, pairs: [ArrayRef; 2]) -> Result<ArrayRef> {
    let ArrowType::Map(entry, _) = of_type else { bail!("{of_type} is not a map") };
    let ArrowType::Struct(fields) = entry.data_type() else { bail!("{entry} is not a pair") };
    let pairs = StructArray::try_new(fields.clone(), pairs.into(), None)?;
    Ok(Arc::new(MapArray::try_new(entry.clone(), offsets, pairs, None, false)?))
}

/// Builds the maps that a ZipMap node would have made, from the class labels and a tensor of
/// floats.
fn zipped(
    value: &DynValue,
    keys: &ClassLabels,
    of_type: &ArrowType,
    rows: usize,
) -> Result<ArrayRef> {
    let (shape, values) = flat(value, Element::Float)?;
    let (count, keys): (_, ArrayRef) = match keys {
        ClassLabels::Integers(keys) => (keys.len(), Arc::new(Int64Array::from(keys.repeat(rows)))),
        ClassLabels::Texts(keys) => {
            let all = (0..rows * keys.len()).map(|index| &keys[index % keys.len()]);
            (keys.len(), Arc::new(StringArray::from_iter_values(all)))
        }
    };
    ensure!(
        values.len() == keys.len(),
        "it has the shape {shape:?} for {rows} rows of {count} classes"
    );
    maps(of_type, OffsetBuffer::from_repeated_length(count, rows), [keys, values])
}

/// Converts a sequence that holds one map for each row.
fn maps_per_row<K, A>(value: &DynValue, of_type: &ArrowType) -> Result<ArrayRef>
where
    K: IntoTensorElementType + Clone + Hash + Eq,
    A: Array + From<Vec<K>> + 'static,
{
    let (mut pairs, mut lengths) = ((Vec::new(), Vec::new()), Vec::new());
    for map in value.try_extract_sequence::<DynMapValueType>()? {
        let own = map.try_extract_key_values::<K, f32>()?;
        lengths.push(own.len());
        pairs.extend(own);
    }
    let pairs: [ArrayRef; 2] = [Arc::new(A::from(pairs.0)), Arc::new(Float32Array::from(pairs.1))];
    maps(of_type, OffsetBuffer::from_lengths(lengths), pairs)
}
