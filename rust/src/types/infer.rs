//! Infers the Spark type of a dynamic value.

use super::{DataType, StructField, ToSpark, Value};

impl Value {
    /// Returns the value's type, or `None` if the elements of an array or a map have no common
    /// type. A null is void, which merges with any other type.
    pub(crate) fn data_type(&self) -> Option<DataType> {
        if self.is_too_deep() { Some(DataType::too_large_placeholder()) } else { self.inferred() }
    }

    /// The name of its type, for messages.
    pub(super) fn kind(&self) -> String {
        self.data_type().map_or_else(|| "mixed collection".to_owned(), |known| known.to_string())
    }

    fn inferred(&self) -> Option<DataType> {
        macro_rules! leaves {
            ($($leaf:ident)*) => {
                match self {
                    $(Self::$leaf(value) => value.literal_type(),)*
                    Self::Null => DataType::Null,
                    Self::Array(items) => DataType::array(common(items.iter())?),
                    Self::Map(entries) => DataType::map(
                        common(entries.iter().map(|entry| &entry.0))?,
                        common(entries.iter().map(|entry| &entry.1))?,
                    ),
                    Self::Struct(row) => {
                        let fields = row.values().iter().enumerate().map(|(i, value)| {
                            let name = row.names().get(i).cloned();
                            let name = name.unwrap_or_else(|| format!("_{}", i + 1));
                            Some(StructField::new(name, value.inferred()?))
                        });
                        DataType::Struct(fields.collect::<Option<_>>()?)
                    }
                }
            };
        }
        Some(leaves!(Boolean Byte Short Integer Long Float Double Decimal String Binary Date
            Timestamp TimestampNtz Time YearMonthInterval DayTimeInterval CalendarInterval Variant
            Vector Matrix))
    }
}

fn common<'a>(mut values: impl Iterator<Item = &'a Value>) -> Option<DataType> {
    values.try_fold(DataType::Null, |so_far, value| merge(&so_far, &value.inferred()?))
}

fn merge(a: &DataType, b: &DataType) -> Option<DataType> {
    use DataType::{Array, Decimal, Map, Null, Struct};
    match (a, b) {
        (Null, only) | (only, Null) => Some(only.clone()),
        (&Decimal { precision: p, scale: s }, &Decimal { precision: q, scale: t }) => {
            let precision = (p - s).max(q - t) + s.max(t);
            (precision <= 38).then_some(DataType::decimal(precision, s.max(t)))
        }
        (Array { element: a, .. }, Array { element: b, .. }) => merge(a, b).map(DataType::array),
        (Map { key: k, value: v, .. }, Map { key: l, value: w, .. }) => {
            Some(DataType::map(merge(k, l)?, merge(v, w)?))
        }
        (Struct(a), Struct(b)) if a.names() == b.names() => {
            let fields = a.iter().zip(b).map(|(a, b)| {
                Some(StructField::new(a.name(), merge(a.data_type(), b.data_type())?))
            });
            fields.collect::<Option<_>>().map(Struct)
        }
        _ => (a == b).then(|| a.clone()),
    }
}
