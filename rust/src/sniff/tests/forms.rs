//! Encodings, separators, quotes and what surrounds a table.

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};

use super::*;

fn table(text: &str, options: CsvOptions) -> String {
    sniff_with(text, options).and_then(|file| file.read()).unwrap_or_else(|error| error.to_string())
}

#[test]
fn one_table_in_many_forms_reads_alike() {
    let forms = [
        "name,n\nann,1\nbob,2\n",
        "\u{feff}name,n\r\nann,1\rbob,2",
        "name;n\nann;1\nbob;2\n\n  \n;\n",
        "name\tn\t\nann\t1\t\nbob\t2\t\n",
        "name||n\nann||1\n||\nbob||2\n\u{1a}",
        " name , n \n ann , 1 \n\u{a0}bob\0, 2\n",
        "\"name\", \"n\"\n\"ann\" , \"1\"\n\"bob\", \"2\"\n",
        "'name','n'\n'ann',1\n'bob',2\n",
        "sep=:\nname:n\nann:1\nbob:2\n",
        "Report\n\nname,n\nann,1\nbob,2\n",
        "Report for May,\n,\nname,n\nann,1\nbob,2\n",
        "Report, May 2024\nname;n\nann;1\nbob;2\n",
        "# From: x\n# On: 2024-01-01\nname,n\nann,1\nbob,2\n",
        ",,\n,Title,\n,name,n\n,ann,1\n,bob,2\n",
        "name,n\n----,-\nann,1\nbob,2\n",
        "name,n\nann,1\n\u{feff}name,n\nbob,2\n",
        "Exported,2024-01-01\nBy,Ann\n\nname,n\nann,1\nbob,2\n",
    ];
    let read = |form| (form, table(form, CsvOptions::new()), "name|n: ann|1 / bob|2");
    assert_all(forms.map(read), |found, wanted| found == wanted);
}

#[test]
fn quotes_headers_and_names_are_found() {
    let cases = [
        ("a,b\n\"x \"\"y\"\", z\",1\n", "a|b: x \"y\", z|1"),
        ("a,b\n\"x \\\"y\\\", z\",1\n", "a|b: x \"y\", z|1"),
        ("a,b\n\"C:\\\",1\n\"D:\\x\",2\n", "a|b: C:\\|1 / D:\\x|2"),
        ("a,b\n\"x\r\n\r\ny\",1\n", "a|b: x\n\ny|1"),
        ("a,b\n5\" nail,1\n", "a|b: 5\" nail|1"),
        ("a\tb\n\"Hi\" she said\t1\nok\t2\n", "a|b: \"Hi\" she said|1 / ok|2"),
        ("a,b\n'Tis so,1\nthe dogs',2\n", "a|b: 'Tis so|1 / the dogs'|2"),
        ("a;b\nx,y;1,5\nz,w;2,5\n", "a|b: x,y|1.50 / z,w|2.50"),
        ("ann,1\nbob,2\n", "_c0|_c1: ann|1 / bob|2"),
        (",x\n0,5\n1,6\n", "_c0|x: 0|5 / 1|6"),
        (",a,b\n0,x,none yet\n1,y,5\n", "_c0|a|b: 0|x|none yet / 1|y|5"),
        ("a,b\nx,1\n\ny,tbc\nz,2\n", "a|b: x|1 / y|tbc / z|2"),
        ("land,2019,2020\nfr,5,6\n", "land|2019|2020: fr|5|6"),
        ("a,A,a ,Q1_1,Q11\n1,2,3,4,5\n", "a|A_2|a_3|Q1_1|Q11: 1|2|3|4|5"),
        ("\"Paid\non\",b\n1,2\n", "Paid on|b: 1|2"),
        ("Sales,,Costs,\nmin,max,low,high\n1,2,3,4\n", "min|max|low|high: 1|2|3|4"),
        ("a,b,c\n1,,\n2,x,y\n", "a|b|c: 1|null|null / 2|x|y"),
        ("name\nann\nbob\n", "name: ann / bob"),
        ("price\n1,5\n20,25\n3\n", "price: 1.50 / 20.25 / 3.00"),
        ("a,b\n", "a|b: "),
    ];
    let read = |(text, wanted)| (text, table(text, CsvOptions::new()), wanted);
    assert_all(cases.map(read), |found, wanted| found == wanted);
}

