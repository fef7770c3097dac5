import csv
import io


def test_a_table_goes_from_pipe_to_pipe_with_a_summary(command, model, saved):
    given = "id;first;last\n01;Lana;Boris\n02;;Мина\n03;Mila;李\n"
    glossary = saved("boris\tБорисъ\n")
    arguments = "--column=last", "--column=2", "--glossary", glossary, "--review-below=0"
    done = command("table", model, "-", *arguments, stdin=given)
    rows = list(csv.DictReader(io.StringIO(done.out), delimiter=";"))
    assert [row["first_transliterated"] for row in rows] == ["Лана", "", "Мила"]
    assert [row["last_transliterated"] for row in rows] == ["Борисъ", "Мина", "李"]
    assert [row["last_review"] for row in rows] == ["", "", "copied letters: 李"]
    assert "'last' and 'first' as one person" in done.err
    assert done.err.endswith(
        "3 rows. Cells: 3 answered, 1 from the glossary, 1 kept, 1 blank. "
        "1 row to review: 1 copied letters.\n"
    )


def test_a_refused_cell_costs_only_itself(command, model, saved, tmp_path):
    given = saved(f"name\n{'a' * 300}\nLana\n", "in.csv")
    assert "in.csv, line 2: refused" in command("table", model, given, "-o", "o.csv", status=2).err
    assert "Lana,Лана," in (tmp_path / "o.csv").read_text("utf-8")
