import pytest

import cylshell
from cylshell.files import read_table, spreadsheet_text

CASE = """
units = { length = "m", force = "kN" }
material = { E = 2e8, nu = 0.3 }
section = { shape = "cylinder", radius = 2, thickness = 0.02 }
span = { length = 10 }
load = [{ type = "surface", direction = "n", value = 1, along = 'data\\silo.csv' }]
"""
CLEAN = ((0, 1.5), (2.5, -0.25), (10, 0))


def rows_read(folder, text, encoding="utf-8"):
    (folder / "data").mkdir()
    (folder / "data" / "silo.csv").write_bytes(text.encode(encoding))
    (folder / "silo.toml").write_text(CASE)
    return cylshell.load_case(folder / "silo.toml").loads[0].along


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "0,1.5\n2.5,-0.25\n10,0",
        "X,Factor\r\n0, 1.5\r\n\r\n2.5, -0.25\r\n10, 0\r\n,\r\n",
        "Silo 3, März;;\n;;\nx;p;\n0;1,5;\n2,5;-0,25;\n10;0;\n",
        "sep=;\nx;p\n0;1.5\n2.5;-.25\n1E1;0\n",
        'x,p\n0,"1,5"\n"2,5","-0,25"\n10,0\n',
        "\tx [mm]\tp\n\t0\t1.5\n\t2500\t-0.25\n\t10000\t0\n",
        "pressure,x\n0,10\n-0.25,2.5\n1.5,0\n",
        "0   1.5\n2.5 -0.25\n10  0\n",
    ],
)
def test_a_spreadsheets_table_reads_like_a_clean_one(tmp_path, text, encoding):
    assert rows_read(tmp_path, text, encoding) == CLEAN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x;p\n0;1.500\n10;2.250\n", "line 2: '1.500' may be a decimal or thousands"),
        ("x;p\n0;1,5\n10;2.5\n", "line 3: .* different decimal marks"),
        ("x,p\n0,1,5\n10,2,5\n", "line 2: has more cells than the header"),
        ("x,p\n0,1\n5,\n10,2\n", "line 3: expected a number, found an empty cell"),
        ("x,p\n0,\n5,1\n10,2\n", "line 2"),
        ("x,p\n0,1\n5,n/a\n10,2\n", "line 3: expected a number, found 'n/a'"),
        ("x,p\n0,50%\n10,2\n", "line 2: cannot read the number"),
        ("x,p,q\n0,1,2\n10,2,3\n", "name one, as in"),
        ("phi,cp\n0,1\n10,2\n", "a table against 'phi'"),
        ("x,p [psi]\n0,1\n10,2\n", 'set value = "1 psi"'),
        ("", "is empty"),
    ],
)
def test_an_ambiguous_table_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(cylshell.CaseError, match=rf"silo.toml: load\[0\].along: .*silo.csv.*{cause}"):
        rows_read(tmp_path, text)


def test_a_named_column_with_the_values_own_unit(tmp_path):
    (tmp_path / "silo.csv").write_text("level,x,filling [psi],emptying [psi]\ntop,0,1,3\nbase,10,2,4\n")
    text = CASE.replace("value = 1", 'value = "1 psi"').replace("data\\silo.csv", "silo.csv#Emptying")
    (tmp_path / "silo.toml").write_text(text)
    assert cylshell.load_case(tmp_path / "silo.toml").loads[0].along == ((0, 3), (10, 4))


def test_words_stay_words(tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text("span.start;section.radius\nclamped;8 in\nfree;9 in\n")
    assert read_table(path) == (
        ("span.start", "section.radius"),
        [("clamped", "8 in"), ("free", "9 in")],
        [2, 3],
    )


def test_a_formula_is_defused():
    assert [spreadsheet_text(text) for text in ("=1+1", " @x", "plain")] == ["'=1+1", "' @x", "plain"]
