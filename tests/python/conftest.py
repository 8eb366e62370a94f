"""A test that takes `location`, `db` or `roads` runs on SQLite, and on WEND_POSTGRES."""

import itertools
import os
import subprocess

import pandas
import pytest

import wend

numbers = itertools.count()


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::wend.Notice")


@pytest.fixture(params=["sqlite", "postgres"])
def location(request, tmp_path):
    if request.param == "sqlite":
        return tmp_path / "test.db"
    if "WEND_POSTGRES" not in os.environ:
        pytest.skip("WEND_POSTGRES is not set")
    server, schema = os.environ["WEND_POSTGRES"], f"python_{os.getpid()}_{next(numbers)}"
    subprocess.run(["psql", "-qX", server, "-c", f"CREATE SCHEMA {schema}"], check=True)
    return f"{server}&options=-csearch_path%3D{schema}"


@pytest.fixture
def db(location):
    with wend.connect(location) as connection:
        yield connection


@pytest.fixture
def memory():
    with wend.connect() as connection:
        yield connection


@pytest.fixture
def roads(db):
    """From 1 to 42 it is 3 km by 2, 5 km by 3, and 10 km straight."""
    db.import_graph(
        nodes={"Town": pandas.DataFrame({"id": [1, 2, 3, 42], "lon": [0., 1, 2, 3], "lat": 50.})},
        edges={"ROAD": pandas.DataFrame({"id": [5, 6, 7, 8, 9], "source": [1, 2, 1, 3, 1],
                                         "target": [2, 42, 3, 42, 42], "km": [1., 2, 2, 3, 10]})})
    return db
