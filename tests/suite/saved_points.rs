//! Points as spreadsheets, pandas, R and scripts save them.

use orbital_crossover::{Model, ModelBuilder, Point, Source};

fn named(names: [&str; 2]) -> Model {
    let mut builder = ModelBuilder::default();
    for name in names {
        let column = builder.add_column(1.0, 0.0..);
        builder.name_column(column, name);
    }
    let row = builder.add_row(1.0.., &[(0, 1.0)]);
    builder.name_row(row, "wood");
    builder.build().unwrap()
}

fn read(names: [&str; 2], text: &str) -> Result<Point, String> {
    Point::read(&named(names), Source::stream(text.as_bytes(), "saved")).map_err(|error| error.to_string())
}

#[test]
fn each_way_of_saving_gives_the_same_point() {
    let files = [
        "A,7.5\nB,3\n",
        "B, 3\nA, 7.5\n",
        "variable,x\nA,7.5\nB,3\n",
        "Level,Variable\n7.5,\"A\"\n3,\"B\"\n",
        ",0\n\"A\",7.5\n\"B\",3.0\n",
        "\t0\nA\t7.5\nB\t3.0\n",
        " 0\nA 7.5\nB 3.0\n",
        "0,1\n\"A\",7.5\n\"B\",3.0\n",
        ",2030\nA,7.5\nB,3.0\n",
        "variable,0\nA,7.5\nB,3.0\n",
        ",0\n0,7.5\n1,3.0\n",
        "0\n7.5\n3.0\n",
        ",name,value,cost\n0,\"A\",7.5,9\n1,\"B\",3,9\n",
        ",0,1\n0,\"A\",7.5\n1,\"B\",3\n",
        "\"\",\"x\"\n\"A\",7.5\n\"B\",3\n",
        "\"\",\"x\"\n\"1\",7.5\n\"2\",3\n",
        "\"\";\"x\"\n\"A\";7,5\n\"B\";3\n",
        "\"\";\"x\"\n\"1\";7,5\n\"2\";3\n",
        "\"\";\"var\";\"val\"\n\"1\";\"A\";7,5\n\"2\";\"B\";3\n",
        "\"x\"\n\"A\" 7.5\n\"B\" 3\n",
        "A;7,5\nB;3,0\n",
        "Variable;Wert\nA;7,500\nB;3\n;\n",
        "A\t7,5\nB\t3\n",
        "sep=;\nname;value\nA;7,5\nB;3\n",
        "\"sep=,\"\nA,7.5\nB,3\n",
        "Plan for 2031, run 3\n\nname,value\nA,7.5\nB,3\n",
        "Solution;;\n;;\nname;value;note\nA;7,5;full\nB;3;\n",
        "name value\nA 7.5\nB   3\n",
        "The best plan\nName   Value\nA 7.5\nB 3\n",
        "name\tvalue\nA\t7.5\nB\t3\n",
        "x\n7.5\n3\n",
        "{\"B\": 3, \"A\": 7.5}",
        "[\n 7.5,\n 3\n]",
    ];
    for names in [["chairs", "tables"], ["x[1,2]", "x[1,3]"], ["north plant", "value"]] {
        for file in files.map(|file| file.replace('A', names[0]).replace('B', names[1])) {
            for text in [file.clone(), format!("\u{FEFF}{}", file.replace('\n', "\r\n"))] {
                assert_eq!(read(names, &text), Ok(Point::new(&[7.5, 3.0])), "{text}");
            }
        }
    }
    let with_duals = read(["a", "b"], "Run 1\nvar;x;dual\na;7,5;0\nb;3;0\nwood;;2,5\n");
    assert_eq!(with_duals, Ok(Point::new(&[7.5, 3.0]).with_duals(&[2.5])));
    assert_eq!(read(["b", "# a"], "b,7.5\n# a,3\n"), Ok(Point::new(&[7.5, 3.0])));
    assert!(read(["2", "1"], "val,var\n2,1\n1,2\n").unwrap_err().contains("it is not clear"));
    assert_eq!(read(["2", "1"], "name,value\n1,3\n2,7.5\n"), Ok(Point::new(&[7.5, 3.0])));
}

#[test]
fn a_table_in_doubt_is_refused_with_what_is_needed() {
    for (text, cause) in [
        ("0,7.5\n1,3\n", "saved:1: it is not clear which of this line's numbers is the value"),
        ("7,5\n3,0\n", "add a header"),
        ("value\n1,5\n2,5\n", "it is not clear"),
        ("0,1\n1,3\n", "it is not clear"),
        ("name,level,cost\na,,10\nb,2,30\n", "it is not clear"),
        ("X,5,\nb,3\n", "saved:1"),
        ("a,7,5\nb,3,0\n", "a decimal comma needs semicolons"),
        ("var,low,high\na,1,2\nb,3,4\n", "saved:2: it is not clear"),
        ("i,value\n1,3\n0,7.5\n", "it is not clear"),
        ("name,dual\na,1\nb,2\n", "it is not clear"),
        ("stools,1\na,7.5\n", "saved:1: the model has no column 'stools'"),
        ("Title\nname,value\nstools,1\nseats,2\n", "saved:3: the model has no column 'stools'"),
        ("a,oops\nb,3\n", "saved:1: column 'a': 'oops' is not a number"),
        ("a;7.5\nb,3\nb,4\n", "saved:1"),
        ("name,value\na,\nb,3\n", "saved:2: column 'a'"),
        ("a,7.5\nb,3,1\n", "saved:2: this line has other fields"),
        ("a\t1,234\nb\t3\n", "may be for decimals or for thousands"),
        ("a;1.234\nb;7,5\n", "may be for decimals or for thousands"),
        ("x\n7.5\n3\n1\n", "wrong length"),
        ("name,value\n", "holds no values"),
        ("{\"a\": 1, \"a\": 2}", "repeated"),
        ("{\"a\": null}", "under 'a': 'null' is not a number"),
        ("[1, 2, 3]", "wrong length"),
    ] {
        let refusal = read(["a", "b"], text).expect_err(text);
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
}
