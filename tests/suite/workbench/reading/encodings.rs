use super::{grammar, machine};

#[test]
fn text_in_a_legacy_encoding_is_text() {
    let (bytes, ..) = encoding_rs::SHIFT_JIS.encode("# 状態遷移の文法です\nS → a S b | ε\n");
    grammar("cfg", bytes).remarks("read as Shift_JIS").accepts(&["aabb"]).rejects(&["a"]);
    for encoding in
        [encoding_rs::SHIFT_JIS, encoding_rs::GBK, encoding_rs::BIG5, encoding_rs::EUC_KR]
    {
        grammar("cfg", encoding.encode("S → a S b | ε").0)
            .remarks(encoding.name())
            .accepts(&["ab"]);
    }
    machine("fa", b"# caf\xe9\nstart: p\nfinal: p\n").remarks("read as Windows-1252");
    machine("fa", b"\x8f\x01\x02\x81").is_refused("binary");
}