#[test]
fn each_override_outranks_what_would_be_found() {
    let new = CsvOptions::new;
    let cases = [
        ("a b\n1 2\n", new().separator(' '), "a|b: 1|2"),
        ("a,b\n\"x\",1\n", new().quote(None), "a|b: \"x\"|1"),
        ("a,b\n~x,^~y~,1\n", new().quote(Some('~')).escape(Some('^')), "a|b: x,~y|1"),
        ("a,b\n1,2\n%3,4\n", new().comment('%'), "a|b: 1|2"),
        ("x,y\na,b\n1,2\n", new().skip_lines(1), "a|b: 1|2"),
        ("a,b\nc,d\n", new().header(false), "_c0|_c1: a|b / c|d"),
        ("1,2\n3,4\n", new().header(true), "1|2: 3|4"),
        ("a,b\n x ,1.50\n", new().keep_padding(true), "a|b:  x |1.50"),
        ("a,b\n1.5,1/13/24\n", new().all_text(true), "a|b: 1.5|1/13/24"),
        ("a,b\n?,NA\n1,?\n", new().null_values(["?"]), "a|b: null|NA / 1|null"),
        ("a,b\n20240131,1\n", new().date_format("A", "%Y%m%d"), "a|b: 2024-01-31|1"),
        ("a,b\n1,2\n3\n", new().pad_short_rows(true), "a|b: 1|2 / 3|null"),
        ("a,b\nx,2\nTotal,2\n", new().keep_totals(true), "a|b: x|2 / Total|2"),
        ("a,b\né,1\n", new().encoding("latin1"), "a|b: Ã©|1"),
    ];
    let read = |(text, options, wanted)| (text, table(text, options), wanted);
    assert_all(cases.map(read), |found, wanted| found == wanted);
}

#[test]
fn what_was_skipped_or_doubted_is_noted() {
    let titled = sniff("May,,\nx,X,y\n1,2,3\n").report.to_string();
    assert_has(&titled, "line 1 is skipped as a title: \"May\"");
    assert_has(&titled, "a further `X` is named `X_2`");
    assert_has(sniff("a,b\nc,d\n").note(NoteKind::Layout), "`header(false)`");
    assert_has(sniff("a,b;c\n1,2;3\n").note(NoteKind::Assumed), "name the `separator`");
    assert_eq!(sniff("a,b\nc,1\n").report.notes, []);
}

#[test]
fn code_pages_are_found_and_a_guess_is_noted() {
    let pages = [
        (WINDOWS_1252, "Crème brûlée à la façon de Noël"),
        (WINDOWS_1250, "Zażółć gęślą jaźń, proszę księdza"),
        (WINDOWS_1251, "Съешь ещё этих мягких французских булок"),
        (WINDOWS_1253, "Καλημέρα σε όλους τους φίλους μας"),
        (SHIFT_JIS, "東京都の表ソフトで作ったファイルです"),
        (GBK, "北京市朝阳区的销售数据和客户名单"),
        (EUC_KR, "서울특별시 강남구의 판매 자료입니다"),
    ];
    for (encoding, words) in pages {
        let file = sniff(encoding.encode(&format!("a;b\n{words};1\n")).0);
        assert_eq!(file.read().unwrap(), format!("a|b: {words}|1"));
        assert_has(file.note(NoteKind::Encoding), encoding.name());
    }
    let pounds = sniff(b"a,b\nAnn\x92s,\xA31\n");
    assert_eq!(pounds.read().unwrap(), "a|b: Ann’s|1.00");
    assert_eq!(pounds.note(NoteKind::Encoding), "");
}

#[test]
fn utf_16_needs_no_mark() {
    // Both of these characters have the byte of a line feed.
    let text = "a,b\r\n上ਊ😀,1\r\n";
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes = Vec::from_iter(format!("{mark}{text}").encode_utf16().flat_map(order));
            assert_eq!(sniff(bytes).read().unwrap(), "a|b: 上ਊ😀|1");
        }
    }
}

#[test]
fn a_sample_that_ends_within_a_character_is_still_utf_8() {
    let options = CsvOptions::new().sample_bytes("a,b\nx,1\n".len() + 1);
    assert_eq!(table("a,b\nx,1\né,2\n", options), "a|b: x|1 / é|2");
}

#[test]
fn a_file_beyond_the_sample_is_matched_by_name_and_gets_no_guess() {
    let other = |bytes: &[u8]| {
        let file = Sniffed { bytes: bytes.to_vec(), ..sniff("a,b\nx,1\n") };
        let rows = file.cells("g.csv", ReadMode::Rows, usize::MAX);
        rows.map_or_else(|error| format!("{error:#}"), |rows| rows.concat().join("|"))
    };
    assert_eq!(other(b"Title\nB;A\n2;y\n"), "y|2");
    assert_has(&other(b"a,c\ny,2\n"), "g.csv: it lacks the column `b`");
    assert_has(&other(b"a,b,c\ny,2,3\n"), "g.csv: it has a column `c`");
    assert_has(&other(b"a,b\nCaf\xE9,2\n"), "name a `fallback_encoding`");
}

#[test]
fn a_file_whose_head_shows_less_is_read_like_those_beside_it() {
    let table = sniff(b"1,\xA35,x\n2,\xA36,y\n").table;
    let head = FileHead { bytes: b"3,7,\n4,8,\n", is_whole: false };
    let layout = table.layout("g.csv", head).unwrap().unwrap();
    assert_eq!(table.fields(&layout).unwrap(), [Some(0), Some(1), Some(2)]);
    assert_eq!(layout.charset(&table.options).unwrap().fallback, Some(WINDOWS_1252));
}
