//! Serde adapters that write times and sizes as plain numbers. A field's name carries the unit.

macro_rules! as_number {
    ($module:ident, $unit:ty, $write:expr, $read:expr) => {
        pub mod $module {
            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            pub fn serialize<S: Serializer>(value: &$unit, to: S) -> Result<S::Ok, S::Error> {
                $write(*value).serialize(to)
            }

            pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<$unit, D::Error> {
                Deserialize::deserialize(from).map($read)
            }
        }
    };
}

as_number!(
    millis,
    std::time::Duration,
    |time: std::time::Duration| u64::try_from(time.as_millis()).unwrap_or(u64::MAX),
    std::time::Duration::from_millis
);
as_number!(
    optional_millis,
    Option<std::time::Duration>,
    |time: Option<std::time::Duration>| time.and_then(|time| u64::try_from(time.as_millis()).ok()),
    |millis: Option<u64>| millis.map(std::time::Duration::from_millis)
);
as_number!(
    bytes,
    bytesize::ByteSize,
    |size: bytesize::ByteSize| size.as_u64(),
    bytesize::ByteSize
);
as_number!(
    optional_bytes,
    Option<bytesize::ByteSize>,
    |size: Option<bytesize::ByteSize>| size.map(|size| size.as_u64()),
    |bytes: Option<u64>| bytes.map(bytesize::ByteSize)
);
