/// The bytes of a model that computes `2x + 1`, with a description that sets it apart from others.
pub(crate) fn line_model(description: &[u8]) -> Vec<u8> {
    const DOC_STRING: u8 = 6 << 3 | 2;
    let mut bytes = include_bytes!("../onnx/models/line.onnx").to_vec();
    bytes.push(DOC_STRING);
    prost::encode_length_delimiter(description.len(), &mut bytes).unwrap();
    bytes.extend_from_slice(description);
    bytes
}
