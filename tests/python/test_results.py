"""Rows, elements, errors and notices, and what a result turns into."""

import pickle
import subprocess
import sys

import pandas
import pytest

import wend

ROUTES = "MATCH p = ({id: $a})-[e]->({id: $b}) CHEAPEST 3 SUM e.km AS km RETURN km, p"
ENDS = {"a": 1, "b": 42}


def test_routes(roads):
    result = roads.query(ROUTES, ENDS)
    assert result.columns == ["km", "p"]
    assert [(row["km"], [node["id"] for node in row["p"].nodes]) for row in result] == [
        (3, [1, 2, 42]), (5, [1, 3, 42]), (10, [1, 42])]
    assert list(result) == []


def test_a_row(memory):
    row = memory.query("RETURN 1 AS a, 'x' AS b").single()
    assert (row["a"], row[1], row[-1], row.get("c", 7)) == (1, "x", "x", 7)
    assert (tuple(row), dict(row), len(row)) == ((1, "x"), {"a": 1, "b": "x"}, 2)
    assert row == (1, "x") and row in {(1, "x")}
    pytest.raises(KeyError, lambda: row["c"])
    pytest.raises(IndexError, lambda: row[2])
    for several_or_none in "[1, 2]", "[]":
        pytest.raises(wend.Error, memory.query(f"UNWIND {several_or_none} AS x RETURN x").single)


def test_rows_come_as_they_are_asked_for(memory):
    result = memory.query("UNWIND range(1, 9223372036854775807) AS x WITH x WHERE x < 3 RETURN x")
    assert [next(result)[0], next(result)[0]] == [1, 2]
    result = memory.query("UNWIND [1, 0] AS x RETURN 1 / x")
    assert next(result)[0] == 1
    pytest.raises(wend.Error, next, result)


def test_elements(roads):
    first, second, _ = (row["p"] for row in roads.query(ROUTES, ENDS))
    node, edge = roads.query("MATCH (n {id: 1})-[e {id: 5}]->() RETURN n, e").single()
    again = next(roads.query(ROUTES, ENDS))["p"]
    assert roads.query("MATCH (n) WHERE n = $n RETURN n.id", {"n": node}).single()[0] == 1
    roads.close()
    assert (node.labels, node.properties) == (["Town"], {"id": 1, "lon": 0, "lat": 50})
    assert (edge.type, edge["km"], edge.start, edge.end["id"]) == ("ROAD", 1, node, 2)
    assert "lat" in node and "name" not in node and dict(node) == node.properties
    pytest.raises(KeyError, lambda: node["name"])
    assert first == again != second and first.relationships[0] == edge != node
    assert len({first, again, second, *first.nodes, *second.nodes, *first.relationships, edge}) == 8


def test_an_error(memory):
    with pytest.raises(wend.Error) as caught:
        memory.query("WITH 1 AS total\nRETURN totl")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.kind, error.line, error.column) == ("semantic", 2, 8)
    assert "total" in error.hint and "line 2" in str(error)


def test_a_notice_is_a_warning_at_the_callers_line(roads):
    with pytest.warns(wend.Notice, match="Twon") as warnings:
        result = roads.query("MATCH (n:Twon) RETURN n")
        assert list(result) == []
    assert [warning.filename for warning in warnings] == [__file__]
    assert [notice.column for notice in result.notices] == [10]


def test_changes(db):
    assert db.query("CREATE (:A {x: 1})-[:R]->(:A)").changes == wend.Changes(
        nodes_created=2, relationships_created=1, properties_set=1, labels_added=2)
    assert not db.query("MATCH (n) RETURN n").changes


def test_to_pandas(memory):
    frame = memory.query("""
        UNWIND [1, 2] AS i WITH i, CASE i WHEN 1 THEN 9007199254740993 END AS gap
        RETURN i, gap, gap > 0 AS flag, i = 1 AS first, [1, 2.5][i - 1] AS f, gap * 0.0 AS nan,
               coalesce(gap, 0.5) AS mixed, [i] AS list, null AS nothing""").to_pandas()
    pandas.testing.assert_frame_equal(frame, pandas.DataFrame({
        "i": [1, 2], "gap": pandas.array([2**53 + 1, None], "Int64"),
        "flag": pandas.array([True, None], "boolean"), "first": [True, False], "f": [1, 2.5],
        "nan": [0, None], "mixed": pandas.Series([2**53 + 1, 0.5], dtype=object),
        "list": [[1], [2]], "nothing": None}), check_exact=True)
    frame.loc[0, "i"] = 5
    empty = memory.query("UNWIND [] AS x RETURN x").to_pandas()
    assert (list(empty.columns), len(empty)) == (["x"], 0)


def test_elements_and_times_in_a_frame(roads):
    frame = roads.query("MATCH (n {id: 1}) RETURN n, localdatetime('2024-02-29T10:00') AS t, "
                        "'é' AS s").to_pandas()
    assert (frame["n"][0]["id"], frame["t"].dt.hour[0], frame["s"][0]) == (1, 10, "é")
    assert "Town" in str(frame)


def test_rows_that_were_read_do_not_pass_for_none(memory):
    result = memory.query("RETURN 1")
    result.to_pandas()
    pytest.raises(wend.Error, result.to_pandas).match("read already")


def test_to_networkx(roads):
    graph = roads.query(ROUTES, ENDS).to_networkx()
    assert sorted((data["id"], data["km"]) for *_, data in graph.edges(data=True)) == [
        (5, 1), (6, 2), (7, 2), (8, 3), (9, 10)]
    assert sorted(graph.successors(1)) == [2, 3, 42]
    assert graph.nodes[42] == {"labels": ["Town"], "id": 42, "lon": 3, "lat": 50}


def test_to_geojson(roads):
    assert roads.query(ROUTES + " LIMIT 1", ENDS).to_geojson() == {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "properties": {"km": 3}, "geometry": {
            "type": "LineString", "coordinates": [[0, 50], [1, 50], [3, 50]]}}]}
    with pytest.warns(wend.Notice, match="no coordinates"):
        roads.query("RETURN 1").to_geojson()


def test_a_notebook_shows_rows_and_leaves_them_unread(memory):
    result = memory.query("UNWIND range(1, 30) AS x RETURN x, '<b>' AS `<i>`")
    page = result._repr_html_()
    assert page.count("<tr>") == 21 and "&lt;b&gt;" in page and "<i>" not in page
    assert next(result)["x"] == 1
    assert list(result.to_pandas()["x"]) == list(range(2, 31))


def test_the_types_serve_a_users_program(tmp_path):
    (tmp_path / "program.py").write_text(
        "import wend\nwith wend.connect() as db:\n"
        "    path: wend.Path = db.query('RETURN 1').single()['p']\n"
        "    labels: list[str] = path.nodes[0].labels\n"
        "    wrong: int = path.relationships[0].type\n")
    done = subprocess.run([sys.executable, "-m", "mypy", "--strict", "program.py"], cwd=tmp_path,
                          capture_output=True, text=True)
    assert [line.split(": ")[0] for line in done.stdout.splitlines() if "error:" in line] == [
        "program.py:5"], done.stdout + done.stderr
