"""DataFrames, networkx graphs and files become graphs."""

import math
import random

import networkx
import pandas
import pytest

import wend


def edges_of(db):
    return [dict(row["e"]) for row in db.query("MATCH (a)-[e]->() RETURN e ORDER BY a.id")]


def test_values_keep_their_types(db):
    columns = {"text": ["007", "", "NULL"], "numbers": ["1", "2", "3"], "km:int": [1.0, 0.1, 1e300],
               "edge": [math.inf, 5e-324, 2.0], "flag": [True, False, True],
               "wide": [2**63 - 1, -2**63, 0], "any": [[1, "a"], {"b": 2.5}, "c"],
               "lines": ['a,"b"\n', "\\N", " é\t"]}
    frame = pandas.DataFrame({"src": [1, 2, 3], "dst": 0, **columns})
    assert [table.rows for table in db.import_graph(edges=frame).tables] == [4, 3]
    found = edges_of(db)
    assert repr({name: [edge[name] for edge in found] for name in columns}) == repr(columns)


def test_gaps_and_dates(db):
    db.import_graph(pandas.DataFrame({
        "source": [1., 2.], "target": [2, 1], "n": pandas.array([2**53 + 1, None], "Int64"),
        "f": [None, 1.5], "kind": pandas.Categorical(["a", None]), "none": None,
        "when": pandas.to_datetime(["2024-02-29 10:30", None])}))
    assert repr(edges_of(db)) == repr([
        {"kind": "a", "n": 2**53 + 1, "source": 1, "target": 2, "when": "2024-02-29T10:30"},
        {"f": 1.5, "source": 2, "target": 1}])


def test_text_keys_stay_text(db):
    db.import_graph(pandas.DataFrame({"km": [4], "a": ["1"], "b": ["2"], "id": ["3"]}),
                    source="a", target="b")
    assert db.query("MATCH (a)-[e]->(b) RETURN a.id, e.id, b.id").single() == ("1", "3", "2")


def test_a_named_index_is_a_column(db):
    db.import_graph(nodes=pandas.DataFrame({"code": ["x"], "size": [3]}).set_index("code"))
    assert db.query("MATCH (n) RETURN id(n), n.size").single() == ("x", 3)


def test_a_frame_beside_a_file(db, tmp_path):
    (tmp_path / "rail.csv").write_text("from;to;km\n2;3;1,5\n")
    report = db.import_graph(edges={"ROAD": pandas.DataFrame({"from": [1], "to": [2], "km": [1]}),
                                    "RAIL": tmp_path / "rail.csv"}, graph="both")
    assert report.graph == "both" and len(list(db.query(report.first_query))) == 1
    assert db.query("MATCH ({id: 1})-[e]->({id: 3}) CHEAPEST SUM e.km AS km "
                    "RETURN km, [x IN e | type(x)]").single() == (2.5, ["ROAD", "RAIL"])


@pytest.mark.parametrize("kind", [networkx.MultiDiGraph, networkx.Graph])
@pytest.mark.filterwarnings("ignore:the graph is undirected")
def test_distances_agree_with_networkx(db, kind):
    dice, graph = random.Random(1), kind()
    graph.add_nodes_from((n, {"name": f"n{n}"}) for n in range(60))
    graph.add_weighted_edges_from(
        (dice.randrange(50), dice.randrange(50), dice.randrange(20)) for _ in range(150))
    report = db.import_graph(graph)
    assert len(report.notices) == (0 if graph.is_directed() else 1)
    assert db.query("MATCH (n {id: 59}) RETURN n.name").single()[0] == "n59"
    rows = db.query(f"MATCH ({{id: 0}})-[e*0..]-{'>' * graph.is_directed()}(b) "
                    "CHEAPEST SUM e.weight AS d RETURN b.id, d")
    assert dict(map(tuple, rows)) == networkx.single_source_dijkstra_path_length(graph, 0)


@pytest.mark.parametrize("bad, error, says", [
    ({"x": [1, object()]}, TypeError, r"edges\['B'\], row 2, column `x`: the object"),
    ({"x": [1, 2**64]}, OverflowError, "row 2.*18446744073709551616"),
    ({"x": ["a", "b\0"]}, TypeError, "row 2.*zero byte"),
    ({"target": [1, "1"]}, TypeError, "row 2: '1' cannot be a key"),
    ({"target": [1.5, 2]}, TypeError, "row 1: 1.5 cannot be a key"),
    ({"target": [1, None]}, wend.Error, "row 2: this edge lacks an end(.|\n)*skip_bad_rows=True")])
def test_a_failed_import_leaves_nothing(db, bad, error, says):
    good = {"source": [1, 2], "target": [2, 1]}
    with pytest.raises(error, match=says):
        db.import_graph({"A": pandas.DataFrame(good), "B": pandas.DataFrame(good | bad)})
    assert list(db.query("SHOW PROPERTY GRAPHS")) == []
    assert [t.name for t in db.import_graph({"A": pandas.DataFrame(good)}).tables] == ["nodes", "a"]


def test_other_refusals(roads):
    frame = pandas.DataFrame({"source": [1, None], "target": [2, 1]})
    pytest.raises(TypeError, roads.import_graph, 7).match("int 7")
    pytest.raises(wend.Error, roads.import_graph, frame).match("replace=True")
    pytest.raises(TypeError, roads.import_graph, networkx.grid_graph([2, 2]), replace=True).match(
        r"\[0, 0\] cannot be a key")
    assert len(edges_of(roads)) == 5
    with pytest.warns(wend.Notice, match="skipped 1 bad row"):
        roads.import_graph(frame, replace=True, skip_bad_rows=True)
    assert len(edges_of(roads)) == 1
