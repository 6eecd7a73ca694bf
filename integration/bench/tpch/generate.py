"""Writes TPC-H's tables as CSV into a folder, and prints their columns, the queries and DuckDB's answers as JSON."""

import json
import sys
from importlib.resources import files

import duckdb

folder, scale = sys.argv[1:]
extension = files("duckdb_extension_tpch") / "extensions" / f"v{duckdb.__version__}" / "tpch.duckdb_extension"
db = duckdb.connect()
db.load_extension(str(extension))
db.execute("CALL dbgen(sf = ?)", [float(scale)])

tables = {}
for (name,) in db.execute("SHOW TABLES").fetchall():
    db.table(name).write_csv(f"{folder}/{name}.csv", header=False)
    tables[name] = [column[:2] for column in db.execute(f"DESCRIBE {name}").fetchall()]

texts = db.execute("SELECT query FROM tpch_queries() ORDER BY query_nr").fetchall()
queries = [{"sql": text, "rows": db.execute(text).fetchall()} for (text,) in texts]
json.dump({"tables": tables, "queries": queries}, sys.stdout, default=str)
